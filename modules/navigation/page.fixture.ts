import { idle } from './tree.fixture.ts';

/** The page's address without its origin. */
export function address(): string {
  return location.pathname + location.search + location.hash;
}

/** Makes the page like one in a browser without that API, until the returned function is called. */
export function hideNavigationApi(): () => void {
  const { navigation } = window;
  const set = (value: unknown): void => void Object.defineProperty(window, 'navigation', { value });
  set(undefined);
  return () => set(navigation);
}

export async function until(condition: () => unknown): Promise<void> {
  while (!condition()) await idle();
}

/** Presses Back or Forward, and waits for the browser to get there. */
export async function traverse(delta: number): Promise<void> {
  const moved = new Promise((resolve) => addEventListener('popstate', resolve, { once: true }));
  history.go(delta);
  await moved;
  await idle();
}
