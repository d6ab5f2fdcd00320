import type { AppModules } from '../../../modules/app/contract.ts';
import type { AppInstance } from '../../../modules/app/instances.ts';
import type { ContextStatus } from '../../../modules/context/types.ts';
import { VERSION } from '../../../modules/support/version.ts';
import { modulesOf } from '../../runtime/mount/provided-modules.ts';
import { titleOf } from './describe-event.ts';
import { redact, redactError } from './redact.ts';
import { ROOT_NAME, type Roster } from './roster.ts';

/** One instance as it is right now, as text. */
export interface InstanceRow {
  name: string;
  depth: number;
  version?: string;
  overridden?: boolean;
  state: AppInstance['state'];
  startupTime?: number;
  context?: { title: string; type?: string; accepts: string; status: ContextStatus };
  open?: { listeners: number; requests: number; streams: number };
  /** Each is a name, and a version where that is not Portico's own. */
  modules?: { own: string[]; inherited: string[] };
  /** Why it has failed, or is not on its parent's context. */
  problem?: string;
}

function contextProblem({ context }: AppModules, { context: above }: AppModules): string | undefined {
  const { status, error, chosenContext } = context;
  const theirs = `Its parent is on ${titleOf(above.currentContext)}.`;
  if (status === 'resolving') return undefined;
  if (error) return `${theirs} ${redactError(error)}`;
  if (status === 'incompatible') return 'The app around it cannot follow the context.';
  if (status === 'local') {
    return `${theirs} Its own choice is still on its way up, or a listener called stopPropagation().`;
  }
  // Instances that are linked and in step always agree on what was picked.
  if (chosenContext?.id === above.chosenContext?.id) return undefined;
  return `${theirs} It is not linked to its parent: look for connectParentContext(false).`;
}

function listModules(instance: AppModules): InstanceRow['modules'] {
  const list = { own: [] as string[], inherited: [] as string[] };
  for (const { name, version, inherited } of modulesOf(instance)) {
    list[inherited ? 'inherited' : 'own'].push(version && version !== VERSION ? `${name} ${version}` : name);
  }
  return { own: list.own.sort(), inherited: list.inherited.sort() };
}

function readModules(instance: AppModules): Pick<InstanceRow, 'context' | 'open' | 'modules'> {
  const { context, event, http } = instance;
  const item = context.currentContext;
  return {
    context: {
      title: item ? redact(String(item.title ?? item.id)) : 'None',
      type: item?.type.id,
      accepts: context.contextTypes.join(', ') || 'any',
      status: context.status,
    },
    open: { listeners: event.listenerCount, ...http.open },
    modules: listModules(instance),
  };
}

/** The root, and then each app below the one around it. */
export function snapshot(roster: Roster): InstanceRow[] {
  const { root, instances } = roster;
  const { overrides } = root.app;
  const children = new Map<AppModules, AppInstance[]>([[root, []]]);
  for (const { modules } of instances) if (modules) children.set(modules, []);
  // A parent that someone started by hand is not listed, and its apps must still show.
  for (const instance of instances) (children.get(instance.parent) ?? children.get(root))?.push(instance);

  const below = (above: AppModules, depth: number): InstanceRow[] =>
    (children.get(above) ?? []).flatMap((instance) => {
      const { appKey, manifest, state, startupTime, modules, parent, error } = instance;
      const row: InstanceRow = {
        name: roster.nameOf(instance),
        depth,
        version: manifest?.build.version,
        overridden: overrides.has(appKey),
        state,
        startupTime,
        ...(modules && readModules(modules)),
        problem: error ? redactError(error) : modules && contextProblem(modules, parent),
      };
      return [row, ...(modules ? below(modules, depth + 1) : [])];
    });
  return [
    { name: ROOT_NAME, depth: 0, version: `Portico ${VERSION}`, state: 'ready', ...readModules(root) },
    ...below(root, 1),
  ];
}
