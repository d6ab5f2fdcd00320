import { ModulesConfigurator, type ModulesInstance } from '../core/index.ts';
// oxlint-disable-next-line no-restricted-imports -- the tests run context beside the real event module
import { type EventModule, eventModule } from '../event/index.ts';
import {
  type ContextConfigBuilderCallback,
  type ContextItem,
  type ContextModule,
  contextModule,
  enableContext,
} from './index.ts';

export type Instance = ModulesInstance<[EventModule, ContextModule]>;

const TYPES: Record<string, string> = { p: 'Project', f: 'Facility', c: 'Contract' };

/** A fictional item. The letter gives the type and the first digit the project: `f12` is a facility of `p1`. */
export function item(id: string, title = id.toUpperCase()): ContextItem {
  return { id, type: { id: TYPES[id.charAt(0)] ?? 'Other' }, title, value: {} };
}

/** Project 3 has no facility or contract, and facility `f91` has no project. */
export const ITEMS: readonly ContextItem[] = 'p1 p2 p3 f11 f12 f21 f22 f91 c11 c21'
  .split(' ')
  .map((id) => item(id));

export function relatedTo({ id }: ContextItem): ContextItem[] {
  return ITEMS.filter((other) => other.id[1] === id[1] && other.id[0] !== id[0]);
}

export function deferred<T = void>(): { promise: Promise<T>; resolve: (value: T) => void } {
  let resolve!: (value: T) => void;
  const promise = new Promise<T>((settle) => (resolve = settle));
  return { promise, resolve };
}

/** Resolves once everything that waits for no I/O has run. */
export function idle(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

export function start(parent?: Instance, configure?: ContextConfigBuilderCallback): Promise<Instance> {
  const configurator = new ModulesConfigurator([eventModule, contextModule]);
  enableContext(configurator, configure);
  return configurator.initialize(parent);
}

/** A child that takes the given types. */
export function app(parent: Instance, ...types: string[]): Promise<Instance> {
  return start(parent, (builder) => builder.setContextType(types));
}

export interface Portal {
  root: Instance;
  /** Such as `get p1` and `related p1`. */
  requests: string[];
  /** Keeps the answer to a request back until the returned function is called. */
  hold: (request: string) => () => Promise<void>;
}

/** A root that takes projects, on a client that can be made slow. */
export async function portal(configure?: ContextConfigBuilderCallback): Promise<Portal> {
  const requests: string[] = [];
  const held = new Map<string, Promise<void>>();
  const answer = async <T>(request: string, value: T): Promise<T> => {
    requests.push(request);
    await held.get(request);
    return value;
  };
  const root = await start(undefined, (builder) => {
    builder.setContextType(['project']);
    builder.setContextClient({
      get: ({ id }) =>
        answer(
          `get ${id}`,
          ITEMS.find((known) => known.id === id),
        ),
      query: ({ search }) => answer(`query ${search}`, [...ITEMS]),
      related: ({ item }) => answer(`related ${item.id}`, relatedTo(item)),
    });
    return configure?.(builder);
  });
  const hold = (request: string): (() => Promise<void>) => {
    const { promise, resolve } = deferred();
    held.set(request, promise);
    return () => {
      resolve();
      return idle();
    };
  };
  return { root, requests, hold };
}

/** Each instance's context, with its status unless that is `synced`: `p1, f11 local`. */
export function view(...instances: Instance[]): string {
  return instances
    .map(({ context: { currentContext, status } }) => {
      const id = currentContext ? currentContext.id : String(currentContext);
      return status === 'synced' ? id : `${id} ${status}`;
    })
    .join(', ');
}

/** `done`, or the reason why a change failed. */
export function outcome(change: Promise<unknown>): Promise<string> {
  return change.then(
    () => 'done',
    (error: { reason?: string }) => error.reason ?? 'untyped',
  );
}

export function pick({ context }: Instance, id: string | null): Promise<string> {
  return outcome(context.setCurrentContextAsync(id === null ? null : item(id)));
}
