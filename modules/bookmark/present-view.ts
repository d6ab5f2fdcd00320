import type { AppModules, AppScope } from '../app/contract.ts';
import { isThenable } from '../support/async.ts';
import { slot } from '../support/copies.ts';
import { isRecord } from '../support/is-record.ts';
import type { Tenure } from '../support/tenure.ts';
import { withParameter } from '../support/with-parameter.ts';
import { asStored, type Fields } from '../user-data/format.ts';
import { LINK_PARAMETER, REVISION_PARAMETER } from './link.ts';
import type { Bookmark, BookmarkPayloadGenerator } from './types.ts';

/** The app, or the portal, whose view is saved or restored. */
export interface Viewer extends Pick<AppModules, 'navigation'>, Partial<Pick<AppModules, 'context'>> {
  root: AppScope['root'];
  tenure: Tenure;
}

/** The part of a navigation provider's place that guards listen to. */
const PLACE = /* @__PURE__ */ slot<{ history: { changes: { next(reopened: true): void } } }>('navigation', 1);

/** On an app's scope, where the shell's copy of the package finds them. */
const GENERATORS = /* @__PURE__ */ slot<Set<BookmarkPayloadGenerator>>('bookmark.generators', 1);

export function generatorsOf(scope: AppScope): Set<BookmarkPayloadGenerator> {
  const generators = GENERATORS.get(scope) ?? new Set();
  GENERATORS.set(scope, generators);
  return generators;
}

/** Runs the generators at once, as far as they allow, since the app's state may change in any wait. */
export async function generatePayload(
  generators: readonly BookmarkPayloadGenerator[],
  given: unknown,
  previous: unknown,
): Promise<unknown> {
  let payload = structuredClone(given);
  for (const generate of generators) {
    const draft = isRecord(payload) ? payload : {};
    const result = generate(draft, structuredClone(previous ?? undefined) as Fields | undefined);
    const added = isThenable(result) ? await result : result;
    payload = asStored(
      isRecord(added) ? { ...draft, ...added } : (added ?? draft),
      "The saved view's payload",
    );
  }
  // An update leaves out what is `undefined`.
  return payload ?? null;
}

/** Whether the app shows an item that it did not get from the portal. */
function isApart({ root, context }: Viewer): boolean {
  const differs = context?.chosenContext?.id !== root.context.chosenContext?.id;
  return context?.status === 'local' || (context?.status === 'synced' && differs);
}

function contextOf(viewer: Viewer): Bookmark['context'] {
  const { root, context, tenure } = viewer;
  const isLocal = !tenure.ended && isApart(viewer);
  // What the user picked, as a link has it, from which each app resolves its own. The portal may be another account's by now.
  const picked = (tenure.ended ? context : root.context)?.chosenContext;
  const item = isLocal ? context?.currentContext : picked;
  return item
    ? { id: item.id, name: item.title, type: item.type.id, ...(isLocal && { isLocal }) }
    : undefined;
}

/** A query without the name of any view. */
export function withoutLink(search: string): string {
  return withParameter(withParameter(search, LINK_PARAMETER, null), REVISION_PARAMETER, null);
}

/** Where the app is, as the fields of a saved view. `null` stands for none, so that an update clears. */
export function placeOf(viewer: Viewer): Fields {
  const { pathname, search, hash } = viewer.navigation.path;
  return { path: pathname + withoutLink(search) + hash, context: contextOf(viewer) ?? null };
}

/** Has the guards that were asked drop their edits. They wait for a move, and the view may be where the app was. */
export function discardEdits(navigation: AppModules['navigation']): void {
  PLACE.get(navigation)?.history.changes.next(true);
}

/** Gives `false` if a listener, or a later choice, has kept the context from changing. */
async function isTaken(change: Promise<unknown>): Promise<boolean> {
  try {
    await change;
    return true;
  } catch (error) {
    const { reason } = error as { reason?: string };
    if (reason === 'vetoed' || reason === 'superseded') return false;
    throw error;
  }
}

/** What a change of the portal's context leaves undone: an app takes its local item, or gives up the one that it has. */
export async function restoreOwnContext(own: AppModules['context'], { context }: Bookmark): Promise<boolean> {
  if (!context || (context.isLocal && context.id === own.currentContext?.id && own.status !== 'resolving'))
    return true;
  if (context.isLocal) return isTaken(own.setCurrentContextByIdAsync(context.id, { confirmed: true }));
  return own.status !== 'local' || isTaken(own.followParentAsync({ confirmed: true }));
}

/** Takes an app to a view's context and route. Gives `false` if a guard or a listener kept it where it was. */
export async function restoreView(viewer: Viewer, view: Bookmark): Promise<boolean> {
  const { root, navigation, context: own, tenure } = viewer;
  const { context, path } = view;
  if (tenure.ended || !(await navigation.confirmLeave()) || tenure.ended) return false;
  const from = navigation.createHref();
  if (context && !(own && context.isLocal) && context.id !== root.context.chosenContext?.id) {
    const change = root.context.setCurrentContextByIdAsync(context.id, { resolve: true, confirmed: true });
    if (!(await isTaken(change))) return false;
  } else if (own && !(await restoreOwnContext(own, view))) {
    return false;
  }
  // In the shell, the change of context has made a history entry, and one is enough.
  const now = navigation.createHref();
  const arrived = await navigation.navigate(path, {
    force: true,
    replace: now !== from || now === navigation.createHref(path),
  });
  if (arrived) discardEdits(navigation);
  return arrived;
}
