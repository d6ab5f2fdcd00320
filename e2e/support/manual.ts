import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.ts';

export function manualPages() {
  const pages = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  return [
    join(ROOT, 'README.md'),
    join(ROOT, 'CHANGELOG.md'),
    ...pages.map((name) => join(ROOT, 'docs', name)),
  ];
}

export function examplesIn(page: string) {
  const blocks = readFileSync(page, 'utf8').matchAll(/^```(\w*)\n(.*?)^```/gms);
  return [...blocks].filter(([, named]) => named === 'ts').map(([, , code]) => code);
}

/** The files that a part of the manual tells a team to write. Each block there follows a line that ends in its path. */
export function filesIn(text: string) {
  const blocks = [...text.matchAll(/`([\w./-]+)`:\n\n```\w+\n(.*?)^```/gms)];
  return Object.fromEntries(blocks.map(([, path, content]) => [path, content]));
}
