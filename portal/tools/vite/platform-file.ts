// What the build and `portico check` both know of a platform file. The latter runs without Vite.

export const PLATFORM_SOURCE = 'src/platform.ts';
export const BUILT_PLATFORM = 'platform.js';

/** Follows the file's name in a message. */
export const NO_CONFIGURE = 'exports no "configure". Add "export function configure(configurator) { … }".';
