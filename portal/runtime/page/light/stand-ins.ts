import { slot } from '../../../../modules/support/copies.ts';
import { define, setAdopted } from '../../dom/dom.ts';
import { isAppProperty, MARGIN_COLOR, PAGE_ATTRIBUTE } from './page-root-rules.ts';
import { STYLES_ATTRIBUTE } from './selectors.ts';
import { REM_PROPERTY } from './shared-names.ts';

/** On an overlay whose app is hidden or has ended. */
export const AWAY_ATTRIBUTE = 'data-portico-away';

// A light app starts as a blank page does: black on white, at the browser's font size. The `!important` declarations
// keep rules that were written for the viewport from cutting the app off, or from covering the page around it.
const defaults = new CSSStyleSheet();
defaults.replaceSync(`@layer portico {
  portico-html { all: initial; display: flow-root; position: relative !important; min-height: 0 !important;
    visibility: inherit; pointer-events: inherit; font-family: var(--portico-font);
    color-scheme: light; color: CanvasText; background: Canvas; ${MARGIN_COLOR}: Canvas }
  portico-body { display: flow-root; box-sizing: border-box; position: static !important; min-height: 100% !important }
  portico-html, portico-body { inset: auto !important; width: auto !important }
  portico-html:not([layout=contained]), portico-body { overflow: visible !important }
  @media print { portico-html { overflow: visible !important } }
  portico-body > [data-portico-content] { display: block }
  portico-body:not(:has(> [data-portico-content])) { display: grid; grid-template-columns: minmax(0, 1fr) }
  @media screen {
    [${PAGE_ATTRIBUTE}] portico-portal > portico-html[layout=page] { border-radius: 1px;
      box-shadow: 0 0 0 12px var(${MARGIN_COLOR}) }
    portico-html:not([layout=page]), portico-html:not([layout=page]) > portico-body { height: 100% !important;
      margin-block: 0 !important; grid-template-rows: minmax(0, 1fr) }
    portico-html:not([layout=page]) > portico-body > [data-portico-content] { height: 100% }
    portico-html[layout=contained] { overflow: auto; background: var(${MARGIN_COLOR}, Canvas) }
    portico-html[layout=contained] > portico-body { isolation: isolate }
  }
  [${AWAY_ATTRIBUTE}] { display: none !important }
}`);

/** Copies the custom properties that a script has set on a real element, so that they outrank the app's rules. */
function echoProperties(real: HTMLElement, standIn: HTMLElement): void {
  for (const name of [real, standIn].flatMap(({ style }) => Array.from(style)).filter(isAppProperty))
    standIn.style.setProperty(name, real.style.getPropertyValue(name));
}

const fontSizeOf = (element: Element): string => getComputedStyle(element).fontSize;

const IN_USE = slot<true>('light.root', 1);

class PageStandIn extends HTMLElement {
  /** A page that restores a copy of its own body, as Turbo does, would bring back a lifeless copy of the app. */
  connectedCallback(): void {
    if (!IN_USE.get(this)) this.remove();
  }
}

/** The two elements around a light app, which take the rules that it has for `<html>` and `<body>`. */
export class StandIns {
  readonly html = document.createElement('portico-html');
  readonly body = this.html.appendChild(document.createElement('portico-body'));

  constructor(tokens: string, layout = 'page') {
    // Pages often hide all that is `:not(:defined)`.
    define('portico-html', PageStandIn);
    define('portico-body', class extends HTMLElement {});
    IN_USE.set(this.html, true);
    this.html.setAttribute(STYLES_ATTRIBUTE, tokens);
    this.html.setAttribute('layout', layout);
  }

  /** Call this after the page's `<html>` or `<body>` has changed. */
  update(): void {
    if (!document.adoptedStyleSheets.includes(defaults)) setAdopted(document, [defaults], true);
    echoProperties(document.documentElement, this.html);
    echoProperties(document.body, this.body);
  }

  /** Measures the app's own `rem`, and says whether the page's differs from it or from the browser's default. */
  measureRem(): boolean {
    const { style, assignedSlot } = this.html;
    style.removeProperty('font-size');
    style.setProperty(REM_PROPERTY, '1em');
    const size = fontSizeOf(this.html);
    style.setProperty(REM_PROPERTY, size);
    // A root's font size that is given in `rem` would now be a share of itself.
    if (fontSizeOf(this.html) !== size) style.setProperty('font-size', size, 'important');
    const pageSize = fontSizeOf(document.documentElement);
    return size !== '' && (size !== pageSize || fontSizeOf(assignedSlot ?? this.html) !== pageSize);
  }
}
