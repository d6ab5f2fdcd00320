import type { AppModules } from '../../../modules/app/contract.ts';
import { build } from '../dom/dom.ts';
import { readOverrides, writeOverride } from './stored-overrides.ts';

const TAG = 'portico-override-badge';

// An important rule in a shadow root outranks any of the page's, and a popover is above all its layers.
const STYLES = `
:host { all: initial !important; display: contents !important; color-scheme: inherit !important }
:host::before, :host::after { content: none !important }
aside { inset: auto auto calc(var(--portico-inspector-height, 0px) + 12px) 12px; box-sizing: border-box;
  display: flex; align-items: center; gap: 10px; max-width: min(480px, 100vw - 24px); margin: 0;
  padding: 4px 4px 4px 14px; border: 1px solid transparent; border-radius: 99px; background: #ffd57a;
  color: #33230a; font: 13px/1.5 var(--portico-font); box-shadow: var(--portico-shadow) }
span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
button { flex: none; padding: 3px 12px; border: 1px solid transparent; border-radius: 99px; background: #33230a;
  color: #fff; font: inherit; font-weight: 600; cursor: pointer }
button:focus-visible { outline: 2px solid #33230a; outline-offset: 1px }
@media (width < 640px) { :host { display: block !important; height: 52px !important } }
@media print { aside { display: none } }`;

/**
 * Only a reload is sure to end the overridden code, and to drop what it fetched. The user may cancel that at the
 * browser's prompt, and save their test data, so the overrides stay until the page does go.
 */
function resetAndReload(modules: AppModules): void {
  const due = new AbortController();
  const reset = (): void => {
    for (const { kind, key } of readOverrides(modules)) writeOverride({ kind, key });
  };
  let departures = 0;
  // Nothing tells of a reload that was cancelled, except that the page sets out a second time.
  const onDeparture = (): unknown => ++departures > 1 && due.abort();
  addEventListener('beforeunload', onDeparture, { capture: true, signal: due.signal });
  addEventListener('pagehide', reset, { signal: due.signal });
  location.reload();
}

function createBadge(modules: AppModules): Element {
  const reset = build('button', { type: 'button', 'aria-label': 'Reset overrides' }, 'Reset');
  reset.addEventListener('click', () => resetAndReload(modules));
  const box = build('aside', { popover: 'manual', 'aria-label': 'Overrides in force' }, build('span'), reset);
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  const badge = document.createElement(TAG);
  const shadow = badge.attachShadow({ mode: 'open' });
  shadow.adoptedStyleSheets = [sheet];
  shadow.append(box);
  // Outside the body, which the page may lay out or replace as it likes.
  document.documentElement.append(badge);
  box.showPopover();
  return badge;
}

/** Makes the page's one badge match what is stored. For a tree that has ended, it takes the badge away. */
export function updateOverrideBadge(modules: AppModules, ended = false): void {
  const badge = document.querySelector(TAG);
  const names = ended ? [] : readOverrides(modules).map(({ kind, key }) => `${kind} ${key}`);
  if (names.length === 0) return badge?.remove();
  const label = (badge ?? createBadge(modules)).shadowRoot?.querySelector('span');
  const text = `Overridden: ${names.join(', ')}`;
  if (label && label.title !== text) label.textContent = label.title = text;
}
