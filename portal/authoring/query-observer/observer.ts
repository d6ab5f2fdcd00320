import { onPageAccount, pageTenure } from '../../../modules/support/tenure.ts';
import { setOccasions } from './occasions.ts';
import type { Follow, Follower, ObservedState, RefetchOptions } from './types.ts';

/**
 * Keeps a view up to date with one key of a query or a model. The controller and the hooks are built on it, and
 * start a new one when the key or the account changes.
 */
export class QueryObserver<TState extends ObservedState<unknown>> {
  readonly #follower: Follower;
  readonly #withdraw: () => void;
  #state?: TState;
  #phase: 'following' | 'paused' | 'stopped' = 'following';
  readonly #revalidate = (): void => {
    if (!this.#state?.isFetching) this.#follower.revalidate();
  };

  /** `isFirstLoad` holds until the key first has data or an error. Only until then may previous data stand in. */
  constructor(follow: Follow<TState>, onChange: (state: TState, isFirstLoad: boolean) => void) {
    let isFirstLoad = true;
    this.#follower = follow((state) => {
      this.#state = state;
      isFirstLoad &&= state.status === 'loading';
      onChange(state, isFirstLoad);
    });
    const tenure = pageTenure();
    // What has failed with nobody signed in may have lacked nothing but a token.
    this.#withdraw = onPageAccount(() => {
      if (tenure === pageTenure() && this.#state?.status === 'error') this.#revalidate();
    });
  }

  /** Sets the occasions on which stale data is fetched again, in place of any earlier ones. */
  refetchOn(options?: RefetchOptions): void {
    if (this.#phase !== 'stopped') setOccasions(this.#revalidate, options);
  }

  refresh(): void {
    this.#follower.refresh();
  }

  /** For a view that has left the page, and may be put back at once. */
  pause(): void {
    this.#phase = 'paused';
    this.#follower.pause();
  }

  resume(): void {
    if (this.#phase !== 'paused') return;
    this.#phase = 'following';
    this.#follower.resume();
  }

  stop(): void {
    this.#phase = 'stopped';
    this.#withdraw();
    setOccasions(this.#revalidate);
    this.#follower.stop();
  }
}
