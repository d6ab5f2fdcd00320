// oxlint-disable no-restricted-imports -- the tests run navigation beside the real event and context modules
import { enableContext } from '../context/index.ts';
import type { ContextConfigBuilderCallback } from '../context/configurator.ts';
import type { ContextModule } from '../context/module.ts';
import type { ContextItem } from '../context/types.ts';
import { ModulesConfigurator } from '../core/configurator.ts';
import type { ModulesInstance } from '../core/types.ts';
import { type EventModule, eventModule } from '../event/module.ts';
import { enableNavigation, type HistoryKind, type NavigationModule } from './index.ts';

export type Instance = ModulesInstance<[EventModule, ContextModule, NavigationModule]>;

export interface InstanceOptions {
  basename?: string;
  history?: HistoryKind;
  context?: ContextConfigBuilderCallback;
}

/** `p1` is a project, `f1` its facility and `c1` its contract. */
export function item(id: string): ContextItem {
  const type = { p: 'project', f: 'facility', c: 'contract' }[id.charAt(0)];
  if (!type) throw new Error(`There is no context "${id}".`);
  return { id, title: id.toUpperCase(), type: { id: type }, value: {} };
}

export function ofType(type: string): ContextConfigBuilderCallback {
  return (builder) => builder.setContextType([type]);
}

/** Lets everything happen that waits for no I/O. */
export function idle(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Starts instances with event, context and navigation modules, over a context service that can be held up. */
export class Tree {
  readonly #started: Instance[] = [];
  readonly #holds = new Map<string, Promise<void>>();

  async start(parent?: Instance, { basename, history, context }: InstanceOptions = {}): Promise<Instance> {
    const configurator = new ModulesConfigurator([eventModule]);
    enableNavigation(configurator, (builder) => {
      if (basename) builder.setBasename(basename);
      if (history) builder.setHistory(history);
    });
    enableContext(configurator, (builder) => {
      if (!parent) {
        builder.setContextClient({
          get: async ({ id }) => this.#holds.get(id)?.then(() => item(id)) ?? item(id),
          query: () => [],
          related: ({ item: { id } }) => ['p', 'f', 'c'].map((kind) => item(kind + id.slice(1))),
        });
      }
      return context?.(builder);
    });
    const instance = await configurator.initialize<[ContextModule, NavigationModule]>(parent);
    this.#started.push(instance);
    return instance;
  }

  /** Keeps the look-up of `id` waiting until the returned function is called. */
  hold(id: string): () => void {
    let release = (): void => {};
    this.#holds.set(id, new Promise((resolve) => (release = resolve)));
    return release;
  }

  async dispose(): Promise<void> {
    this.#holds.clear();
    for (const instance of this.#started.splice(0).reverse()) await instance.dispose();
  }
}

/** A confirmation that stays open until it is answered. */
export class Dialog {
  readonly reasons: string[] = [];
  #answer?: (leave: boolean) => void;
  #opened?: () => void;

  readonly confirm = (reason: string): Promise<boolean> => {
    this.reasons.push(reason);
    this.#opened?.();
    return new Promise((resolve) => (this.#answer = resolve));
  };

  async answer(leave: boolean): Promise<void> {
    if (!this.#answer) await new Promise<void>((resolve) => (this.#opened = resolve));
    this.#answer?.(leave);
    this.#answer = undefined;
    await idle();
  }
}
