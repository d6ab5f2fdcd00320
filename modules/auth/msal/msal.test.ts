import {
  type AccountInfo,
  BrowserAuthError,
  PublicClientApplication,
  ServerError,
} from '@azure/msal-browser';
import { expect } from 'chai';
import { toAccount } from './account.ts';
import { toAuthError } from './failures.ts';
import { MsalClient } from './msal-client.ts';
import { noteRedirect, returnAddress } from './redirects.ts';
import { checkClientConfig, toMsalConfiguration } from './settings.ts';

const PAGE = 'https://portal.example/apps/a';
const CONFIG = { clientId: 'portico', authority: 'https://id.example', redirectUri: '/auth-redirect.html' };
const check = (overrides = {}, page = PAGE) => checkClientConfig({ ...CONFIG, ...overrides }, page);

const metadataOf = (issuer: string) => ({
  issuer,
  authorization_endpoint: `${issuer}/authorize`,
  token_endpoint: `${issuer}/token`,
  jwks_uri: `${issuer}/keys`,
});

describe('MSAL', () => {
  const realFetch = window.fetch;
  let fetched: string[];
  let answer: (url: string) => Response;

  beforeEach(() => {
    fetched = [];
    answer = (url) => Response.json(metadataOf(url.replace(/\/\.well-known.*/, '')));
    window.fetch = async (url: string) => {
      fetched.push(url);
      return answer(url);
    };
  });

  afterEach(() => {
    window.fetch = realFetch;
    sessionStorage.clear();
  });

  /** Where the real MSAL would send the user. The page stays. */
  async function signInUrl(overrides: object): Promise<URL> {
    const settings = await toMsalConfiguration(check(overrides, location.href));
    let url: URL;
    settings.auth.onRedirectNavigate = (to) => {
      url = new URL(to);
      return false;
    };
    const msal = new PublicClientApplication(settings);
    await msal.initialize();
    await msal.acquireTokenRedirect({ scopes: ['openid'] });
    return url;
  }

  describe('settings', () => {
    it("use an Entra ID tenant's own endpoint, with PKCE and a refresh token", async () => {
      const authority = 'https://login.microsoftonline.com/00000000-0000-0000-0000-000000000001';
      const url = await signInUrl({ authority });
      expect(url.origin + url.pathname).to.equal(`${authority}/oauth2/v2.0/authorize`);
      expect(Object.fromEntries(url.searchParams)).to.include({
        client_id: 'portico',
        response_type: 'code',
        code_challenge_method: 'S256',
        scope: 'openid profile offline_access',
        redirect_uri: `${location.origin}/auth-redirect.html`,
      });
    });

    for (const authority of [
      'https://id.example',
      'https://id.example:8443/realms/Plant',
      'http://localhost:9/oidc',
    ]) {
      it(`ask only ${authority} about itself`, async () => {
        const url = await signInUrl({ authority: `${authority}/`, scopes: ['email'] });
        expect(fetched).to.deep.equal([`${authority}/.well-known/openid-configuration`]);
        expect(url.origin + url.pathname).to.equal(`${authority}/authorize`);
        expect(url.searchParams.get('scope')).to.equal('openid profile email');
      });
    }

    it('allow plain HTTP on loopback alone', () => {
      for (const host of ['localhost:5173', '127.0.0.1', '127.8.9.1', '[::1]:80']) {
        expect(() => check({ authority: `http://${host}/oidc` })).not.to.throw();
      }
      for (const host of ['id.example', 'localhost.example', '127.0.0.1.example', 'localhost@id.example']) {
        expect(() => check({ authority: `http://${host}/oidc` })).to.throw('only for localhost');
      }
      expect(() => check({ authority: 'id.example' })).to.throw('must be an https: URL');
      expect(() => check({}, 'http://portal.example/')).to.throw('only for localhost');
    });

    it('refuse loopback metadata that points at plain HTTP elsewhere', async () => {
      answer = () =>
        Response.json({ ...metadataOf('http://localhost:9'), token_endpoint: 'http://id.example/t' });
      const error = await toMsalConfiguration(check({ authority: 'http://localhost:9' })).catch(
        (thrown) => thrown,
      );
      expect(error.message).to.match(/token_endpoint.*only for localhost/);
    });

    it("need a client id, and a redirect page on the page's origin", () => {
      expect(() => check({ clientId: '' })).to.throw('auth.clientId');
      expect(() => check({ redirectUri: undefined })).to.throw(/data-redirect-uri.*setTokenProvider/);
      expect(() => check({ redirectUri: 'https://cdn.example/r.html' })).to.throw(
        'copy of it on https://portal.example',
      );
    });
  });

  describe('failures', () => {
    for (const authority of ['https://down.example', 'http://localhost:9/oidc']) {
      it(`name ${authority} when it answers with a web page`, async () => {
        answer = () => new Response('<!doctype html>');
        const client = new MsalClient(check({ authority }, location.href));
        const error = await client.redirect({}).catch((thrown) => thrown);
        client.dispose();
        expect(error).to.include({ name: 'AuthError', reason: 'unreachable' });
        expect(error.message).to.include(authority);
      });
    }

    it('have a reason and keep their code and cause', () => {
      const cause = new ServerError('invalid_client', '', 'unknown');
      const error = toAuthError(cause, check());
      expect(error).to.include({ reason: 'config', code: 'invalid_client', cause });
      expect(error.message).to.include('client id "portico"');
      expect(toAuthError(new BrowserAuthError('popup_window_error', ''), check()).reason).to.equal(
        'popup-blocked',
      );
    });

    it('lose a token that the provider quotes', () => {
      for (const token of ['eyJhbGciOiJFUzI1NiJ9.e30.c2ln', 'Zm9v'.repeat(11)]) {
        const error = toAuthError(new ServerError('invalid_request', '', `bad token ${token}.`), check());
        const cause = error.cause as Error;
        expect(error.message).to.include('bad token [removed]');
        expect(
          JSON.stringify([error.message, error.stack, cause, cause.message, cause.stack]),
        ).not.to.include(token);
      }
    });
  });

  describe('redirects', () => {
    it('come back to this origin only', () => {
      expect(returnAddress('/apps/a?q=1#n')).to.equal(`${location.origin}/apps/a?q=1#n`);
      for (const address of [
        '//other.example',
        '/\\other.example',
        'https://other.example',
        'javascript:0',
        `blob:${location.origin}/1`,
        'http://',
      ]) {
        expect(() => returnAddress(address), address).to.throw('must be an address on');
      }
    });

    it('stop after three that nobody asked for, and start afresh after that', () => {
      for (const _ of Array(3)) noteRedirect(true, '/r.html');
      expect(() => noteRedirect(true, '/r.html')).to.throw(/never finished.*\/r\.html/);
      expect(() => noteRedirect(true, '/r.html')).not.to.throw();
    });

    it('are never refused to a user who asks', () => {
      expect(() => Array.from({ length: 9 }, () => noteRedirect(false, '/r.html'))).not.to.throw();
    });
  });

  describe('accounts', () => {
    const info = (idTokenClaims: object) =>
      ({ homeAccountId: '1', username: '', idToken: 't', idTokenClaims }) as AccountInfo;

    it('hold no token, and fall back on the e-mail address for a name', () => {
      const email = 'viewer@portico.example';
      expect(toAccount(info({ email }))).to.deep.equal({ id: '1', name: email, username: email, roles: [] });
    });

    it('take roles from a named, nested or namespaced claim', () => {
      expect(toAccount(info({ roles: 'a' })).roles).to.deep.equal(['a']);
      expect(toAccount(info({ realm: { roles: ['a', 1, 'b'] } }), 'realm.roles').roles).to.deep.equal([
        'a',
        'b',
      ]);
      expect(toAccount(info({ 'https://x.example/r': ['a'] }), 'https://x.example/r').roles).to.deep.equal([
        'a',
      ]);
      expect(toAccount(info({ realm: null }), 'realm.roles').roles).to.deep.equal([]);
    });
  });
});
