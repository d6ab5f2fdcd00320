import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readBuild } from '../../support/built-apps.ts';
import { html } from '../../support/host-page.ts';
import { prepared, ROOT } from '../../support/paths.ts';

/** The app's build for Portico, and the files of the same app as a site of its own. */
export function builtStack(name: string) {
  const folder = prepared('stacks', name);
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
