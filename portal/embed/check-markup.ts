import { lazyPart } from '../../modules/support/lazy-part.ts';

const loadSlips = lazyPart('its check of markup', () => import('./markup-slips.ts'));

/** Every slip matches this, and hardly anything else does. */
const SUSPECT = 'portico-app:not([app], [src]), :is(portico-app, portico-context-picker) > :not([slot])';

function check(): void {
  if (document.querySelector(SUSPECT)) loadSlips().then(({ warnOfSlips }) => warnOfSlips(), console.warn);
}

/** Warns in the console of slips in the page's markup, once that has been parsed. */
export function checkMarkup(): void {
  if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', check);
  else check();
}
