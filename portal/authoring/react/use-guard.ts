import { useEffect, useRef } from 'react';
import type { NavigationGuard } from '../../../modules/navigation/types.ts';
import { useAppModules } from './app-context.ts';

/**
 * Protects a component's unsaved edits from links, Back, a change of context and the closing of the tab.
 *
 * @example
 * const [draft, setDraft] = useState('');
 * useGuard({ isDirty: () => draft !== '', onDiscard: () => setDraft('') });
 */
export function useGuard(guard: NavigationGuard): void {
  const { navigation } = useAppModules();
  const latest = useRef(guard);
  useEffect(() => void (latest.current = guard));
  const hasDialog = !!guard.confirm;

  // The user's answer belongs to one guard, so that guard must outlast the renders between the answer and the change.
  useEffect(() => {
    const confirm: NavigationGuard['confirm'] = (...args) => latest.current.confirm?.(...args) ?? false;
    return navigation.addGuard({
      isDirty: () => latest.current.isDirty(),
      onDiscard: (reason) => latest.current.onDiscard?.(reason),
      ...(hasDialog && { confirm }),
    });
  }, [navigation, hasDialog]);
}
