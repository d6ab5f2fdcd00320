import type { RootAuth } from '../root-auth.ts';
import { Session } from '../session.ts';
import type { AuthClientConfig } from '../types.ts';
import { MsalClient } from './msal-client.ts';
import { checkClientConfig } from './settings.ts';

/** The entry of everything that is downloaded only when sign-in is configured. */
export function createSession(config: AuthClientConfig, root: RootAuth): Session {
  const client = new MsalClient(checkClientConfig(config, globalThis.location?.href));
  // Providers refuse to show their pages in a frame, so a framed portal uses popups.
  const interaction = (window === window.top && root.config.interaction) || 'popup';
  return new Session(client, root, interaction);
}
