import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { build } from 'esbuild';
import { Backend, failureOf } from './backend.fixture.ts';
import { Query, QueryCache, QueryClientError } from './index.ts';

describe('a second, minified copy of the query entry', () => {
  it('shares a cache and its fetches with the first, which recognises its errors', async () => {
    const entryPoints = [fileURLToPath(new URL('index.ts', import.meta.url))];
    const { outputFiles } = await build({
      entryPoints,
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    });
    const copy = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0]!.text)}`);
    const backend = new Backend();
    const options = { client: { fn: backend.fn }, cache: new QueryCache<string, string>() };
    const [ours, theirs] = [new Query(options), new copy.Query(options)];

    const results = Promise.all([theirs.queryAsync('a'), ours.queryAsync('a')]);
    await backend.reply(0, 'A');
    expect((await results).map((result) => result.value)).to.eql(['A', 'A']);
    expect(backend.asked).to.eql(['a']);
    theirs.complete();
    expect(await failureOf(theirs.queryAsync('b'))).to.be.instanceOf(QueryClientError);
  });
});
