// Browsers take what is under a sticky header for visible. A lasting `scroll-padding-top` would mend that, but
// then the header's own controls count as hidden, and the page jumps whenever one of them gets the focus.

/** Room between the header and whatever has been scrolled to. */
const GAP = 16;

/** How far down the viewport the content is clear of the portal's header. */
export function clearanceOf(portal: Element): number {
  const header = portal.shadowRoot?.querySelector('header');
  return header && getComputedStyle(header).position === 'sticky' ? header.offsetHeight + GAP : 0;
}

/** For a click in the content: what it scrolls into view, as an anchor or in code, stops short of the header. */
export function padBriefly(portal: Element): void {
  const { style } = document.documentElement;
  if (style.scrollPaddingTop) return;
  style.scrollPaddingTop = `${clearanceOf(portal)}px`;
  requestAnimationFrame(() => style.removeProperty('scroll-padding-top'));
}

/** For `keyup` in the content: scrolls what Tab has reached out from under the header. */
export function revealFocused(portal: Element, event: KeyboardEvent): void {
  if (event.key !== 'Tab') return;
  const path = event.composedPath() as Partial<Element>[];
  const [focused] = path as [Element];
  if (path.some((node) => node.matches?.('dialog, [popover]'))) return;
  const { top, bottom } = focused.getBoundingClientRect();
  const covered = clearanceOf(portal) - GAP;
  if (top < covered && bottom > 0 && bottom < 2 * covered) scrollBy(0, top - covered - GAP);
}
