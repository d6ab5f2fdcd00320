import { describe, it } from 'node:test';
import { expect } from 'chai';
import { signIn } from '../../../modules/query/account.fixture.ts';
import { Backend, flush, Recording } from '../../../modules/query/backend.fixture.ts';
import * as ours from '../../../modules/query/index.ts';
import { bundleCopy } from './bundle-copy.ts';
import { RELEASES, whyMissing } from './releases.ts';

for (const release of [undefined, ...RELEASES]) {
  describe(`a cache shared with ${release ?? 'a second copy'}`, {
    skip: release && whyMissing(release),
  }, () => {
    for (const owner of ['ours', 'theirs']) {
      it(`that is ${owner} empties at once with the account, and takes no late reply`, async () => {
        const code = await bundleCopy("export * from 'portico-runtime/query';", release);
        const theirs = await import(`data:text/javascript,${encodeURIComponent(code)}`);
        const session = signIn();
        const initial = {
          a: { value: 'last', args: 'a', transaction: 't', created: 1, updated: Date.now() },
        };
        const cache = new (owner === 'ours' ? ours : theirs).QueryCache({ initial });
        const backend = new Backend();
        const options = {
          client: { fn: backend.fn },
          cache,
          key: String,
          expire: 60_000,
          queueOperator: 'merge',
        };
        const queries = [new theirs.Query(options), new ours.Query(options)];
        new Recording(queries[0].query('b'));

        let next;
        session.change(() => (next = queries.map((query) => new Recording(query.query('a')))));
        await backend.reply(0, 'late');
        expect([cache.state, ...next.map(({ values }) => values)]).to.eql([{}, [], []]);
        // A query of the first release makes a request of its own.
        for (const { resolve } of backend.requests.slice(1)) resolve('next');
        await flush();
        expect(next.map(({ last }) => last.value)).to.eql(['next', 'next']);
      });
    }
  });
}
