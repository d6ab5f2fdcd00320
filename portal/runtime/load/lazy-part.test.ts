import { install } from '@sinonjs/fake-timers';
import { expect } from 'chai';
import { LazyPartError, lazyPart } from '../../../modules/support/lazy-part.ts';
import { scriptedFile } from './scripted-file.fixture.ts';

describe('a part that downloads on demand', () => {
  let [clock, file, loadPart] = [];
  beforeEach(() => {
    clock = install({ toFake: ['setTimeout', 'clearTimeout'] });
    file = scriptedFile();
    // As a bundler writes it, with the file's name in the function's text.
    // oxlint-disable-next-line typescript/no-implied-eval
    loadPart = lazyPart('the part', new Function(`return import("${file.url}")`));
  });
  afterEach(() => clock.uninstall());

  const failure = () =>
    loadPart().then(
      () => expect.fail('It loaded.'),
      (error) => error,
    );

  it('is downloaded once for all callers', async () => {
    await file.serve('export default 1');
    await Promise.all([loadPart(), loadPart()]);
    expect([(await loadPart()).default, await file.requests()]).to.eql([1, ['']]);
  });

  for (const [status, reason, remedy] of [
    [503, 'unreachable', 'Check the network, and try again.'],
    [404, 'needs-reload', 'Reload the page.'],
  ]) {
    it(`words a ${status} the same at each try, and then recovers`, async () => {
      await file.serve({ status });
      for (const error of [await failure(), await failure()]) {
        expect([error instanceof LazyPartError, error.reason]).to.eql([true, reason]);
        expect(error.message).to.equal(
          `Portico could not load the part: ${file.url} answered with status ${status}. ${remedy}`,
        );
      }
      await file.serve('export default 1');
      expect((await loadPart()).default).to.equal(1);
    });
  }

  it('is given up on after 30 s, and then tried at a fresh address, with the first still in the race', async () => {
    const stalled = failure();
    await file.requests(1);
    await clock.tickAsync(30_000);
    expect((await stalled).message).to.contain('it did not arrive within 30000 ms');
    const retried = loadPart();
    expect(await file.requests(2)).to.eql(['', '?portico-attempt=']);
    await file.release("export default 'late'");
    expect((await retried).default).to.equal('late');
    await file.release('');
  });

  it('passes on what the part itself throws', async () => {
    await file.serve("throw new RangeError('Broken');");
    expect(await failure()).to.be.instanceOf(RangeError);
  });
});
