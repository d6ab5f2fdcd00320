import { setAdopted } from '../../dom/dom.ts';
import { keepModalsClosed } from '../../dom/modals.ts';
import { STYLES_ATTRIBUTE } from './selectors.ts';
import { AWAY_ATTRIBUTE } from './stand-ins.ts';

export const OVERLAY_ATTRIBUTE = 'data-portico-overlay';

const TEXT_PROPERTIES = [
  'color',
  'color-scheme',
  'font-family',
  'font-feature-settings',
  'font-size',
  'font-stretch',
  'font-style',
  'font-variation-settings',
  'font-weight',
  'letter-spacing',
  'tab-size',
  'text-align',
  'text-transform',
  'word-spacing',
  '-webkit-font-smoothing',
];

/** Whether an element in `body` could be a dialog, a menu or the like. Portico's own elements do not count. */
export function couldBeOverlay(node: Node): node is Element {
  return node instanceof Element && !/^(script|style|link|template|portico-.*)$/.test(node.localName);
}

/** The declarations that give a child of the real `<body>` what it would inherit from the app's stand-in. */
function inheritanceFrom(standIn: Element): string {
  const wanted = getComputedStyle(standIn);
  const actual = getComputedStyle(document.body);
  const differing = [...TEXT_PROPERTIES, ...[...wanted].filter((name) => name.startsWith('--'))]
    .filter((name) => wanted.getPropertyValue(name) !== actual.getPropertyValue(name))
    .map((name) => `${name}: ${wanted.getPropertyValue(name)};`);
  // The computed height is in pixels, but is nearly always written as a ratio, which larger text inherits.
  const ratio = parseFloat(wanted.lineHeight) / parseFloat(wanted.fontSize);
  return `${differing.join('')} line-height: ${ratio || 'normal'};`;
}

/** What one app has put in `body`. It gets the app's styles, and hides with the app. */
export class Overlays {
  readonly #id: string;
  readonly #tokens: string;
  readonly #standIn: Element;
  readonly #inheritance = new CSSStyleSheet();
  #inherited = '';
  #hidden = false;
  #allowModals: (() => void)[] = [];

  constructor(id: string, tokens: string, standIn: Element) {
    this.#id = id;
    this.#tokens = tokens;
    this.#standIn = standIn;
  }

  get elements(): Element[] {
    return [...document.body.children].filter((element) => this.has(element));
  }

  has(element: Element): boolean {
    return element.getAttribute(OVERLAY_ATTRIBUTE) === this.#id;
  }

  usesSheet(sheet: CSSStyleSheet): boolean {
    return sheet === this.#inheritance;
  }

  add(element: Element): void {
    element.setAttribute(OVERLAY_ATTRIBUTE, this.#id);
    element.setAttribute(STYLES_ATTRIBUTE, this.#tokens);
    this.#applyVisibility(element);
    this.#passOnInheritance();
  }

  /** Call this after the app's root may have changed its look. */
  update(): void {
    if (this.elements.length > 0) this.#passOnInheritance();
  }

  setHidden(hidden: boolean): void {
    this.#hidden = hidden;
    for (const allow of this.#allowModals.splice(0)) allow();
    for (const element of this.elements) this.#applyVisibility(element);
    this.update();
  }

  /** What the app leaves behind is hidden, not removed: a library may mean to use it again, or to remove it later. */
  end(): void {
    this.setHidden(true);
    for (const allow of this.#allowModals.splice(0)) allow();
    setAdopted(document, [this.#inheritance], false);
  }

  #applyVisibility(element: Element): void {
    element.toggleAttribute(AWAY_ATTRIBUTE, this.#hidden);
    if (this.#hidden) this.#allowModals.push(keepModalsClosed(element));
  }

  #passOnInheritance(): void {
    if (this.#hidden) return;
    const selector = `:where([${OVERLAY_ATTRIBUTE}=${this.#id}])`;
    let css = `@layer portico { ${selector} {${inheritanceFrom(this.#standIn)}} }`;
    // Many resets pair this with `* { box-sizing: inherit }`, which only a rule outside the layers can outrank.
    if (getComputedStyle(this.#standIn.parentElement as Element).boxSizing === 'border-box') {
      css += `${selector} { box-sizing: border-box }`;
    }
    if (css === this.#inherited) return;
    this.#inherited = css;
    this.#inheritance.replaceSync(css);
    setAdopted(document, [this.#inheritance], true);
  }
}
