import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { readBuild } from '../../support/built-apps.ts';
import { html } from '../../support/host-page.ts';
import { builtSite, ROOT } from '../../support/paths.ts';

/** Builds last for the run. To keep them for the next while you work, name a folder in `PORTICO_STACKS`. */
async function builtFolder(name: string) {
  const store = process.env.PORTICO_STACKS ?? join(builtSite(), '.stacks');
  const folder = join(store, name);
  if (existsSync(folder)) return folder;
  mkdirSync(store, { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  const args = ['--import', 'tsx', join(ROOT, 'e2e/compat/stacks/build-stack.ts'), name, draft];
  await promisify(execFile)(process.execPath, args, { cwd: ROOT });
  // The other worker may have been quicker.
  if (!existsSync(folder)) renameSync(draft, folder);
  return folder;
}

/** The app's build for Portico, and the files of the same app as a site of its own. */
export async function buildStack(name: string) {
  const folder = await builtFolder(name);
  const names = readdirSync(join(folder, 'plain'));
  const files = Object.fromEntries(
    names.map((file) => [`/${file}`, readFileSync(join(folder, 'plain', file))]),
  );
  const sheets = names.filter((file) => /^(main|styles)\.css$/.test(file));
  const links = sheets.map((file) => `<link rel="stylesheet" href="/${file}">`).join('');
  const scripts = ['polyfills.js', 'main.js']
    .filter((file) => names.includes(file))
    .map((file) => `<script type="module" src="/${file}"></script>`);
  const head = `<meta charset="utf-8"><base href="/">${scripts.join('')}${links}`;
  const plain = { ...files, '/': html('<div id="root"><app-root></app-root></div>', head) };
  return { built: readBuild(join(folder, 'app')), plain };
}

/** The second Content Security Policy of `docs/nginx.conf`, with every origin on this machine as the apps'. */
export function policyForLibraries() {
  const variables: Record<string, string> = {};
  const lines = readFileSync(join(ROOT, 'docs/nginx.conf'), 'utf8').matchAll(/^\s*set \$(\w+) "(.*)";$/gm);
  for (const [, name, value] of lines) {
    variables[name] =
      name === 'apps' ? 'http://localhost:*' : value.replace(/\$(\w+)/g, (_, used) => variables[used]);
  }
  return variables.for_libraries;
}
