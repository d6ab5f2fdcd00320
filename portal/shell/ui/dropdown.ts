import type { ReactiveController, ReactiveControllerHost } from 'lit';

const GAP = 8;
const ROOM_WANTED = 280;

const anchorOf = (popover: Element): HTMLElement => popover.parentElement?.firstElementChild as HTMLElement;

/** Puts a popover below its anchor, or wherever the viewport has room for it. */
function place(popover: HTMLElement, anchor: Element): void {
  const { top, bottom, left, right } = anchor.getBoundingClientRect();
  const { clientWidth } = document.documentElement;
  const width = parseFloat(getComputedStyle(popover).getPropertyValue('--width'));
  const below = innerHeight - bottom;
  const flipped = below < ROOM_WANTED && top > below;
  const start = left + right < clientWidth ? left : right - width;
  Object.assign(popover.style, {
    left: `${Math.max(GAP, Math.min(start, clientWidth - width - GAP))}px`,
    top: flipped ? 'auto' : `${bottom + GAP}px`,
    bottom: flipped ? `${innerHeight - top + GAP}px` : 'auto',
  });
  popover.style.setProperty('--room', `${(flipped ? top : below) - 2 * GAP}px`);
}

/**
 * Keeps a `.dropdown` popover by its parent's first child, and closes it when Tab leaves the two.
 * The browser does the rest: the top layer, Escape, and a click outside.
 */
export class Dropdown implements ReactiveController {
  readonly #host: ReactiveControllerHost;
  readonly #onToggle?: (open: boolean) => void;
  #shown?: { popover: HTMLElement; listeners: AbortController };

  constructor(host: ReactiveControllerHost, onToggle?: (open: boolean) => void) {
    this.#host = host;
    this.#onToggle = onToggle;
    host.addController(this);
  }

  get open(): boolean {
    return !!this.#shown?.popover.isConnected;
  }

  close(): void {
    this.#shown?.popover.hidePopover();
  }

  /** A popover that leaves the page closes without an event. */
  hostDisconnected(): void {
    if (this.#shown) this.#toggle();
  }

  /** The popover's `beforetoggle` listener. */
  handleEvent({ target, newState }: ToggleEvent): void {
    const popover = target as HTMLElement;
    // Browsers mean to give the focus back, but not all of them do inside a shadow root.
    if (newState === 'closed' && popover.matches(':focus-within')) anchorOf(popover).focus();
    this.#toggle(newState === 'open' ? popover : undefined);
  }

  #toggle(popover?: HTMLElement): void {
    this.#shown?.listeners.abort();
    this.#shown = popover && { popover, listeners: this.#attach(popover) };
    this.#onToggle?.(this.open);
    this.#host.requestUpdate();
  }

  #attach(popover: HTMLElement): AbortController {
    const listeners = new AbortController();
    const options = { signal: listeners.signal, capture: true };
    const anchor = anchorOf(popover);
    const follow = (): void => place(popover, anchor);
    // After the key has moved the focus, which is also how slotted content counts as inside.
    const onKeyUp = ({ key }: KeyboardEvent): void => {
      if (key === 'Tab' && !popover.matches(':focus-within') && !anchor.matches(':focus')) this.close();
    };
    // The browser closes the popover. A page's own dialog around it must not take the key for itself as well.
    const keepEscape = (event: KeyboardEvent): void => {
      if (event.key === 'Escape') event.stopPropagation();
    };
    // On a touch screen, a clear layer of the popover's own covers the page.
    const onTap = ({ target, offsetX, offsetY }: MouseEvent): void => {
      const isInside =
        Math.min(offsetX, offsetY, popover.offsetWidth - offsetX, popover.offsetHeight - offsetY) >= 0;
      if (target === popover && !isInside) this.close();
    };
    // The page hears of no click in an iframe, only that the focus has gone there.
    const onBlur = (): void => void setTimeout(() => document.hasFocus() && this.close());
    follow();
    addEventListener('blur', onBlur, { signal: listeners.signal });
    popover.addEventListener('click', onTap, options);
    popover.parentElement?.addEventListener('keydown', keepEscape, { signal: listeners.signal });
    addEventListener('resize', follow, options);
    addEventListener('scroll', follow, options);
    addEventListener('keyup', onKeyUp, options);
    return listeners;
  }
}
