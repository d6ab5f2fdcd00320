import type { CheckedConfig } from './settings.ts';

/** Tabs that share a cache also share its refresh token, so they take turns with it. */
export async function inTurnWithOtherTabs<T>(config: CheckedConfig, work: () => Promise<T>): Promise<T> {
  const shared = config.cacheLocation === 'localStorage';
  return shared ? navigator.locks.request(`portico.auth.${config.clientId}`, work) : work();
}

/**
 * MSAL reads a refresh token again when another tab announces it. The announcement can overtake the write,
 * which leaves this tab with a token that is used up. So it is repeated once the write has arrived.
 */
export function followOtherTabs({ cacheLocation, clientId }: CheckedConfig, signal: AbortSignal): void {
  if (cacheLocation !== 'localStorage') return;
  const announce = ({ key }: StorageEvent): void => {
    if (!key?.includes('|refreshtoken|')) return;
    const channel = new BroadcastChannel('msal.broadcast.cache');
    channel.postMessage({ key, context: clientId });
    channel.close();
  };
  addEventListener('storage', announce, { signal });
}
