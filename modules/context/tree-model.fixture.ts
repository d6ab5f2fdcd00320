import { item, relatedTo } from './context.fixture.ts';
import type { ContextItem, ContextStatus } from './index.ts';

/** What an app may do to changes. Vetoing and declining apply to the items of project 2. */
export const HABITS = ['none', 'vetoes', 'declines', 'stopsChange', 'stopsChanged', 'isolated'] as const;

export interface Traits {
  types: string[];
  /** An app that `guards` is dirty while it is on project 2, and its user always stays. */
  habit: (typeof HABITS)[number] | 'guards';
}

export const isContested = (context: ContextItem | null | undefined): boolean => context?.id[1] === '2';

const keyOf = (context: ContextItem | null | undefined): string => `${context?.id}:${context?.title}`;

const idOf = (context: ContextItem | null | undefined): string | null | undefined => context && context.id;

/** The rules of the tree for one change at a time, with no waiting and no events: what a real tree must equal. */
export class ModelNode {
  readonly traits: Traits;
  readonly parent: ModelNode | undefined;
  readonly children = new Set<ModelNode>();
  current: ContextItem | null | undefined;
  chosen: ContextItem | null | undefined;
  suspended = false;
  #state: ContextStatus = 'synced';
  #basis?: string;

  constructor(traits: Traits, parent?: ModelNode) {
    this.traits = traits;
    this.parent = traits.habit === 'isolated' ? undefined : parent;
    this.parent?.children.add(this);
    if (this.parent?.current !== undefined) this.follow();
  }

  get status(): ContextStatus {
    return this.#state === 'synced' && this.parent?.status === 'incompatible' ? 'incompatible' : this.#state;
  }

  get subtree(): ModelNode[] {
    return [this, ...[...this.children].flatMap((child) => child.subtree)];
  }

  choose(chosen: ContextItem | null): string {
    if (this.#hidden) return 'suspended';
    const context = this.#admit(chosen);
    if (context === undefined) return 'unresolvable';
    const lineage = this.#upTo();
    const divided = lineage.some(({ status }) => status !== 'synced');
    const same = keyOf(context) === keyOf(this.current) && keyOf(chosen) === keyOf(this.chosen);
    const stays = !divided && idOf(context) === idOf(this.current) && idOf(chosen) === idOf(this.chosen);
    const overrules = this.parent && lineage.at(-1)?.subtree.some((node) => node.#state === 'local');
    const news = !stays || !same || overrules;
    const reached = this.#upTo('stopsChange');
    if (news && reached.some((node) => node.#vetoes(context))) return 'vetoed';
    if (!stays && reached.at(-1)?.subtree.some((node) => node.#refuses(context))) return 'vetoed';
    const [, ...ancestors] = news ? this.#upTo('stopsChange', 'stopsChanged') : lineage;
    this.#lead(context, chosen, ancestors);
    return 'done';
  }

  follow(): void {
    const offered = this.parent?.current ?? null;
    const chosen = this.parent?.chosen;
    const origin = this.#prefer(offered, chosen);
    const repicked = idOf(origin) !== idOf(this.current) && idOf(chosen) !== idOf(this.chosen);
    const inStep = this.#state === 'synced' && this.#basis?.startsWith(`${offered?.id} ${origin?.id}:`);
    // In these data, every item of a project is related to every pick in it, so a resolved item stays.
    if (repicked && inStep && origin && !this.#accepts(origin)) this.#basis = this.#basisFor(origin);
    else if (repicked || this.#state !== 'synced' || this.#basis !== this.#basisFor(origin)) {
      const declines = this.traits.habit === 'declines' && isContested(offered) && !this.#hidden;
      const context = this.#admit(origin);
      const vetoes =
        context && keyOf(context) !== keyOf(this.current) && this.#vetoes(context) && !this.#hidden;
      const wouldLeave = this.#state === 'local' && idOf(origin) !== idOf(this.current);
      const refuses =
        (wouldLeave && this.subtree.some((node) => node.#refuses(origin))) ||
        (context !== undefined && this.#refuses(context));
      this.#state =
        declines || vetoes || refuses ? 'local' : context === undefined ? 'incompatible' : 'synced';
      if (this.#state !== 'synced') return;
      this.current = context;
      this.#basis = this.#basisFor(origin);
    }
    this.chosen = chosen;
    for (const child of this.children) child.follow();
  }

  get #hidden(): boolean {
    return this.#upTo().some(({ suspended }) => suspended);
  }

  #basisFor(origin: ContextItem | null): string {
    return `${this.parent?.current?.id} ${origin && keyOf(origin)}`;
  }

  #upTo(...habits: Traits['habit'][]): ModelNode[] {
    return this.parent && !habits.includes(this.traits.habit)
      ? [this, ...this.parent.#upTo(...habits)]
      : [this];
  }

  #vetoes(context: ContextItem | null): boolean {
    return this.traits.habit === 'vetoes' && isContested(context);
  }

  #refuses(next: ContextItem | null): boolean {
    const dirty = this.traits.habit === 'guards' && isContested(this.current);
    return dirty && !this.#hidden && idOf(next) !== idOf(this.current);
  }

  #accepts({ type }: ContextItem): boolean {
    return this.traits.types.length === 0 || this.traits.types.includes(type.id);
  }

  #prefer(offered: ContextItem | null, chosen: ContextItem | null | undefined): ContextItem | null {
    return offered && chosen && this.traits.types.includes(chosen.type.id) ? chosen : offered;
  }

  #admit(context: ContextItem | null, keep?: ContextItem | null): ContextItem | null | undefined {
    if (!context || this.#accepts(context)) return context;
    const related = relatedTo(context);
    return related.some(({ id }) => id === keep?.id) ? keep : related.find((other) => this.#accepts(other));
  }

  #lead(
    context: ContextItem | null,
    chosen: ContextItem | null,
    ancestors: ModelNode[],
    from?: ModelNode,
  ): void {
    this.current = context;
    this.chosen = chosen;
    this.#state = this.parent ? 'local' : 'synced';
    if (from) {
      from.#state = 'synced';
      from.#basis = from.#basisFor(from.#prefer(context, chosen));
    }
    for (const child of this.children) if (child !== from) child.follow();
    const [parent, ...above] = ancestors;
    if (!parent) return;
    const taken = parent.#admit(parent.#prefer(context, chosen), parent.current);
    if (taken !== undefined && !parent.#refuses(taken)) parent.#lead(taken, chosen, above, this);
  }
}

/** The item of the request with this number. Its title tells which request a context came from. */
export const requested = (id: string, request: number): ContextItem => item(id, String(request));
