import { useCallback, useContext, useSyncExternalStore } from 'react';
import { getPortalTheme, type PortalTheme, watchPortalTheme } from '../../../modules/app/theme.ts';
import { AppContext } from './app-context.ts';

/**
 * The theme around the app, for a library that has a theme switch of its own. With `makeComponent`, pass the
 * element of the render function. Outside Portico, it is the page's theme.
 *
 * @example
 * <MantineProvider forceColorScheme={usePortalTheme()}>…</MantineProvider>
 */
export function usePortalTheme(element?: Element): PortalTheme {
  const app = useContext(AppContext);
  const root = element ?? app?.root ?? document.documentElement;
  const subscribe = useCallback((onChange: () => void) => watchPortalTheme(root, onChange), [root]);
  return useSyncExternalStore(subscribe, () => getPortalTheme(root));
}
