/** The link that a click would follow in this tab, unless the user or the link asks for something else. */
export function ordinaryLink(event: MouseEvent): Element | undefined {
  if (event.defaultPrevented || event.button || event.ctrlKey || event.metaKey) return undefined;
  if (event.shiftKey || event.altKey) return undefined;
  const link = (event.composedPath() as Partial<HTMLElement>[]).find((node) =>
    node.matches?.('a[href],area[href]'),
  ) as HTMLElement | undefined;
  if (!link || link.isContentEditable || link.hasAttribute('download')) return undefined;
  // Not one selector, since the DOMs that apps are tested in cannot all parse it.
  const elsewhere =
    /(^|\s)external(\s|$)/i.test(link.getAttribute('rel') ?? '') ||
    !/^(_self)?$/i.test(link.getAttribute('target') ?? '');
  return elsewhere ? undefined : link;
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
