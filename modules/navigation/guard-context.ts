import type { IContextProvider } from '../context/provider.ts';
import type { IEventModuleProvider } from '../event/provider.ts';
import type { NavigationProvider } from './provider.ts';

/**
 * Has the guards asked about each choice of context that passes through one instance. A choice may be
 * stopped at any level, so each level asks for its own subtree, and the event keeps a question from repeating.
 */
export function guardContext(
  navigation: NavigationProvider,
  events: IEventModuleProvider,
  own: IContextProvider,
): void {
  /** The latest choice from below. Weak, as it must not keep an unmounted app alive. */
  let offer: { from: WeakRef<IContextProvider>; id?: string } | undefined;

  events.addEventListener('onCurrentContextChanged', ({ source, detail }) => {
    offer = source && source !== own ? { from: new WeakRef(source), id: detail.next?.id } : undefined;
  });

  events.addEventListener('onCurrentContextChange', (event) => {
    const { bubbles, source, detail } = event;
    // An instance that follows its parent, or takes over its child's choice, adds nothing to what was agreed.
    const child = offer?.from.deref();
    const takingOver =
      source === own && child?.status === 'local' && !child.error && child.currentContext?.id === offer?.id;
    const chosen = source?.status === 'synced' ? source.chosenContext : undefined;
    const renamed = chosen?.id === detail.context?.id && chosen?.title !== detail.context?.title;
    if (!bubbles || !event.cancelable || detail.confirmed || takingOver || renamed) return undefined;
    const permission = navigation.mayChangeContext(event);
    return permission === true || permission.then((allowed) => allowed || event.preventDefault());
  });
}
