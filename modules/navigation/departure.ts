import { Subscription } from 'rxjs';
import { withParameter } from '../support/with-parameter.ts';
import { closest, type Place, type Reason } from './place.ts';

/** Calls back once, when an instance has made the move that its guards were asked about. */
export function onDeparture(place: Place, reason: Reason, callback: () => void): Subscription {
  const { history } = place;
  const watch = new Subscription();
  const check = (hasLeft: boolean): void => {
    if (!hasLeft) return;
    watch.unsubscribe();
    callback();
  };

  // Back may change nothing but the context, so the item counts for either reason.
  const context = closest(place, ({ hasContext }) => hasContext)?.context;
  const id = context?.currentContext?.id;
  watch.add(context?.currentContext$.subscribe((item) => check(item?.id !== id)));
  if (reason === 'context') return watch;

  const ownQuery = ({ search }: URL): string =>
    Object.keys(history.carried).reduce((rest, name) => withParameter(rest, name, null), search);
  let from = history.current.url;
  watch.add(
    history.changes.subscribe((reopened) => {
      const { url, action } = history.current;
      // An app that keeps its filters in the query is not leaving.
      check(
        reopened ||
          url.pathname !== from.pathname ||
          (action !== 'REPLACE' && ownQuery(url) !== ownQuery(from)),
      );
      from = url;
    }),
  );
  return watch;
}
