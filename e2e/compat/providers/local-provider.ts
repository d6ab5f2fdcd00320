import { decodeJwt } from 'jose';
import { button, lapse } from '../../support/sign-in-site.ts';
import type { Site } from '../../support/site.ts';
import { ACCOUNTS, type TestProvider } from './provider.ts';

/** The provider of `npm start`, which the site itself serves. */
export function localProvider(site: Site): TestProvider {
  return {
    auth: { clientId: 'portico', authority: '/oidc' },
    scopesOf: (key) => [`api://${key}/.default`],
    async ownerOf(token, key) {
      const { sub, aud } = decodeJwt(token);
      return aud === `api://${key}` ? sub : undefined;
    },
    signIn: (page, account) => button(page, ACCOUNTS[account].name).click(),
    lapse: (context) => lapse(context, site),
  };
}
