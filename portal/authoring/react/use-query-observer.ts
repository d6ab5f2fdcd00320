import { useCallback, useContext, useEffect, useMemo, useState, useSyncExternalStore } from 'react';
import { LONGEST_TIMER_MS } from '../../../modules/support/retry.ts';
import { onPageAccount, pageTenure } from '../../../modules/support/tenure.ts';
import { contextIdOf, watchContext } from '../query-observer/context-watch.ts';
import { QueryObserver } from '../query-observer/observer.ts';
import type { Follow, ObservedState, ObserverOptions } from '../query-observer/types.ts';
import { AppContext } from './app-context.ts';

interface Observed<TState> {
  /** The present key's. It is missing until its observer has started, which is after `delay` if there is one. */
  state?: TState;
  /** With `keepPrevious`, the state of an earlier key whose data is to be shown for now. */
  previous?: TState;
}

/**
 * Follows a source's key. The state of an earlier key or account never passes for the present one's, not even in
 * the render before the effect runs again.
 */
export function useQueryObserver<TState extends ObservedState<unknown>>(
  source: unknown,
  key: string,
  follow: Follow<TState> | undefined,
  { delay, keepPrevious, refetchOnFocus, refetchOnReconnect }: ObserverOptions & { delay?: number } = {},
): Observed<TState> {
  const tenure = useSyncExternalStore(onPageAccount, pageTenure, pageTenure);
  const contextId = useContextId(keepPrevious);
  // Each of these objects stands for one stretch of time in which its dependencies have stayed the same.
  const target = useMemo(() => ({}), [source, tenure, key]);
  const scope = useMemo(() => ({}), [source, tenure, contextId, !follow]);
  const [last, setLast] = useState<{ target: object; state: TState }>();
  const [kept, setKept] = useState<{ target: object; scope: object; state: TState }>();
  const [started, setStarted] = useState<QueryObserver<TState>>();
  useEffect(() => {
    if (!follow) return undefined;
    let observer: QueryObserver<TState> | undefined;
    const start = (): void => {
      if (tenure !== pageTenure()) return;
      observer = new QueryObserver(follow, (state, isFirstLoad) => {
        setLast({ target, state });
        if (!isFirstLoad) setKept({ target, scope, state });
      });
      setStarted(observer);
    };
    const timer = delay === undefined ? undefined : setTimeout(start, Math.min(delay, LONGEST_TIMER_MS));
    if (delay === undefined) start();
    const stop = (): void => {
      clearTimeout(timer);
      observer?.stop();
    };
    // React may run the clean-up much later, and until then a model would load this key for the next account.
    const leaveTenure = onPageAccount(() => tenure === pageTenure() || stop());
    return () => {
      leaveTenure();
      stop();
      setLast(undefined);
    };
  }, [target]);
  // This is an effect of its own, so that changing the options does not drop the data.
  useEffect(
    () => started?.refetchOn({ refetchOnFocus, refetchOnReconnect }),
    [started, refetchOnFocus, refetchOnReconnect],
  );
  const isKept =
    keepPrevious && kept?.scope === scope && kept.target !== target && kept.state.value !== undefined;
  return {
    state: last?.target === target ? last.state : undefined,
    previous: isKept ? kept.state : undefined,
  };
}

/** The hooks also work outside an app, where there is no context. */
function useContextId(isWanted?: boolean): string | undefined {
  const modules = useContext(AppContext)?.modules;
  const context = isWanted ? modules?.context : undefined;
  const subscribe = useCallback((onChange: () => void) => watchContext(context, onChange), [context]);
  const read = (): string | undefined => contextIdOf(context);
  return useSyncExternalStore(subscribe, read, read);
}
