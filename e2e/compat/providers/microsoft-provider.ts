import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { decodeJwt } from 'jose';
import { button } from '../../support/sign-in-site.ts';
import type { Site } from '../../support/site.ts';
import type { Internet } from './internet.ts';
import { CLIENT_ID, Directory, POLICY, type Refusal, TENANT_ID } from './microsoft-directory.ts';
import { ACCOUNTS, type AccountId, type TestProvider } from './provider.ts';

const B2C = 'https://fictional.b2clogin.com';
const EXTERNAL_ISSUER = `https://${TENANT_ID}.ciamlogin.com/${TENANT_ID}/v2.0`;

/** Each kind of tenant: the authority as Microsoft's guides write it, and what its metadata then says. */
const TENANTS = {
  'Entra ID': {
    authority: `https://login.microsoftonline.com/${TENANT_ID}`,
    path: `/${TENANT_ID}`,
    issuer: `https://login.microsoftonline.com/${TENANT_ID}/v2.0`,
  },
  'External ID': {
    authority: 'https://fictional.ciamlogin.com/',
    path: `/${TENANT_ID}`,
    issuer: EXTERNAL_ISSUER,
  },
  'External ID on a custom domain': {
    authority: `https://login.fictional.example/${TENANT_ID}`,
    path: `/${TENANT_ID}`,
    issuer: EXTERNAL_ISSUER,
  },
  B2C: {
    authority: `${B2C}/fictional.onmicrosoft.com/${POLICY}`,
    path: `/fictional.onmicrosoft.com/${POLICY.toLowerCase()}`,
    issuer: `${B2C}/${TENANT_ID}/v2.0/`,
  },
};

export type Tenant = keyof typeof TENANTS;

const choice = (name: string, value: string, label: string) =>
  `<button name="${name}" value="${value}">${label}</button>`;
const PICK_ACCOUNT = Object.entries(ACCOUNTS)
  .map(([id, { name }]) => choice('account', id, name))
  .join('');

/** The page on which a refusal is shown or resolved. The others go back to the portal. */
function pageFor({ error_description }: Refusal): string | undefined {
  if (error_description.startsWith('AADSTS50105')) return `<p>${error_description}</p>`;
  if (error_description.startsWith('AADSTS65001')) return choice('step', 'consent', 'Accept');
  if (error_description.startsWith('AADSTS50076')) return choice('step', 'verify', 'Verify');
  return undefined;
}

/** A mock that answers as Microsoft documents its endpoints. It is written from those documents, not recorded. */
export function microsoftProvider(site: Site, internet: Internet, tenant: Tenant) {
  const { authority, path, issuer } = TENANTS[tenant];
  const { origin, host } = new URL(authority);
  const endpoints = `${origin}${path}/oauth2/v2.0`;
  const directory = new Directory(issuer, tenant === 'B2C');
  /** The parameters of each visit to the sign-in page, and of each request for tokens. */
  const visits: URLSearchParams[] = [];
  const tokenRequests: URLSearchParams[] = [];

  function authorize(
    params: URLSearchParams,
    form: URLSearchParams,
    sessionId: string,
    response: ServerResponse,
  ) {
    const show = (body: string) =>
      response
        .writeHead(200, {
          'content-type': 'text/html',
          'x-frame-options': 'DENY',
          // MSAL sends `pocd` when no other origin can reach the popup.
          ...(!params.has('pocd') && { 'cross-origin-opener-policy': 'same-origin' }),
        })
        .end(`<!doctype html><title>Mock sign-in</title><form method="post">${body}</form>`);
    const answer = (values: object) => {
      const fragment = new URLSearchParams({ ...values, state: params.get('state') ?? '' });
      response.writeHead(302, { location: `${params.get('redirect_uri')}#${fragment}` }).end();
    };
    if (params.get('client_id') !== CLIENT_ID) return show('AADSTS700016: The application was not found.');
    if (params.get('redirect_uri') !== `${site.url}/auth-redirect.html`) return show('AADSTS50011');
    const wrongScopes = directory.checkScopes(params, false);
    if (wrongScopes) return answer(wrongScopes);

    const silent = params.get('prompt') === 'none';
    if (form.has('account')) directory.sessions.set(sessionId, { account: form.get('account') as AccountId });
    const session = directory.sessions.get(sessionId);
    if (!session) {
      return silent
        ? answer({ error: 'login_required', error_description: 'AADSTS50058' })
        : show(PICK_ACCOUNT);
    }
    if (form.get('step') === 'consent') directory.consent(params);
    if (form.get('step') === 'verify') session.verified = true;
    const refusal = directory.checkAccess(params, session);
    if (!refusal) return answer({ code: directory.issueCode(params, session) });
    const page = !silent && pageFor(refusal);
    return page ? show(page) : answer({ error: refusal.error, error_description: refusal.error_description });
  }

  async function handle(request: IncomingMessage, response: ServerResponse) {
    const { pathname, searchParams } = new URL(request.url as string, origin);
    const form = new URLSearchParams(await text(request));
    const json = (status: number, body: object) =>
      response
        .writeHead(status, { 'content-type': 'application/json', 'access-control-allow-origin': '*' })
        .end(JSON.stringify(body));
    const sessionId = /ESTSAUTH=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1] ?? randomUUID();
    const route = pathname.toLowerCase().replace(`${path}/oauth2/v2.0/`, '');

    if (/^\/[^/].*\/v2\.0\/\.well-known\/openid-configuration$/.test(pathname)) {
      return json(200, {
        issuer,
        authorization_endpoint: `${endpoints}/authorize`,
        token_endpoint: `${endpoints}/token`,
        end_session_endpoint: `${endpoints}/logout`,
        jwks_uri: `${origin}${path}/discovery/v2.0/keys`,
        userinfo_endpoint: 'https://graph.microsoft.com/oidc/userinfo',
      });
    }
    if (route === 'authorize') {
      if (request.method === 'GET') visits.push(searchParams);
      // Set only on its own pages, as browsers that keep cookies from frames would have it.
      if (request.headers['sec-fetch-dest'] === 'document') {
        response.setHeader('set-cookie', `ESTSAUTH=${sessionId}; Path=/; Secure; SameSite=None`);
      }
      return authorize(searchParams, form, sessionId, response);
    }
    if (route === 'token') {
      tokenRequests.push(form);
      const answer = directory.redeem(form);
      return json(answer.error ? 400 : 200, answer);
    }
    if (route === 'logout') {
      directory.sessions.delete(sessionId);
      const state = new URLSearchParams({ state: searchParams.get('state') ?? '' });
      return response
        .writeHead(302, { location: `${searchParams.get('post_logout_redirect_uri')}?${state}` })
        .end();
    }
    return json(404, {});
  }
  internet.hosts.set(
    host,
    (request, response) => void handle(request, response).catch(() => response.destroy()),
  );

  const provider: TestProvider = {
    auth: { clientId: CLIENT_ID, authority, ...(host.endsWith('.example') && { knownAuthorities: [host] }) },
    scopesOf: (key) => [
      tenant === 'B2C' ? `https://fictional.onmicrosoft.com/${key}/read` : `api://${key}/.default`,
    ],
    async ownerOf(token, key) {
      const { sub, aud } = decodeJwt(token);
      return aud === key ? sub : undefined;
    },
    signIn: (page, account) => button(page, ACCOUNTS[account].name).click(),
    lapse: async () => directory.lapse(),
  };
  return { ...provider, directory, visits, tokenRequests, close: () => internet.hosts.delete(host) };
}
