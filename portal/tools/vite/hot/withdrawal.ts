// Vite's client stays connected after the override that brought it has been removed. It would then cover the
// published app with this project's errors, and reload a page that no longer runs it.
import { readAppOverrides } from '../../../../modules/app/overrides.ts';

export interface HotEvents {
  on(event: string, listener: () => unknown): void;
}

/** Vite's client waits for the listeners of these before it acts, and takes its messages one at a time. */
const BEFORE_VITE_ACTS = [
  'vite:error',
  'vite:beforeUpdate',
  'vite:beforeFullReload',
  'vite:ws:disconnect',
  'portico:saved',
];
/** Storage has no event for its own page. */
const POLL_MS = 250;

function isOverride(): boolean {
  const { origin } = new URL(import.meta.url);
  return [...readAppOverrides().values()].some((url) => url.startsWith(`${origin}/`));
}

const beganAsOverride = isOverride() && new URL(import.meta.url).origin !== location.origin;

/** Resolves at once, unless the override has been removed. Then it resolves if that is set again. */
export async function whenInUse(): Promise<void> {
  while (beganAsOverride && !isOverride()) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
}

/** Holds the server's messages back while its app is not in use. None is lost, so a new override gets every edit. */
export function pauseWhenWithdrawn(hot: HotEvents): void {
  for (const event of BEFORE_VITE_ACTS) hot.on(event, whenInUse);
}

/** For an app that could not start. Vite sends no update for it, and a browser never runs a failed module again. */
export function nextSave(hot: HotEvents): Promise<void> {
  return new Promise<void>((resolve) => hot.on('portico:saved', resolve)).then(whenInUse);
}
