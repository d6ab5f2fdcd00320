// In the script tag's build, this stands in for platform.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import type * as part from './platform.ts';

const load = lazyPart('its support for a platform', () => import('./platform.ts'));

export const importPlatform: typeof part.importPlatform = async (url) => {
  // Begun now, so that the two download side by side. The same import comes again below, and gets the failure.
  import(/* @vite-ignore */ /* webpackIgnore: true */ url).catch(() => {});
  return (await load()).importPlatform(url);
};

export const runPlatform: typeof part.runPlatform = async (...args) => (await load()).runPlatform(...args);
