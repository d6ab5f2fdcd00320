import { idle } from './tree.fixture.ts';

/** The page's address without its origin. */
export function address(): string {
  return location.pathname + location.search + location.hash;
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
