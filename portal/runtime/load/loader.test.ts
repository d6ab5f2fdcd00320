import { expect } from 'chai';
import { abandonEntry, EntryThrewError, loadEntry, prefetchEntry } from './loader.ts';
import { scriptedFile } from './scripted-file.fixture.ts';

const FRESH = '?portico-attempt=';

describe('loading an entry', () => {
  let file;
  beforeEach(() => {
    file = scriptedFile();
    window.runs = [];
  });

  const app = (build = {}, appKey = 'a') => ({
    appKey,
    build: { version: '1', entryPoint: file.url, ...build },
  });
  const code = (name) => `window.runs.push('${name}'); export default '${name}';`;
  const load = async (manifest = app()) => (await loadEntry(manifest)).default;
  const failure = (manifest = app()) =>
    loadEntry(manifest).then(
      () => expect.fail('It loaded.'),
      (error) => error,
    );
  const hashOf = async (text) => {
    const digest = await crypto.subtle.digest('SHA-384', new TextEncoder().encode(text));
    return `sha384-${btoa(String.fromCharCode(...new Uint8Array(digest)))}`;
  };

  it('downloads and runs it once, for all outlets and all apps that share it', async () => {
    await file.serve(code('one'));
    const loaded = [...(await Promise.all([load(), load()])), await load(app({ version: '7' }, 'b'))];
    expect([loaded, window.runs, await file.requests()]).to.eql([['one', 'one', 'one'], ['one'], ['']]);
  });

  it('prefetches it without running it, and then needs no other request', async () => {
    prefetchEntry(app());
    await file.release(code('one'));
    expect(window.runs).to.eql([]);
    expect([await load(), await file.requests()]).to.eql(['one', ['']]);
  });

  it('gets the new code of a file that a new version has changed in place', async () => {
    await file.serve(code('one'));
    await load();
    await file.serve(code('two'));
    expect([await load(), await load(app({ version: '2' }))]).to.eql(['one', 'two']);
    expect(await file.requests()).to.eql(['', FRESH]);
  });

  for (const [answer, reason, words] of [
    [{ status: 404 }, 'failed', 'answered with status 404'],
    [{ status: 503 }, 'unreachable', 'answered with status 503'],
    [{ status: 401 }, 'needs-reload', 'The sign-in at its server may have lapsed'],
    [{ type: 'text/html', body: '<p>' }, 'unreachable', 'is served as text/html'],
  ] as const) {
    it(`says "${words}", as ${reason}, and gets the file at a fresh address afterwards`, async () => {
      await file.serve(answer);
      const error = await failure();
      expect([error.phase, error.reason, error instanceof EntryThrewError]).to.eql(['load', reason, false]);
      expect(error.message).to.contain(words);
      await file.serve(code('one'));
      expect([await load(), (await file.requests()).at(-1)]).to.eql(['one', FRESH]);
    });
  }

  it('names a file that the entry imports, if that is the one that fails', async () => {
    const library = scriptedFile();
    await Promise.all([file.serve(`import '${library.url}';`), library.serve({ status: 503 })]);
    const { reason, message } = await failure();
    expect(reason).to.equal('unreachable');
    expect(message).to.contain('or a file that it imports failed to download');
  });

  it('tells an entry that threw by its class, and does not ask the server why', async () => {
    await file.serve("throw new TypeError('Too soon');");
    const error = await failure();
    expect([error instanceof EntryThrewError, error.cause.message]).to.eql([true, 'Too soon']);
    expect(await file.requests()).to.eql(['']);
  });

  it('runs an entry only if it matches its hash', async () => {
    await file.serve(code('one'));
    const error = await failure(app({ integrity: await hashOf(code('two')) }));
    expect([error.reason, window.runs]).to.eql(['integrity', []]);
    expect(await load(app({ integrity: await hashOf(code('one')) }))).to.equal('one');
  });

  describe('that was given up on', () => {
    async function stall() {
      const first = load();
      await file.requests(1);
      const overdue = abandonEntry(app());
      return { first, overdue };
    }

    it('uses it if it arrives before the retry, and never runs the retry', async () => {
      const { overdue } = await stall();
      const retried = load();
      expect(await file.requests(2)).to.eql(['', FRESH]);
      await file.release(code('late'));
      expect([await retried, (await overdue).default]).to.eql(['late', 'late']);
      await file.release(code('retry'));
      expect([await load(), window.runs]).to.eql(['late', ['late']]);
    });

    it('does not wait for it if the retry is quicker', async () => {
      const { first } = await stall();
      await file.serve(code('retry'));
      expect(await load()).to.equal('retry');
      await file.release(code('late'));
      await first;
    });

    it('does not fail the retry if it fails itself', async () => {
      const { first } = await stall();
      const retried = load();
      await file.requests(2);
      await file.serve({ status: 503 });
      await file.release({ status: 503 });
      await first.catch(() => {});
      await file.release(code('retry'));
      expect(await retried).to.equal('retry');
    });

    it('never serves another version', async () => {
      const { first } = await stall();
      const next = load(app({ version: '2' }));
      await file.requests(2);
      await file.release(code('one'));
      await first;
      await file.release(code('two'));
      expect(await next).to.equal('two');
    });

    it('is nothing to wait for once it has arrived', async () => {
      await file.serve(code('one'));
      await load();
      expect(abandonEntry(app())).to.equal(undefined);
      expect([await load(), await file.requests()]).to.eql(['one', ['']]);
    });
  });
});
