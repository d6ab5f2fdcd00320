// WebKit has no scheduler, and drops frames from a stack.
import { expect } from '../../support/index.ts';
import { busyHost } from '../stacks/busy-host.ts';
import { test } from './tab.ts';

test("light apps take nothing of a busy host page's, and leave nothing", async ({ tab, serve }) => {
  for (const seed of [1, 2]) {
    await tab.goto(`${(await serve(busyHost(seed))).url}/host.html`);
    await expect.poll(() => tab.evaluate('window.faults')).toEqual([]);
  }
});
