import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { normalizePath, type ResolvedConfig } from 'vite';
import { type AppManifest, isPage } from '../../../modules/app/manifest.ts';
import type { AppCode } from './app-code.ts';
import { FRAME_REMEDY } from './page-needs.ts';

/** A string that may name a file. After a `+`, it is only the end of a URL. */
const PATH = /(?<!\+\s*)["'`]((?!\/\/|\$?\{)[^"'`\\\n?#:]{1,200}\.\w+)(?=["'`\\?#])/g;
/** A name that is put together, as in `'/flags/' + id + '.png'`. */
const JOINED = /["'`]\s*\+\s*[\w$.]+\s*\+\s*["'`]/g;
/** A template's `${id}`, or a library's own, such as `{{lng}}` and `{z}`. */
const PLACEHOLDER = /\$?\{+[^}]*\}+/;
const RELATIVE_FETCH = /(?<![\w$.])fetch\(\s*["'`](?![/$]|\w+:)([^"'`\\\n$]*[./][^"'`\\\n$]*)/g;

function filesIn(folder: string): string[] {
  if (!folder || !existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
    .map(normalizePath);
}

function pathsIn(code: string): string[] {
  return [...new Set([...code.replace(JOINED, '{}').matchAll(PATH)].map(([, path = '']) => path))];
}

/** Which of the files these paths name. A placeholder stands for any part of a name. */
function filesNamedBy(paths: string[], files: string[]): string[] {
  const patterns = paths.map((path) => {
    const parts = path.replace(/^\.?\//, '').split(PLACEHOLDER);
    return new RegExp(`^${parts.map((part) => part.replace(/\W/g, '\\$&')).join('[^/]+')}$`);
  });
  return files.filter((file) =>
    patterns.some((pattern) => pattern.test(file) || pattern.test(encodeURI(file))),
  );
}

const isFromRoot = (path: string): boolean => path.startsWith('/');

/** A library's default, such as i18next's `/locales/{{lng}}/{{ns}}.json`, counts unless the app names that folder. */
function isDefaultInUse(path: string, { sources }: AppCode): boolean {
  const folder = /^\/([\w-]+)\/.*\{\{/.exec(path)?.[1];
  return !!folder && !sources.some(({ text }) => text.includes(folder));
}

function listOf(paths: string[]): string {
  return paths.slice(0, 5).join(', ') + (paths.length > 5 ? ` and ${paths.length - 5} more` : '');
}

const startFromBase = (path = ''): string => `Write \`\${import.meta.env.BASE_URL}${path}\``;

/**
 * Warns of paths such as `/logo.svg`, which reach `public` only on Vite's server. A path counts if it is both in the
 * app's own source and in the bundle, which leaves out what Vite has rewritten.
 */
export function rootPathWarnings(
  code: AppCode,
  { publicDir, root }: ResolvedConfig,
  manifest: AppManifest,
): string[] {
  const files = filesIn(publicDir);
  if (files.length === 0) return [];
  const paths = pathsIn(code.bundled).filter(isFromRoot);
  const bundled = filesNamedBy(paths, files);
  // A framed build from a release store is in a folder too, so only a server of its own gives it the root.
  const orFrame = isPage(manifest) ? '' : ` Or keep the app on a server of its own, and ${FRAME_REMEDY}`;
  const users = code.sources.map(({ name, text }) => ({ name, used: pathsIn(text).filter(isFromRoot) }));
  users.push({ name: 'A library of this app', used: paths.filter((path) => isDefaultInUse(path, code)) });
  return users.flatMap(({ name, used }) => {
    const named = filesNamedBy(used, bundled);
    if (named.length === 0) return [];
    return (
      `${name} names ${listOf(named.map((file) => `/${file}`))} from the root. Once the app is published, the ` +
      `root is the portal's, and not the app's ${relative(root, publicDir)} folder. ${startFromBase(named[0])}.${orFrame}`
    );
  });
}

/** Warns of addresses such as `locales/en.json`, if they are fetched or name a file in `public`. */
export function relativePathWarnings(code: AppCode, { publicDir }: ResolvedConfig): string[] {
  const relativeIn = (text: string): string[] => pathsIn(text).filter((path) => !isFromRoot(path));
  const fetchedIn = (text: string): string[] =>
    [...text.matchAll(RELATIVE_FETCH)].map(([, path = '']) => path);
  // An app that knows of BASE_URL may well put it before a relative path somewhere else.
  const knowsBase = code.sources.some(({ text }) => /BASE_URL|import\.meta\.(url|resolve)/.test(text));
  const files = knowsBase ? [] : filesIn(publicDir);
  const bundled = files.length > 0 ? filesNamedBy(relativeIn(code.bundled), files) : [];
  const fetched = fetchedIn(code.bundled);
  return code.sources.flatMap(({ name, text }) => {
    const inPublic = filesNamedBy(relativeIn(text), bundled);
    const named = inPublic.length > 0 ? inPublic : fetchedIn(text).filter((path) => fetched.includes(path));
    if (named.length === 0) return [];
    return (
      `${name} names ${listOf(named)} by a relative address, which starts from the portal's page. ` +
      `${startFromBase(named[0])}, or ${FRAME_REMEDY}`
    );
  });
}
