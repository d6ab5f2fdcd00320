// Apps change the page's own elements: a class on `<html>` for a theme, and for a dialog `overflow` or
// `pointer-events` on `<body>` and `aria-hidden` on its children. Left behind, those would freeze the portal.
import { setAttribute } from '../../dom/dom.ts';

/** A class, an inline style or an attribute, such as `class dark`, `style overflow-y` or `attribute inert`. */
type Mark = `${'class' | 'style' | 'attribute'} ${string}`;

export interface MarkChange {
  element: HTMLElement;
  mark: Mark;
  before?: string;
  after?: string;
}

export const BLOCKING_ATTRIBUTES = ['aria-hidden', 'inert'];

/** What the shell itself sets on `<html>`, also in answer to a click in an app. */
const SHELL_PROPERTY = /^(scroll-padding|--portico-)/;

const lastSeen = new WeakMap<Element, Map<Mark, string>>();

function marksOf(element: HTMLElement): Map<Mark, string> {
  const marks = new Map<Mark, string>();
  const isRoot = element === document.documentElement || element === document.body;
  for (const { name, value } of element.attributes) {
    const counts = isRoot
      ? !/^(class|style|data-portico-.*)$/.test(name)
      : BLOCKING_ATTRIBUTES.includes(name);
    if (counts) marks.set(`attribute ${name}`, value);
  }
  if (!isRoot) return marks;
  for (const name of element.classList) marks.set(`class ${name}`, '');
  for (const name of Array.from(element.style)) {
    if (!SHELL_PROPERTY.test(name)) marks.set(`style ${name}`, element.style.getPropertyValue(name));
  }
  return marks;
}

/** How an element's marks have changed since this was last asked. */
export function takeChanges(element: HTMLElement): MarkChange[] {
  const before = lastSeen.get(element) ?? new Map<Mark, string>();
  const after = marksOf(element);
  lastSeen.set(element, after);
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((mark) => ({ element, mark, before: before.get(mark), after: after.get(mark) }))
    .filter((change) => change.before !== change.after);
}

function write({ element, mark }: MarkChange, value: string | undefined): void {
  const [kind, name] = mark.split(' ') as [string, string];
  if (kind === 'class') element.classList.toggle(name, value !== undefined);
  else if (kind === 'style') element.style.setProperty(name, value ?? '');
  else setAttribute(element, name, value);
  takeChanges(element);
}

/** The marks that one app has made, and that nobody has changed since. */
export class PageMarks {
  #changes: MarkChange[] = [];

  /** Call this on every app's marks for every change, and say whether this app made it. */
  note(change: MarkChange, own: boolean): void {
    const earlier = this.#changes.find(
      ({ element, mark }) => element === change.element && mark === change.mark,
    );
    this.#changes = this.#changes.filter((other) => other !== earlier && other.element.isConnected);
    const before = earlier ? earlier.before : change.before;
    // A removal is not recorded. It may be the end of someone's scroll lock, and undoing it would lock the page again.
    if (own && change.after !== undefined && change.after !== before)
      this.#changes.push({ ...change, before });
  }

  get locksPage(): boolean {
    return this.#changes.some(
      ({ mark }) => mark === 'style pointer-events' || mark.startsWith('style overflow'),
    );
  }

  setApplied(applied: boolean): void {
    for (const change of this.#changes) write(change, applied ? change.after : change.before);
  }
}
