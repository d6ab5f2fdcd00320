import type { Subscription } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';

/** Missing outside an app, and from modules that a test has made. */
type Context = AppModules['context'] | undefined;

/** The id of the item that an app is on. It has none while the app is on its way to another, or cannot follow. */
export function contextIdOf(context: Context): string | undefined {
  const isFollowing = context?.status !== 'resolving' && context?.status !== 'incompatible';
  return isFollowing ? context?.currentContext?.id : undefined;
}

/** Observers share one subscription to each context, since RxJS looks through all of those each time that one ends. */
const watches = new WeakMap<object, { callbacks: Set<() => void>; subscription: Subscription }>();

/** Calls back whenever `contextIdOf` may give another answer. Returns a function that stops this. */
export function watchContext(context: Context, onChange: () => void): () => void {
  if (!context) return () => {};
  let watch = watches.get(context);
  if (!watch) {
    const callbacks = new Set<() => void>();
    const tell = (): void => callbacks.forEach((callback) => callback());
    const subscription = context.currentContext$.subscribe(tell);
    subscription.add(context.status$.subscribe(tell));
    watch = { callbacks, subscription };
    watches.set(context, watch);
  }
  const { callbacks, subscription } = watch;
  callbacks.add(onChange);
  return () => {
    if (!callbacks.delete(onChange) || callbacks.size) return;
    watches.delete(context);
    subscription.unsubscribe();
  };
}
