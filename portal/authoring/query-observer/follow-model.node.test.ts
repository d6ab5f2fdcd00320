import { describe, it, type TestContext } from 'node:test';
import { expect } from 'chai';
import { throwError } from 'rxjs';
import { ReactiveQueryModel } from '../../../modules/model/index.ts';
import { Backend } from '../../../modules/query/backend.fixture.ts';
import { followModel } from './follow-model.ts';

/** Follows an entry that has just been fetched, and is fresh for 100 ms. */
async function setUp(t: TestContext) {
  t.mock.timers.enable({ apis: ['Date'] });
  t.mock.method(performance, 'now', () => 0);
  const backend = new Backend();
  const model = new (class extends ReactiveQueryModel<string, string> {
    protected refresh = backend.fn;
  })();
  const follower = followModel((configs) => model.query('a', { staleTime: 100, ...configs }))(() => {});
  await backend.reply(0, 'A');
  return { backend, follower };
}

describe('following a model', () => {
  it('revalidates only once the staleTime has passed', async (t) => {
    const { backend, follower } = await setUp(t);
    t.mock.timers.tick(99);
    follower.revalidate();
    expect(backend.asked).to.have.length(1);
    t.mock.timers.tick(1);
    follower.revalidate();
    expect(backend.asked).to.have.length(2);
  });

  it('resumes without a request, however old the data is', async (t) => {
    const { backend, follower } = await setUp(t);
    t.mock.timers.tick(1000);
    follower.pause();
    follower.resume();
    expect(backend.asked).to.have.length(1);
  });

  it('shows the failure of the stream itself', () => {
    const states = [];
    followModel(() => throwError(() => 'broken'))((state) => states.push(state));
    expect(states.at(-1)).to.eql({ status: 'error', error: 'broken', isFetching: false });
  });
});
