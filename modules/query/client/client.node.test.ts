import { describe, it } from 'node:test';
import { expect } from 'chai';
import { BehaviorSubject, EMPTY, of, Subject, throwError } from 'rxjs';
import { Backend, failureOf, flush, Recording } from '../backend.fixture.ts';
import { QueryClient, QueryClientError, type QueryFn, type RetryOptions } from './index.ts';

function setUp(retry?: RetryOptions) {
  const backend = new Backend();
  return { backend, client: new QueryClient(backend.fn, { retry }) };
}

function alwaysFailing(retry?: RetryOptions) {
  let tries = 0;
  const fail = (): never => {
    throw new Error(`try ${++tries}`);
  };
  return new QueryClient<string, void>(fail, { retry });
}

describe('QueryClient', () => {
  it('takes the first value of whatever its function returns, and lets go of a stream', async () => {
    const stream = new BehaviorSubject(1);
    async function* generate() {
      yield 1;
    }
    const fns: QueryFn<number, void>[] = [async () => 1, () => of(1, 2), () => [1], generate, () => stream];
    for (const fn of fns) expect((await new QueryClient(fn).nextAsync()).value).to.equal(1);
    expect(stream.observed).to.be.false;
  });

  it('fails when its function ends without a value', async () => {
    expect(String(await failureOf(new QueryClient(() => EMPTY).nextAsync(0)))).to.contain('without a value');
  });

  it('starts a job at once, and replays its result', async () => {
    const { backend, client } = setUp();
    const job = client.query('a');
    await backend.reply(0, 'A');
    expect(new Recording(job).last).to.include({
      status: 'complete',
      value: 'A',
      args: 'a',
      transaction: job.transaction,
    });
  });

  it('reports successes and failures on streams that end with it', async () => {
    const { backend, client } = setUp();
    const [values, errors] = [new Recording(client.success$), new Recording(client.error$)];
    client.query('a');
    client.query('b');
    await backend.reply(0, 'A');
    await backend.fail(1, 'offline');
    client.complete();
    expect(values.values).to.eql(['A']);
    expect(errors.last).to.include({ type: 'error', cause: 'offline', message: 'The query failed: offline' });
    expect([values.completed, errors.completed]).to.eql([true, true]);
    expect(await failureOf(client.nextAsync('c'))).to.include({ type: 'abort' });
    expect(backend.asked).to.eql(['a', 'b']);
  });

  it('cancels one job by transaction, signal or unsubscription, or all of them', () => {
    const { backend, client } = setUp();
    const controller = new AbortController();
    const job = client.query('named');
    const named = new Recording(job);
    client.query('signaled', { signal: controller.signal });
    new Recording(client.query('left')).subscription.unsubscribe();
    client.query('last');
    client.cancel(job.transaction, 'the page closed');
    controller.abort();
    expect(backend.requests.map(({ signal }) => signal.aborted)).to.eql([true, true, true, false]);
    expect(String(named.error)).to.equal('QueryClientError: The query was aborted: the page closed.');
    client.cancel();
    expect(backend.request(3).signal.aborted).to.be.true;
  });

  it('unsubscribes from the stream of a canceled job', () => {
    const stream = new Subject<number>();
    const job = new QueryClient(() => stream).query(0);
    expect(stream.observed).to.be.true;
    job.cancel();
    expect(stream.observed).to.be.false;
  });
});

describe('retrying', () => {
  it('is off by default, and then passes the error on as it was thrown', async () => {
    expect(await failureOf(alwaysFailing().nextAsync())).to.include({ name: 'Error', message: 'try 1' });
  });

  it('makes three calls for a count of two, and keeps every error', async () => {
    for (const retry of [{ count: 2 }, { attempts: 2 }]) {
      const error = (await failureOf(alwaysFailing(retry).nextAsync())) as QueryClientError;
      expect(error).to.be.instanceOf(QueryClientError).and.include({ message: 'The query failed: try 3' });
      expect(error.request?.errors).to.have.length(3).and.include(error.cause);
    }
  });

  it("lets a call override the count and keep the client's delay", async (t) => {
    t.mock.timers.enable({ apis: ['setTimeout'] });
    const { backend, client } = setUp({ count: 0, delay: 1000 });
    const result = client.nextAsync('a', { retry: { attempts: 1 } });
    await backend.fail(0, 'offline');
    t.mock.timers.tick(999);
    await flush();
    expect(backend.asked).to.have.length(1);
    t.mock.timers.tick(1);
    await flush();
    await backend.reply(1, 'A');
    expect((await result).value).to.equal('A');
  });

  it('waits for a delay function, which sees the error and can give up', async () => {
    const online = new Subject<void>();
    const { backend, client } = setUp({
      count: 5,
      delay: (error) => (error === 'offline' ? online : throwError(() => error)),
    });
    const failure = failureOf(client.nextAsync('a'));
    await backend.fail(0, 'offline');
    expect(backend.asked).to.have.length(1);
    online.next();
    await flush();
    await backend.fail(1, 'forbidden');
    expect(await failure).to.include({ cause: 'forbidden' });
  });

  it('does not retry a job that failed because it was canceled', async () => {
    const { backend, client } = setUp({ count: 3 });
    client.query('a').cancel();
    await backend.fail(0, new DOMException('Aborted', 'AbortError'));
    expect(backend.asked).to.eql(['a']);
  });
});
