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

const postponed = new WeakSet<Event>();

/** Whether an instance further in is letting the page's listeners have the click first. */
export function isPostponed(event: Event): boolean {
  return postponed.has(event);
}

/** Runs `then` after the last listener of an event that is under way, which is when a browser would act on it. */
export function afterListeners(event: Event, then: () => void): void {
  const path = event.composedPath();
  const life = new AbortController();
  const afterOthers = (heard: Event): void => {
    if (heard !== event || !(event.cancelBubble || event.currentTarget === path.at(-1))) return;
    life.abort();
    then();
  };
  for (const target of path) target.addEventListener(event.type, afterOthers, { signal: life.signal });
  // A listener may stop the event before any of these hears it.
  setTimeout(() => life.abort());
}

/** Lets the page's listeners have a click before `follow` does. */
export function postpone(event: Event, follow: () => void): void {
  postponed.add(event);
  afterListeners(event, follow);
}

/** The id that a fragment names. */
export function fragmentId(hash: string): string {
  try {
    return decodeURIComponent(hash.slice(1));
  } catch {
    // A lone "%" is part of the id.
    return hash.slice(1);
  }
}

/** Whether a browser would follow `url` without leaving `page`. An empty fragment counts too. */
export function isFragmentOf(page: URL, url: URL): boolean {
  return url.href.startsWith(`${page.href.replace(/#.*/, '')}#`);
}

/** Does what the browser does for a fragment, also for a target in the link's own shadow root. */
export function revealFragment(link: Element, hash: string): void {
  const target = (link.getRootNode() as Partial<Document>).getElementById?.(fragmentId(hash));
  target?.scrollIntoView();
  target?.focus({ preventScroll: true });
}
