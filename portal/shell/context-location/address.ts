import type { AppModules } from '../../../modules/app/contract.ts';

export type Modules = Pick<AppModules, 'context' | 'event' | 'navigation'>;

/** An app's own function that fails on some path must not stop the parameter from working. */
function contained(read: () => string | undefined): string | undefined {
  try {
    return read() || undefined;
  } catch (error) {
    console.error("An app's context path extractor or generator failed, so its path is ignored:", error);
    return undefined;
  }
}

/** The id in `path`, by default the app's present one. */
export function idInPath(app: Modules | undefined, path = app?.navigation.path.pathname): string | undefined {
  return contained(() => path && app?.context.extractContextIdFromPath?.(path));
}

/** The path that the app's context calls for, if that is known and may differ from the present one. */
export function pathFor(app: Modules): string | undefined {
  const { currentContext: item, status } = app.context;
  if (status === 'resolving' || status === 'incompatible' || item?.id === idInPath(app)) return undefined;
  if (item) return contained(() => app.context.generatePathFromContext?.(item, app.navigation.path.pathname));
  return item === null ? '/' : undefined;
}
