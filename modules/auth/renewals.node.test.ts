import { describe, it } from 'node:test';
import { expect } from 'chai';
import { ModulesConfigurator } from '../core/index.ts';
import { enableAuth } from './index.ts';

async function setUp(renew = (count) => `new-${count}`) {
  let count = 0;
  const configurator = new ModulesConfigurator();
  enableAuth(configurator, (builder) => builder.setTokenProvider(() => renew(++count), { id: 'planner' }));
  const { auth } = await configurator.initialize();
  const replace = (refused, options = {}) =>
    auth
      .acquireAccessToken({ scopes: ['read'], forceRefresh: true, refused, ...options })
      .catch((error) => error.name);
  return { auth, replace };
}

describe('calls that were refused a token', () => {
  it('share one renewal, side by side or one after another', async () => {
    const { replace } = await setUp();
    const tokens = await Promise.all([replace('old'), replace('old')]);
    while (tokens.length < 30) tokens.push(await replace('old'));
    expect(tokens).to.eql(Array(30).fill('new-1'));
  });

  it('renew again for another token, other scopes, another account, or after a minute', async (t) => {
    t.mock.timers.enable({ apis: ['Date'] });
    const { auth, replace } = await setUp();
    const tokens = [
      await replace('old'),
      await replace('new-1'),
      await replace('new-1', { scopes: ['write'] }),
    ];
    t.mock.timers.tick(60_001);
    tokens.push(await replace('new-1'));
    auth.setTokenProvider(() => 'viewer', { id: 'viewer' });
    expect([...tokens, await replace('new-1')]).to.eql(['new-1', 'new-2', 'new-3', 'new-4', 'viewer']);
  });

  it('share a failure, but do not keep it', async () => {
    const { replace } = await setUp((count) => (count === 1 ? Promise.reject(new RangeError()) : 'new'));
    expect(await Promise.all([replace('old'), replace('old')])).to.eql(['RangeError', 'RangeError']);
    expect(await replace('old')).to.equal('new');
  });

  it('do not fail with the one that asked', async () => {
    const { replace } = await setUp();
    const controller = new AbortController();
    const calls = [replace('old', { signal: controller.signal }), replace('old')];
    controller.abort();
    expect(await Promise.all(calls)).to.eql(['AbortError', 'new-1']);
  });
});
