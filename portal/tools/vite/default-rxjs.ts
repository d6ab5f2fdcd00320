import MagicString from 'magic-string';
import type { Plugin } from 'vite';
import { type Edited, edited } from './edited.ts';

/**
 * Leaves out the code behind RxJS's global `config`, such as its deprecated modes, and its hook for test timers. Only for a bundle that holds
 * nobody else's code and does not export `config`, where every setting must keep its default.
 */
export function defaultRxjs(): Plugin {
  return {
    name: 'portico-default-rxjs',
    transform(code, id): Edited | undefined {
      if (!id.includes('/rxjs/dist/')) return undefined;
      const source = new MagicString(code)
        .replaceAll(/\bconfig\.(useDeprecated\w+|Promise)\b/g, 'undefined')
        .replaceAll(/\bconst \{ (\w+) \} = config;/g, 'const $1 = undefined;')
        .replaceAll(/\bhandleStoppedNotification\(.*, this\);/g, '')
        .replaceAll('timeoutProvider.setTimeout(', 'setTimeout(');
      return edited(source, false);
    },
  };
}
