/** The link that a click would follow in this tab, unless the user or the link asks for something else. */
export function ordinaryLink(event: MouseEvent): Element | undefined {
  if (event.defaultPrevented || event.button || event.ctrlKey || event.metaKey) return undefined;
  if (event.shiftKey || event.altKey) return undefined;
  const link = (event.composedPath() as Partial<HTMLElement>[]).find((node) =>
    node.matches?.('a[href],area[href]'),
  ) as HTMLElement | undefined;
  const elsewhere = '[download],[rel~=external i],[target]:not([target=""],[target=_self i])';
  return link?.matches(elsewhere) || link?.isContentEditable ? undefined : link;
}

/** Does what the browser does for a fragment, also for a target in the link's own shadow root. */
export function revealFragment(link: Element, hash: string): void {
  const root = link.getRootNode() as Partial<Document>;
  let id = hash.slice(1);
  try {
    id = decodeURIComponent(id);
  } catch {
    // A lone "%" is part of the id.
  }
  const target = root.getElementById?.(id);
  target?.scrollIntoView();
  target?.focus({ preventScroll: true });
}
