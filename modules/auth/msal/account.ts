import type { AccountInfo } from '@azure/msal-browser';
import type { AuthAccount } from '../types.ts';

type Claims = Record<string, unknown>;

function rolesOf(claims: Claims, claim: string): string[] {
  // A claim's own name may hold dots, as a namespaced URL does, so the whole name goes first.
  const value =
    claims[claim] ?? claim.split('.').reduce<unknown>((node, key) => (node as Claims)?.[key], claims);
  return [value].flat().filter((role) => typeof role === 'string');
}

/** The few facts about an account that apps need. MSAL's own record also holds the ID token. */
export function toAccount(info: AccountInfo, rolesClaim = 'roles'): AuthAccount {
  const claims: Claims = info.idTokenClaims ?? {};
  const username = info.username || (typeof claims.email === 'string' ? claims.email : '');
  return {
    id: info.homeAccountId,
    name: info.name || username || info.homeAccountId,
    username,
    roles: rolesOf(claims, rolesClaim),
  };
}
