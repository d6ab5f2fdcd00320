import { extname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { listen, pathOf, readServed, sendFile } from '../../portal/dev/site/static-files.ts';

/** Content by path. An object is sent as JSON. */
export type Files = Record<string, string | Buffer | object>;

export interface Download {
  path: string;
  start: number;
  end: number;
}

export interface Site {
  /** Serves whatever `files` lacks. */
  folder?: string;
  files: Files;
  /** Milliseconds by which each response is held back. */
  latency?: number;
  /** Gets each request, with its times by `Date.now()`. */
  downloads?: Download[];
  /** Lets the browser keep every file. */
  isCached?: boolean;
}

/** Serves a site on a new loopback origin while `visit` runs. Cross-origin isolation gives precise timers. */
export async function withSite<T>(
  { folder, files, latency, downloads, isCached }: Site,
  visit: (origin: string) => Promise<T>,
): Promise<T> {
  const server = await listen(0, async (request, response) => {
    const [asked, start] = [pathOf(request), Date.now()];
    response.on('finish', () => downloads?.push({ path: asked, start, end: Date.now() }));
    const path = asked in files || extname(asked) ? asked : '/';
    const body = files[path] ?? (folder && (await readServed(folder, path)));
    if (latency) await delay(latency);
    response.setHeader('cross-origin-opener-policy', 'same-origin');
    response.setHeader('cross-origin-embedder-policy', 'require-corp');
    response.setHeader('cross-origin-resource-policy', 'cross-origin');
    if (isCached) response.setHeader('cache-control', 'max-age=3600');
    if (typeof body === 'object' && !Buffer.isBuffer(body))
      sendFile(response, '/data.json', JSON.stringify(body));
    else sendFile(response, path, body);
  });
  try {
    return await visit(`http://127.0.0.1:${server.port}`);
  } finally {
    await server.close();
  }
}

/** Opens a page, and refuses one whose clock is coarse. */
export async function openIsolated(page: Page, url: string) {
  await page.goto(url);
  if (!(await page.evaluate(() => crossOriginIsolated)))
    throw new Error(`${url} is not cross-origin isolated.`);
}
