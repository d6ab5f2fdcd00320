import { join } from 'node:path';
import { build } from 'esbuild';
import { prepare } from '../../support/build.ts';

const APPS = join(import.meta.dirname, 'apps');

prepare('routers', (outdir) =>
  build({
    absWorkingDir: APPS,
    entryPoints: ['./*.ts', './*.tsx'],
    outdir,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    jsx: 'automatic',
    logLevel: 'error',
    tsconfig: join(APPS, 'tsconfig.json'),
    define: { 'process.env.NODE_ENV': '"production"' },
  }),
);
