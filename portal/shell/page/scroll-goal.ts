import { ContentWatch } from './content-watch.ts';

/** Where the page should be: at a position, or at the element that a fragment names. */
export type ScrollGoal = { left: number; top: number } | { id: string };

/** How long content may take to arrive. */
const PATIENCE_MS = 10_000;
const USER_INPUT = ['wheel', 'touchstart', 'pointerdown', 'keydown'];

/**
 * Holds the page at a goal while its content arrives. Having been there once is not enough, as the content of that
 * moment may be the last route's. It gives way as soon as the user or the app scrolls.
 */
export class ScrollPursuit {
  readonly goal: ScrollGoal;
  readonly #clearance: () => number;
  readonly #life = new AbortController();
  /** Counts from the first frame, which a tab in the background gets only when it is shown. */
  #deadline?: ReturnType<typeof setTimeout>;
  readonly #content: ContentWatch;
  #isFrameDue = false;
  /** The page's height when all of it was last searched. */
  #searchedAt?: number;
  #target?: Element;
  /** Where in the viewport the target was put. */
  #targetTop?: number;
  /** How the last frame left the page. */
  #left?: { top: number; height: number };

  constructor(goal: ScrollGoal, clearance: () => number) {
    this.goal = goal;
    this.#clearance = clearance;
    const options = { signal: this.#life.signal, capture: true, passive: true };
    for (const type of USER_INPUT) addEventListener(type, () => this.stop(), options);
    addEventListener('scroll', this.#onChange, { signal: this.#life.signal });
    this.#content = new ContentWatch('id' in goal ? goal.id : undefined, this.#onChange, this.#life.signal);
    this.#onChange();
  }

  get active(): boolean {
    if (this.#overruled()) this.stop();
    return !this.#life.signal.aborted;
  }

  stop(): void {
    this.#life.abort();
    clearTimeout(this.#deadline);
    this.#target = undefined;
  }

  /** A change of height moves the page too, so only a move without one is somebody's wish. */
  #overruled(): boolean {
    if (!this.#left || this.#left.top === scrollY) return false;
    if (this.#left.height !== document.documentElement.scrollHeight) return false;
    // A router that scrolls to the same target knows nothing of the header, and puts the target under it.
    return !this.#target || Math.abs(this.#target.getBoundingClientRect().top) > 1;
  }

  #reveal(): void {
    if (!this.#target?.isConnected) this.#target = this.#content.target;
    const target = this.#target;
    if (!target) return;
    const top = (): number => target.getBoundingClientRect().top;
    const grown = this.#left?.height !== document.documentElement.scrollHeight;
    if (top() === this.#targetTop && !grown) return;
    target.scrollIntoView({ behavior: 'instant' });
    scrollBy({ top: Math.min(0, top() - this.#clearance()), behavior: 'instant' });
    this.#targetTop = top();
  }

  readonly #onChange = (): void => {
    if (!this.#isFrameDue) requestAnimationFrame(() => this.#onFrame());
    this.#isFrameDue = true;
  };

  #onFrame(): void {
    this.#isFrameDue = false;
    if (!this.active) return;
    this.#deadline ??= setTimeout(() => this.stop(), PATIENCE_MS);
    const { goal } = this;
    const height = document.documentElement.scrollHeight;
    // No observer tells of a shadow root that an element gets later, but its content makes the page grow.
    if (!this.#left && height !== this.#searchedAt) this.#content.search(document.body);
    this.#searchedAt = height;
    if ('id' in goal) this.#reveal();
    else scrollTo({ ...goal, behavior: 'instant' });
    // Until the target is there, a router's own scroll to the top is no reason to give up.
    const waiting = 'id' in goal && !this.#target;
    this.#left = waiting ? undefined : { top: scrollY, height };
  }
}
