import { describe, it } from 'node:test';
import { expect } from 'chai';
import { ModulesConfigurator } from '../core/index.ts';
import { type AuthConfigurator, AuthError, enableAuth } from './index.ts';

const request = { scopes: ['api://orders/.default'] };
const PLANNER = { id: 'p', name: 'Planner', username: 'planner', roles: ['planner'] };
const CLIENT = { clientId: 'portico', authority: 'https://id.example' };
const never = () => new Promise<string>(() => {});
const failure = (promise: Promise<unknown>) =>
  promise.then(
    () => expect.fail('it resolved'),
    (error) => error,
  );

function start(configure?: (builder: AuthConfigurator) => unknown, parent?) {
  const configurator = new ModulesConfigurator();
  enableAuth(configurator, configure);
  return configurator.initialize(parent);
}

describe('the auth module', () => {
  it('is inert without config, and says how to turn it on', async () => {
    const { auth } = await start();
    expect(auth).to.include({ enabled: false, required: false, account: null, interactionRequired: false });
    const error = await failure(auth.acquireAccessToken({ request }));
    expect(error).to.be.instanceOf(AuthError).and.include({ reason: 'config' });
    expect(error.message).to.match(/"auth".*setTokenProvider/);
    await auth.logout();
  });

  it('says that a page with its own tokens must sign out itself', async (t) => {
    const warn = t.mock.method(console, 'warn', () => {});
    const { auth } = await start((builder) => builder.setTokenProvider(() => 'own'));
    await auth.logout();
    expect(warn.mock.calls[0].arguments[0]).to.match(/cannot sign out.*Give setTokenProvider a "logout"/);
  });

  it("signs out through the page's own hook, and says whether it can", async () => {
    const { auth } = await start((builder) => builder.setTokenProvider(() => 'own', PLANNER));
    expect(auth).to.include({ hasTokenProvider: true, canLogout: false });
    let logout = () => Promise.reject(new Error('No network'));
    auth.setTokenProvider(() => 'own', PLANNER, { logout: () => logout() });
    auth.setTokenProvider(() => 'newer');
    expect((await failure(auth.logout())).message).to.equal('No network');
    expect(auth).to.include({ canLogout: true, account: PLANNER });
    logout = async () => {};
    await auth.logout();
    expect(auth.account).to.equal(null);
  });

  it('ends the calls of a user with no account at a sign-out too', async () => {
    const { auth } = await start((builder) => builder.setTokenProvider(never, null, { logout() {} }));
    const call = failure(auth.acquireToken({ request }));
    await auth.logout();
    expect(await call).to.include({ reason: 'account-changed' });
  });

  it('says that MSAL needs a page where there is none', async () => {
    const error = await failure(start((auth) => auth.setClientConfig({ ...CLIENT, redirectUri: '/r.html' })));
    expect(error.message).to.include('needs a browser page');
  });

  it('prefers a token function to a client config, and hands it the scopes and forceRefresh', async () => {
    const { auth } = await start((builder) =>
      builder
        .setClientConfig({ ...CLIENT, redirectUri: '/r.html' })
        .setTokenProvider(({ scopes, forceRefresh }) => `${scopes[0]}:${forceRefresh}`, PLANNER),
    );
    expect(auth).to.include({ enabled: true, required: false, account: PLANNER });
    expect(await auth.acquireAccessToken({ request })).to.equal('api://orders/.default:false');
    expect(await auth.acquireAccessToken({ request, forceRefresh: true })).to.equal(
      'api://orders/.default:true',
    );
    expect((await failure(auth.login())).message).to.include('its own tokens');
  });

  it('takes the scopes and claims at the top of the options too, and says so when they are missing', async () => {
    const { auth } = await start((builder) => builder.setTokenProvider((asked) => JSON.stringify(asked)));
    const token = await auth.acquireAccessToken({ scopes: ['a'], claims: '{}', forceRefresh: true });
    expect(JSON.parse(token)).to.deep.equal({ scopes: ['a'], claims: '{}', forceRefresh: true });
    for (const options of [undefined, {}, { scopes: 'a' }, { request: {} }]) {
      expect((await failure(auth.acquireAccessToken(options))).message).to.include('as a list');
    }
  });

  it('stops asking for a sign-in once a token function arrives', async () => {
    const { auth } = await start((builder) => builder.setClientConfig(CLIENT));
    const asked: boolean[] = [];
    auth.interactionRequired$.subscribe((required) => asked.push(required));
    auth.setTokenProvider(() => 'late', PLANNER);
    expect(asked).to.deep.equal([true, false]);
    expect(await auth.acquireToken({ request })).to.include({ accessToken: 'late', account: PLANNER });
  });

  it('refuses what is not a bare token, without quoting it', async () => {
    for (const result of [undefined, '', 'Bearer s3cret', 's3cret\n', { accessToken: 's3cret' }]) {
      const { auth } = await start((builder) => builder.setTokenProvider(() => result as string));
      const error = await failure(auth.acquireAccessToken({ request }));
      expect(error.message).to.include('token function').and.not.include('s3cret');
    }
  });

  it("gives apps at any depth the root's tokens, and refuses an app's own config", async () => {
    const root = await start((builder) => builder.setTokenProvider(() => 'root'));
    const grandchild = await start(undefined, await start(undefined, root));
    expect(await grandchild.auth.acquireAccessToken({ request })).to.equal('root');
    const error = await failure(start((builder) => builder.setClientConfig(CLIENT), root));
    expect(error.message).to.include("shares the root's sign-in");
  });

  it("ends a child's calls and streams with the child, and nothing of its parent's", async () => {
    const root = await start((builder) => builder.setTokenProvider(never));
    const child = await start(undefined, root);
    const ended: string[] = [];
    root.auth.account$.subscribe({ complete: () => ended.push('root') });
    child.auth.account$.subscribe({ complete: () => ended.push('account') });
    child.auth.interactionRequired$.subscribe({ complete: () => ended.push('interaction') });
    const call = failure(child.auth.acquireAccessToken({ request }));
    await child.dispose();
    expect((await call).name).to.equal('AbortError');
    expect(ended).to.deep.equal(['account', 'interaction']);
    root.auth.setTokenProvider(() => 'on');
    expect((await failure(child.auth.acquireAccessToken({ request }))).name).to.equal('AbortError');
    expect(await root.auth.acquireAccessToken({ request })).to.equal('on');
  });

  it("rejects with the reason of the caller's signal", async () => {
    const { auth } = await start((builder) => builder.setTokenProvider(never));
    const caller = new AbortController();
    const call = failure(auth.acquireAccessToken({ request, signal: caller.signal }));
    caller.abort('left');
    expect(await call).to.equal('left');
  });
});
