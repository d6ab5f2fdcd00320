import { createHash, randomUUID } from 'node:crypto';
import { UnsecuredJWT } from 'jose';
import { ACCOUNTS, type AccountId } from './provider.ts';

export const TENANT_ID = '00000000-0000-4000-8000-00000000f1c7';
export const CLIENT_ID = '00000000-0000-4000-8000-0000000000c1';
export const POLICY = 'B2C_1_sign_in';
const SIGN_IN_SCOPES = ['openid', 'profile', 'email', 'offline_access'];

export interface Session {
  account: AccountId;
  /** The user has passed a second factor, which the authentication context `c1` stands for. */
  verified?: boolean;
}

export interface Refusal {
  error: string;
  error_description: string;
  suberror?: string;
  claims?: string;
}

interface Grant extends Session {
  apis: string[];
  nonce?: string;
  challenge?: string;
}

export const objectIdOf = (account: AccountId) => `00000000-0000-4000-8000-${account.length}`.padEnd(36, '0');
const refusal = (error: string, error_description: string, more = {}): Refusal => ({
  error,
  error_description,
  ...more,
});
const apiScopesIn = (params: URLSearchParams) =>
  (params.get('scope') ?? '').split(' ').filter((scope) => !SIGN_IN_SCOPES.includes(scope));
/** `api://a/.default` and `https://fictional.onmicrosoft.com/a/read` are both of the API `a`. */
const apisIn = (params: URLSearchParams) => [
  ...new Set(apiScopesIn(params).map((scope) => scope.split('/').at(-2) as string)),
];

export const VERIFIED_CLAIMS = '{"access_token":{"acrs":{"essential":true,"value":"c1"}}}';

/** The rules of a fictional tenant, with the errors that Microsoft documents for each. */
export class Directory {
  /** APIs that the portal's registration does not list. */
  notPermitted: string[] = [];
  /** APIs that need an assignment, which nobody has. */
  notAssigned: string[] = [];
  /** APIs that each user must consent to. */
  needConsent: string[] = [];
  /** APIs that Conditional Access opens only after a second factor. */
  needVerification: string[] = [];
  readonly sessions = new Map<string, Session>();
  readonly #codes = new Map<string, Grant>();
  readonly #refreshTokens = new Map<string, Grant>();
  readonly #issuer: string;
  readonly #b2c: boolean;

  constructor(issuer: string, b2c: boolean) {
    this.#issuer = issuer;
    this.#b2c = b2c;
  }

  lapse() {
    this.sessions.clear();
    this.#refreshTokens.clear();
  }

  consent(params: URLSearchParams) {
    this.needConsent = this.needConsent.filter((api) => !apisIn(params).includes(api));
  }

  /** What is wrong with the scopes, whoever asks. */
  checkScopes(params: URLSearchParams, atTokenEndpoint: boolean): Refusal | undefined {
    const scopes = apiScopesIn(params);
    if (this.#b2c && apisIn(params).length > 1) {
      return refusal('invalid_request', 'AADB2C90146: The scope specifies more than one resource.');
    }
    if (atTokenEndpoint && apisIn(params).length > 1) {
      return refusal('invalid_request', 'AADSTS28000: The scope contains more than one resource.');
    }
    if (scopes.length > 1 && scopes.some((scope) => scope.endsWith('/.default'))) {
      return refusal('invalid_scope', "AADSTS70011: .default can't be combined with other scopes.");
    }
    return undefined;
  }

  /** What stands between a signed-in user and the APIs that are asked for. */
  checkAccess(params: URLSearchParams, session: Session): Refusal | undefined {
    const asks = (listed: string[]) => apisIn(params).some((api) => listed.includes(api));
    if (asks(this.notPermitted)) return refusal('invalid_client', 'AADSTS650057: Invalid resource.');
    if (asks(this.notAssigned)) {
      return refusal('interaction_required', 'AADSTS50105: The signed in user is not assigned to a role.');
    }
    if (asks(this.needConsent)) {
      return refusal('consent_required', 'AADSTS65001: The user has not consented.', {
        suberror: 'consent_required',
      });
    }
    if (!session.verified && (asks(this.needVerification) || params.get('claims')?.includes('"c1"'))) {
      const more = { suberror: 'basic_action', claims: VERIFIED_CLAIMS };
      return refusal('interaction_required', 'AADSTS50076: You must use multi-factor authentication.', more);
    }
    return undefined;
  }

  issueCode(params: URLSearchParams, session: Session) {
    const code = randomUUID();
    const [nonce, challenge] = [params.get('nonce') ?? undefined, params.get('code_challenge') ?? undefined];
    this.#codes.set(code, { ...session, apis: apisIn(params), nonce, challenge });
    return code;
  }

  /** The token endpoint's answer. */
  redeem(params: URLSearchParams): Refusal | Record<string, unknown> {
    const wrongScopes = this.checkScopes(params, true);
    if (wrongScopes) return wrongScopes;
    if (params.get('grant_type') === 'authorization_code') {
      const code = params.get('code') ?? '';
      const grant = this.#codes.get(code);
      this.#codes.delete(code);
      const proof = createHash('sha256')
        .update(params.get('code_verifier') ?? '')
        .digest('base64url');
      if (grant?.challenge !== proof)
        return refusal('invalid_grant', 'AADSTS501481: The verifier does not match.');
      return this.#tokens(params, grant);
    }
    const grant = this.#refreshTokens.get(params.get('refresh_token') ?? '');
    if (!grant) {
      return this.#b2c
        ? refusal('invalid_grant', 'AADB2C90080: The provided grant has expired.')
        : refusal('invalid_grant', 'AADSTS700084: The refresh token has expired.', { suberror: 'bad_token' });
    }
    const noAccess = this.checkAccess(params, grant);
    return noAccess
      ? { ...noAccess, error: 'invalid_grant' }
      : this.#tokens(params, { ...grant, nonce: undefined });
  }

  #tokens(params: URLSearchParams, grant: Grant) {
    const { account, nonce, verified } = grant;
    const [api] = apisIn(params);
    const oid = objectIdOf(account);
    const jwt = (claims: object) =>
      new UnsecuredJWT({ iss: this.#issuer, uti: randomUUID(), ...claims })
        .setIssuedAt()
        .setExpirationTime('1h')
        .encode();
    const address = `${account}@fictional.example`;
    const profile = this.#b2c
      ? { sub: oid, tfp: POLICY, emails: [address] }
      : { sub: `pairwise-${account}`, oid, tid: TENANT_ID, preferred_username: address };
    const home = { uid: this.#b2c ? `${oid}-${POLICY.toLowerCase()}` : oid, utid: TENANT_ID };
    const refreshToken = randomUUID();
    this.#refreshTokens.set(refreshToken, grant);
    // B2C gives an access token only for the API that the user signed in for, and no error otherwise.
    const hasAccessToken = !this.#b2c || grant.apis.includes(api as string);
    // Entra ID names the permissions that `.default` stands for.
    const scopes = apiScopesIn(params).flatMap((scope) => [
      scope.replace('.default', 'access_as_user'),
      scope,
    ]);
    return {
      token_type: 'Bearer',
      id_token: jwt({ aud: CLIENT_ID, nonce, ...profile, ...ACCOUNTS[account] }),
      refresh_token: refreshToken,
      refresh_token_expires_in: 86_400,
      client_info: Buffer.from(JSON.stringify(home)).toString('base64url'),
      ...(hasAccessToken && {
        access_token: jwt({ aud: api ?? 'graph', sub: account, acrs: verified ? ['c1'] : undefined }),
        expires_in: 3600,
        scope: [...new Set(api ? scopes : ['openid', 'profile', 'email'])].join(' '),
      }),
    };
  }
}
