import type { Subscription } from 'rxjs';
import type { ContextItem, IContextProvider } from '../../../modules/context/index.ts';
import { hasType } from '../../../modules/context/item.ts';
import { INTERNALS } from '../../../modules/context/provider.ts';
import { wayTo } from '../search/ways.ts';

/** With levels, tells of the way to each item that is picked on one of them. It ends with that item. */
export function followPickedWay(
  context: IContextProvider,
  onWay: (way?: ContextItem[]) => void,
): Subscription {
  const levels = context.contextLevels ?? [];
  let lookup: AbortController | undefined;
  const follow = (): void => {
    const picked = context.chosenContext;
    lookup?.abort();
    if (!picked || levels.length === 0 || !hasType(picked, levels)) return onWay();
    const { signal } = (lookup = new AbortController());
    onWay([picked]);
    // The item's own title serves if the way cannot be found, and an outage is reported at its source.
    wayTo(context, picked, signal).then(
      (above) => signal.aborted || onWay([...above, picked]),
      () => {},
    );
  };
  const subscription = context.chosenContext$.subscribe(follow);
  subscription.add(
    INTERNALS.get(context)
      ?.watch?.(({ line }) => line)
      .subscribe(follow),
  );
  subscription.add(() => lookup?.abort());
  return subscription;
}
