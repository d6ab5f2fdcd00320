// In a site's build, this stands in for follow-events.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../../support/lazy-part.ts';
import { isTransient, waitToRetry } from '../../support/retry.ts';
import type * as part from './follow-events.ts';

const load = lazyPart('its reader of event streams', () => import('./follow-events.ts'));

/** With `reconnect`, a reader that fails to download counts as a failed connection. */
export const followEvents: typeof part.followEvents = async (call, connect, options, settings, headers) => {
  for (let attempts = 0; call.open; attempts++) {
    const reader = await load().catch(async (error: unknown) => {
      if (attempts >= settings.maxAttempts || !isTransient(error) || !call.open) throw error;
      settings.onStatus?.('reconnecting', error);
      await waitToRetry(error, attempts, call.signal, settings);
    });
    await reader?.followEvents(call, connect, options, settings, headers);
  }
};
