// Builds the package into dist/lib.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeElements } from './custom-elements.ts';
import { jsonSchemas } from './schemas.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const lib = join(root, 'dist/lib');
const typescript = fileURLToPath(import.meta.resolve('typescript/package.json'));
const { bin } = JSON.parse(readFileSync(typescript, 'utf8')) as { bin: { tsc: string } };

function writeJson(path: string, content: unknown): void {
  mkdirSync(dirname(join(lib, path)), { recursive: true });
  writeFileSync(join(lib, path), `${JSON.stringify(content, null, 2)}\n`);
}

rmSync(lib, { recursive: true, force: true });
const project = join(root, 'portal/tools/package/tsconfig.lib.json');
execFileSync(process.execPath, [join(dirname(typescript), bin.tsc), '--project', project], {
  stdio: 'inherit',
});

const templates = 'portal/tools/cli/templates';
cpSync(join(root, templates), join(lib, templates), { recursive: true });
chmodSync(join(lib, 'portal/tools/cli/bin.js'), 0o755);
for (const [name, schema] of Object.entries(jsonSchemas())) writeJson(`schemas/${name}.json`, schema);
writeJson('custom-elements.json', describeElements(root));
