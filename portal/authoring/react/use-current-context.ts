import { useCallback, useSyncExternalStore } from 'react';
import type { ContextItem, ContextStatus } from '../../../modules/context/index.ts';
import { useAppModules } from './app-context.ts';

export interface CurrentContext {
  /** Empty while the app is resolving or cannot follow, so that old data never passes for the new context's. */
  currentContext: ContextItem | null | undefined;
  status: ContextStatus;
  /** Takes an item or its id. Nothing, or `null`, clears. Rejects with a `ContextChangeError`. */
  setCurrentContext: (item?: ContextItem | string | null) => Promise<ContextItem | null>;
}

/** The app's current context. */
export function useModuleCurrentContext(): CurrentContext {
  const { context } = useAppModules();
  const subscribe = useCallback(
    (onChange: () => void) => {
      const subscription = context.currentContext$.subscribe(onChange);
      subscription.add(context.status$.subscribe(onChange));
      return () => subscription.unsubscribe();
    },
    [context],
  );
  const status = useSyncExternalStore(subscribe, () => context.status);
  const current = useSyncExternalStore(subscribe, () => context.currentContext);
  const setCurrentContext = useCallback<CurrentContext['setCurrentContext']>(
    (item) =>
      typeof item === 'string'
        ? context.setCurrentContextByIdAsync(item)
        : context.setCurrentContextAsync(item ?? null),
    [context],
  );
  const following = status !== 'resolving' && status !== 'incompatible';
  return { currentContext: following ? current : undefined, status, setCurrentContext };
}
