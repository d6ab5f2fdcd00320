import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { VERSION } from '../../../modules/support/version.ts';
import { type Command, UsageError } from './command.ts';
import { rebase, sourceOf } from './package-source.ts';

const TEMPLATES = fileURLToPath(new URL('./templates', import.meta.url));
const SUFFIX = '.template';
const APP_TEMPLATES = ['lit', 'react', 'vue', 'svelte', 'frame'];

/** A key for the app or package, such as "work-orders", and a title, such as "Work orders". */
function namesFor(folder: string): { key: string; title: string } {
  const name = basename(folder).normalize('NFC');
  const plain = name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const words = name.replace(/[\s_-]+/g, ' ').trim();
  return {
    key: plain.match(/[a-z\d]+/g)?.join('-') ?? 'app',
    title: words.replace(/^./u, (first) => first.toUpperCase()) || 'App',
  };
}

/** The folders that a project is made from. A later one's file replaces an earlier one's. */
function layersOf(kind: string, template?: string): string[] {
  if (kind !== 'app' && kind !== 'portal')
    throw new UsageError(`It creates an "app" or a "portal", not "${kind}".`);
  if (kind === 'portal') {
    if (template !== undefined) throw new UsageError('--template is for an app. A portal has only one.');
    return ['common', 'portal'];
  }
  if (template !== undefined && !APP_TEMPLATES.includes(template)) {
    throw new UsageError(`--template should be one of ${APP_TEMPLATES.join(', ')}, but is "${template}".`);
  }
  // A page shares nothing with the apps that are modules.
  return template === 'frame' ? ['common', template] : ['common', 'app', template ?? 'lit'];
}

/** The content of each file, by its path. A leading "_" stands for a dot, since npm leaves those files out. */
function render(layers: string[], values: Record<string, string>): Map<string, string> {
  const files = new Map<string, string>();
  for (const folder of layers.map((layer) => join(TEMPLATES, layer))) {
    for (const path of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
      if (!path.endsWith(SUFFIX)) continue;
      // Values go only into JSON strings.
      const content = readFileSync(join(folder, path), 'utf8').replace(/\{\{(\w+)\}\}/g, (_, name: string) =>
        JSON.stringify(values[name]).slice(1, -1),
      );
      files.set(path.slice(0, -SUFFIX.length).replace(/^_/, '.'), content);
    }
  }
  return files;
}

export const create: Command = {
  usage: 'create <app|portal> <folder> [options]',
  summary: 'Writes a new project: an app with a test, or a portal.',
  details: [
    `--template <name>  What an app is written with: ${APP_TEMPLATES.join(', ')}. Default: lit.`,
    '--from <source>    The tarball or git URL to install Portico from. Default: where this copy came from.',
    '--force            Overwrites files that are in the way.',
  ],
  options: { template: { type: 'string' }, from: { type: 'string' }, force: { type: 'boolean' } },
  positionals: [2, 2],
  async run([kind = '', folder = ''], options, { cwd, print }) {
    const layers = layersOf(kind, options.template as string | undefined);
    const target = resolve(cwd, folder);
    if (existsSync(target) && !statSync(target).isDirectory()) {
      throw new Error(`${target} is a file. Choose another name for the folder.`);
    }
    const from = options.from as string | undefined;
    const source = from ? rebase(from, cwd, target) : sourceOf(TEMPLATES, target);
    const files = render(layers, { ...namesFor(target), source, version: VERSION });

    const inTheWay = [...files.keys()].filter((path) => existsSync(join(target, path)));
    if (inTheWay.length > 0 && !options.force) {
      throw new Error(
        `${target} already has ${inTheWay.join(', ')}. Nothing was written. Choose another folder, or add --force to overwrite.`,
      );
    }
    for (const [path, content] of files) {
      mkdirSync(dirname(join(target, path)), { recursive: true });
      writeFileSync(join(target, path), content);
    }
    const way = relative(cwd, target);
    const steps = [
      ...(way ? [`cd ${/[^\w./\\-]/.test(way) ? `"${way}"` : way}`] : []),
      'npm install',
      'npm run dev',
    ];
    print(`Created the ${kind} in ${target}. Next:\n\n${steps.map((step) => `  ${step}`).join('\n')}`);
  },
};
