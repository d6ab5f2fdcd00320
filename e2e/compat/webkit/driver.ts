// Playwright drives only its own build of WebKit, so Debian's is driven through WebDriver.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { findOnPath } from '../../../portal/dev/test/browsers.ts';
import { startProcess } from '../../support/processes.ts';

export const driverPath = findOnPath(['WebKitWebDriver']);

/** Sends one command of the session, and gives its value. With a body it is a POST. */
export type Send = (path: string, body?: object) => Promise<never>;

function findBrowser() {
  const paths = readdirSync('/usr/lib').map((folder) =>
    join('/usr/lib', folder, 'webkit2gtk-4.1/MiniBrowser'),
  );
  return paths.find(existsSync);
}

/** The driver does not say which port it got. */
async function portOf(pid: number) {
  const listening = new RegExp(`127\\.0\\.0\\.1:(\\d+) .*pid=${pid},`);
  const find = () => listening.exec(execFileSync('ss', ['-ltnp'], { encoding: 'utf8' }))?.[1];
  await expect.poll(find, 'WebKitWebDriver listens').toBeDefined();
  return find();
}

/** Runs `use` with a new WebKit on a screen of its own, and with nothing of this machine's settings. */
export async function withWebKit(use: (send: Send) => Promise<void>) {
  const home = mkdtempSync(join(tmpdir(), 'portico-webkit-'));
  const screen = await startProcess('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x1000x24'], /^(\d+)\n/m);
  const env = {
    PATH: process.env.PATH,
    DISPLAY: `:${screen.match[1]}`,
    HOME: home,
    XDG_RUNTIME_DIR: home,
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    LIBGL_ALWAYS_SOFTWARE: '1',
    NO_AT_BRIDGE: '1',
  };
  // In a group of its own, so that the browser's processes end with it.
  const driver = spawn(driverPath, ['--host=127.0.0.1', '--port=0'], {
    env,
    stdio: 'ignore',
    detached: true,
  });
  const exited = once(driver, 'exit');
  try {
    let base = `http://127.0.0.1:${await portOf(driver.pid)}/session`;
    const send: Send = async (path, body) => {
      const response = await fetch(base + path, body && { method: 'POST', body: JSON.stringify(body) });
      const { value } = await response.json();
      if (!response.ok) throw new Error(`WebKit refused ${path}: ${value.error} ${value.message}`);
      return value as never;
    };
    const options = { binary: findBrowser(), args: ['--automation'] };
    const { sessionId }: { sessionId: string } = await send('', {
      capabilities: { alwaysMatch: { 'webkitgtk:browserOptions': options } },
    });
    base += `/${sessionId}`;
    await send('/window/rect', { width: 1280, height: 1000 });
    await use(send);
  } finally {
    process.kill(-driver.pid, 'SIGKILL');
    await Promise.all([exited, screen.close()]);
    rmSync(home, { recursive: true, force: true });
  }
}
