import type { BrowserContext, Page } from '@playwright/test';

export type AccountId = 'planner' | 'viewer';

/** Fictional accounts, named for their roles. */
export const ACCOUNTS = {
  planner: { name: 'Planner', roles: ['planner', 'viewer'] },
  viewer: { name: 'Viewer', roles: ['viewer'] },
};

/** The keys of the apps, each of which calls a service of the same key. */
export const API_KEYS = ['a', 'b', 'c', 'plans'];

/** What a journey needs to know of a sign-in provider, and what a user does on its pages. */
export interface TestProvider {
  /** The portal's `auth` config. */
  auth: Record<string, unknown>;
  scopesOf(key: string): string[];
  /** Whether the user must agree to each API when it is first used. */
  asksConsent?: boolean;
  /** Whose token this is, if it is good for that service. */
  ownerOf(token: string, key: string): Promise<string | undefined>;
  signIn(page: Page, account: AccountId): Promise<void>;
  confirmSignOut?(page: Page): Promise<void>;
  /** Ends the session at the provider, and its refresh tokens. */
  lapse(context: BrowserContext): Promise<void>;
}
