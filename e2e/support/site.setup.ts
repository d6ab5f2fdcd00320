// What every suite needs.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildSite, prepare } from './build.ts';
import { ROOT } from './paths.ts';

prepare('site', (folder) => buildSite(folder));

// Each gets its own copy of everything that it imports. Those in kit/ and released/ are built with the plugin.
prepare('fixtures', (outdir) => {
  const outbase = join(ROOT, 'e2e/support/fixtures');
  const sources = readdirSync(outbase, { recursive: true, encoding: 'utf8' }).filter(
    (path) => path.endsWith('.ts') && !/^(kit|released)\b/.test(path),
  );
  return build({
    entryPoints: sources.map((path) => join(outbase, path)),
    outbase,
    outdir,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    tsconfig: join(ROOT, 'tsconfig.json'),
  });
});
