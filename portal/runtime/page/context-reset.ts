import type { AppModules } from '../../../modules/app/contract.ts';
import { SCOPE } from '../../../modules/app/scope.ts';
import { OPENING } from '../../../modules/bookmark/opening.ts';
import type { RouteHistory } from '../../../modules/navigation/history.ts';
import { PLACE, type Place } from '../../../modules/navigation/place.ts';
import type { Path } from '../../../modules/navigation/types.ts';
import { within } from '../../../modules/navigation/urls.ts';
import { parameterIn } from './context-parameter.ts';

/** By outlet: where the next mount of an app that routes in memory begins, if not at its start page. */
const nextRoutes = new WeakMap<object, Path>();

/**
 * Gives a function that tells whether the page's route was named together with the context that the app has followed
 * to, as by a link, a saved view or Back. The address then moves before the context. After a choice it moves second.
 */
function watchAddress(
  { app, context }: AppModules,
  history: RouteHistory,
  portalsId: () => string | null,
): () => boolean {
  let seen: string | null = null;
  let namedWith: string | null | undefined;
  const read = (): void => {
    const { url, action } = history.current;
    const id = parameterIn(url.search);
    if (id !== seen) namedWith = id === portalsId() ? undefined : id;
    // The user has followed a link while the app was still on its way to their choice.
    else if (id && action !== 'REPLACE' && context.status === 'resolving') namedWith = id;
    seen = id;
  };
  read();
  // The app's own `state$` is silent while it is hidden.
  const watch = history.changes.subscribe(read);
  SCOPE.get(app)?.env?.signal.addEventListener('abort', () => watch.unsubscribe());
  return () => namedWith === (context.chosenContext?.id ?? null);
}

/**
 * Calls `remount` when an app has followed from one item to another, or to none, after taking it to its start page.
 * `outlet` stands for the place where the app is mounted, and is the same for the next mount.
 */
export function resetOnContextChange(modules: AppModules, outlet: object, remount: () => void): void {
  const { app, context, event, navigation } = modules;
  const scope = SCOPE.get(app);
  const { history, outer, prefix } = PLACE.get(navigation) as Place;
  const chosenId = (): string | null => (scope?.root.context ?? context).chosenContext?.id ?? null;
  const addressAsked = watchAddress(modules, history, chosenId);

  const route = nextRoutes.get(outlet);
  nextRoutes.delete(outlet);
  if (route) void navigation.replace(route);

  function leaveRoute(): void {
    // The address may be another app's by now. A history in memory ends with its app.
    if (!outer || !within(prefix, history.current.url) || addressAsked()) return;
    // A choice that is still on its way up has no history entry yet, and takes the one that is made here.
    const replace = (context.chosenContext?.id ?? null) === chosenId();
    void navigation.navigate('/', { replace, force: true });
  }

  async function reset(): Promise<void> {
    const view = OPENING.get(scope);
    const atView = view?.contextId === chosenId() && (await view.arrived.catch(() => false));
    if (scope?.env?.signal.aborted) return;
    if (!atView) leaveRoute();
    else if (!outer) nextRoutes.set(outlet, navigation.path);
    remount();
  }

  event.addEventListener('onCurrentContextChanged', ({ source, detail: { cause, previous, next } }) => {
    if (source === context && cause === 'follow' && previous && previous.id !== next?.id) void reset();
  });
}
