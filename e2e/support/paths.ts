import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const VITE = join(ROOT, 'node_modules/vite/bin/vite.js');

/** A path in the run's folder. The `*.setup.ts` files build into that before any test starts. */
export const prepared = (...path: string[]) => join(process.env.PORTICO_BUILDS as string, ...path);

export const builtSite = () => prepared('site');
