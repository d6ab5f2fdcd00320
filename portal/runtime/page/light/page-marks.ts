// Apps change the page's own elements: `<html>` for a theme, the icon, and for a dialog `overflow` on `<body>` and
// `aria-hidden` on its children. Each such mark is in force only while an app that may have made it shows.
import { setAttribute } from '../../dom/dom.ts';
import type { Mutation } from '../../load/entry-evaluation.ts';
import { type Mounts, showingIn } from './light-app.ts';

export const ICON = 'link[rel~=icon]';
export const LOCK = /^(pointer-events|overflow-[xy]|aria-hidden|inert)$/;
/** Stands for an attribute in the mark of an icon that is in the page. */
const PRESENCE = '';
/** What the shell itself sets on `<html>`, also in answer to a click in an app. */
const SHELL_PROPERTY = /^(scroll-padding|--portico-)/;

/** An attribute, or one `part` of `class` or `style`. */
interface Mark {
  element: HTMLElement;
  attribute: string;
  part: string;
}

export interface MarkChange extends Mark {
  before?: string;
  after?: string;
}

interface ClaimedMark extends Mark {
  /** The value that the page itself has given it. */
  own?: string;
  claims: { value?: string; suspects: Mounts[] }[];
}

let marks: ClaimedMark[] = [];

function partsOf(attribute: string, value: string | null): Map<string, string> {
  if (value === null || attribute.startsWith('data-portico-')) return new Map();
  if (attribute === 'class') return new Map(value.match(/\S+/g)?.map((name) => [name, '']));
  if (attribute !== 'style') return new Map([['', value]]);
  const { style } = document.createElement('div');
  style.cssText = value;
  const names = Array.from(style).filter((name) => !SHELL_PROPERTY.test(name));
  return new Map(names.map((name) => [name, style.getPropertyValue(name)]));
}

function changesOf([record, value]: Mutation): MarkChange[] {
  const { target, attributeName: attribute, oldValue, addedNodes, removedNodes } = record;
  if (attribute === null) {
    const nodes = target === document.head ? ([...addedNodes, ...removedNodes] as HTMLElement[]) : [];
    const icons = nodes.filter((node) => node.matches?.(ICON));
    const mark = { attribute: PRESENCE, part: '' };
    return icons.map((element) => ({ ...mark, element, [element.isConnected ? 'after' : 'before']: '' }));
  }
  const element = target as HTMLElement;
  if (document.head.contains(element) && !element.matches(ICON)) return [];
  const [before, after] = [partsOf(attribute, oldValue), partsOf(attribute, value)];
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((part) => ({ element, attribute, part, before: before.get(part), after: after.get(part) }))
    .filter((change) => change.before !== change.after || !change.part);
}

/** What one run of code has changed. Only the first record of an attribute has the value from before it. */
export function changesIn(mutations: Mutation[]): MarkChange[] {
  const seen: MutationRecord[] = [];
  const isFirst = ([record]: Mutation): boolean => {
    const { target, attributeName } = record;
    if (seen.some((other) => other.target === target && other.attributeName === attributeName)) return false;
    return !attributeName || seen.push(record) > 0;
  };
  return mutations.filter(isFirst).flatMap(changesOf);
}

export function readMark({ element, attribute, part }: Mark): string | undefined {
  if (attribute === PRESENCE) return element.isConnected ? '' : undefined;
  return partsOf(attribute, element.getAttribute(attribute)).get(part);
}

function writeMark({ element, attribute, part }: Mark, value: string | undefined): void {
  if (attribute === PRESENCE) return value === undefined ? element.remove() : document.head.append(element);
  if (attribute === 'class') element.classList.toggle(part, value !== undefined);
  else if (attribute === 'style') element.style.setProperty(part, value ?? '');
  else setAttribute(element, attribute, value);
  if (part && !element.getAttribute(attribute)) element.removeAttribute(attribute);
}

/** Notes a change that one of `suspects` has made. With none, it is the page's. */
export function noteMark({ before, after, ...place }: MarkChange, suspects: Mounts[]): void {
  const isSame = ({ element, attribute, part }: Mark): boolean =>
    element === place.element && attribute === place.attribute && part === place.part;
  const mark = marks.find(isSame) ?? { ...place, own: before, claims: [] };
  // A removal from the body may be the end of the page's own scroll lock, and undoing it would lock the page again.
  const isPages = suspects.length === 0 || (after === undefined && document.body.contains(place.element));
  const isOverruled = (others: Mounts[]): boolean =>
    others.some((mounts) => suspects.includes(mounts)) || (isPages && !!showingIn(others));
  mark.claims = mark.claims.filter((claim) => !isOverruled(claim.suspects));
  if (isPages) mark.own = after;
  else mark.claims.push({ value: after, suspects });
  marks = marks.filter((other) => other !== mark).concat(mark.claims.length > 0 ? mark : []);
}

/** Gives each mark the latest value from an app that shows, or else the page's. */
export function applyMarks(): void {
  for (const mark of marks) {
    mark.claims = mark.claims.filter(({ suspects }) => suspects.some(({ size }) => size > 0));
    const { value } = mark.claims.findLast(({ suspects }) => showingIn(suspects)) ?? { value: mark.own };
    if (value !== readMark(mark)) writeMark(mark, value);
  }
  marks = marks.filter(({ claims }) => claims.length > 0);
}

/** An app's claims on the marks with which a dialog stops the page around it. */
export function locksOf(mounts: Mounts): ClaimedMark['claims'] {
  const locks = marks.filter(({ attribute, part }) => LOCK.test(part || attribute));
  return locks.flatMap(({ claims }) => claims.filter(({ suspects }) => suspects.includes(mounts)));
}
