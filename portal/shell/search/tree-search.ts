import { Observable } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import type { ContextItem, IContextProvider } from '../../../modules/context/index.ts';
import { hasType, isItem } from '../../../modules/context/item.ts';
import { OWN_SEARCH, type OwnSearch } from '../../../modules/context/own-search.ts';
import { INTERNALS } from '../../../modules/context/provider.ts';
import { PLACE } from '../../../modules/navigation/place.ts';
import { mapped } from '../../../modules/support/async.ts';
import { instancesIn } from '../../runtime/load/app-files.ts';

/** Of each search. */
export const MAX_RESULTS = 50;
/** After this, the portal's matches show without the apps', which join them when they come. */
const WAIT_FOR_APPS_MS = 1500;

export interface Match {
  item: ContextItem;
  /** The provider to choose it through. */
  context: IContextProvider;
}

export interface SearchOutcome {
  matches: Match[];
  /** Of the searches that failed, the earliest first. The matches of the others still serve. */
  errors: unknown[];
  /** How many matches were left out, where that is known. */
  more?: number;
}

interface Searcher {
  context: IContextProvider;
  own: OwnSearch;
  /** It has the page: it routes in the portal's history, as no widget does. */
  isOpen: boolean;
}

/** The apps that show, share the portal's context and have rules of their own, at any depth. The open one is first. */
function searchersIn(modules: AppModules): Searcher[] {
  const portal = INTERNALS.get(modules.context)?.node;
  const searchers = (modules.app ? instancesIn(modules) : []).flatMap(({ state, parent, modules: app }) => {
    const [own, node] = [OWN_SEARCH.get(app?.context), INTERNALS.get(app?.context)?.node];
    const shows = state === 'ready' && node?.parent?.lineage.some((peer) => peer === portal) && !node.hidden;
    if (!app || !own || !shows) return [];
    return { context: app.context, own, isOpen: parent === modules && !!PLACE.get(app.navigation)?.outer };
  });
  return searchers.sort((a, b) => Number(b.isOpen) - Number(a.isOpen));
}

/** Never fails. A client of a team's own may list anything, and what is no item is skipped. */
export function outcomeOf(
  items$: Observable<ContextItem[]>,
  toMatches: (item: ContextItem) => Match | [],
): Observable<SearchOutcome> {
  const matches$ = mapped(items$, (items) => items.filter(isItem).flatMap(toMatches));
  return new Observable((subscriber) => {
    const end = (matches: Match[], errors: unknown[] = []): void => {
      subscriber.next({
        matches: matches.slice(0, MAX_RESULTS),
        errors,
        more: Math.max(0, matches.length - MAX_RESULTS),
      });
      subscriber.complete();
    };
    return matches$.subscribe({
      next: end,
      error: (error: unknown) => end([], [error]),
      // The stream of an app that has ended meanwhile completes with no answer.
      complete: () => end([]),
    });
  });
}

/** The first search is the portal's. Written out, since `combineLatest` and `timer` would bring RxJS's schedulers. */
function joined(searches: Observable<SearchOutcome>[]): Observable<SearchOutcome> {
  return new Observable((subscriber) => {
    const found: SearchOutcome[] = [];
    const errors: unknown[] = [];
    let awaited = searches.length;
    let appsAreLate = false;
    const show = (): void => {
      if (!found[0] || (awaited > 0 && !appsAreLate)) return;
      const more = found.reduce((sum, outcome) => sum + (outcome.more ?? 0), 0);
      subscriber.next({ matches: found.flatMap(({ matches }) => matches), errors: [...errors], more });
      if (awaited === 0) subscriber.complete();
    };
    const timer = setTimeout(() => {
      appsAreLate = true;
      show();
    }, WAIT_FOR_APPS_MS);
    subscriber.add(() => clearTimeout(timer));
    for (const [index, search] of searches.entries()) {
      const note = (outcome: SearchOutcome): void => {
        found[index] = outcome;
        errors.push(...outcome.errors);
        awaited--;
        show();
      };
      subscriber.add(search.subscribe(note));
    }
  });
}

const includes = (types: readonly string[], type: string): boolean =>
  types.some((other) => other.toLowerCase() === type.toLowerCase());

/** The portal's types and its levels. An empty list stands for every type. */
export function offeredTypes({ contextTypes, contextLevels = [] }: IContextProvider): string[] {
  if (contextTypes.length === 0) return [];
  return [...contextLevels, ...contextTypes.filter((type) => !includes(contextLevels, type))];
}

/**
 * Searches the portal's types and levels, and the further types of each app that shows. If the open app has types,
 * a filter or a client of its own, it answers for all the items that it accepts. Until something is typed, only the
 * top level is listed.
 */
export function searchContexts(modules: AppModules, text: string): Observable<SearchOutcome> {
  const portal = modules.context;
  const levels = portal.contextLevels ?? [];
  const unlisted = text ? [] : levels.slice(1);
  const isListed = (type: string): boolean => !includes(unlisted, type);
  const offered = offeredTypes(portal);
  const types = (text || offered.length > 0 ? offered : levels).filter(isListed);

  const covered = [...offered];
  const apps = searchersIn(modules).filter(({ context: { contextTypes }, isOpen }) => {
    const listed = contextTypes.filter(isListed);
    const addsTypes = offered.length > 0 && listed.some((type) => !includes(covered, type));
    covered.push(...listed);
    return isOpen ? listed.length > 0 || contextTypes.length === 0 : addsTypes;
  });
  const open = apps.find(({ isOpen }) => isOpen);

  const portal$ = INTERNALS.get(portal)?.query?.(text, types) ?? portal.queryContext(text);
  // The few matches on the upper levels must not be crowded out by the many below.
  const byLevel = (items: ContextItem[]): ContextItem[] => [
    ...new Set([
      ...levels.flatMap((level) => items.filter((item) => isItem(item) && hasType(item, [level]))),
      ...items,
    ]),
  ];
  return joined([
    outcomeOf(mapped(portal$, byLevel), (item) => (open?.own.accepts(item) ? [] : { item, context: portal })),
    ...apps.map(({ context, own, isOpen }) =>
      outcomeOf(own.query(text, types), (item) =>
        isListed(item.type.id) && (isOpen || !hasType(item, offered))
          ? { item, context: portal.validateContext(item) ? portal : context }
          : [],
      ),
    ),
  ]);
}
