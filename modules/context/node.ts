import { type Call, CallSlot } from './call-slot.ts';
import { asChangeError, ContextChangeError } from './errors.ts';
import type { Attempt, Gate } from './gate.ts';
import { isSame } from './item.ts';
import type { ContextItem, ContextStatus, Current, SetContextOptions } from './types.ts';

/** A choice on its way up the tree. */
interface Choice {
  stamp: number;
  /** The item as it was picked. */
  chosen: ContextItem | null;
  /** What the first instance of `path` makes of it, or is offered. */
  context: ContextItem | null;
  /** The instances that it has yet to change, nearest first. */
  path: ContextNode[];
  /** Whether any of them was out of step, in which case even the same item is news to someone. */
  divided: boolean;
}

/** Enough turns of the microtask queue for a change to cross the deepest tree. */
const GRACE_TURNS = 300;

/** Lets work that needs no I/O finish, without ever waiting for work that does. */
async function linger(busy: () => unknown): Promise<void> {
  for (let turn = 0; turn < GRACE_TURNS && busy(); turn++) await Promise.resolve();
}

/**
 * One instance's place in the tree. Each request is stamped from the tree's clock when it is made, and an
 * instance remembers the latest stamp that has reached it: that alone decides between racing changes.
 * What neighbours use is public, since a neighbour may come from another copy of the package.
 */
export class ContextNode {
  readonly gate: Gate;
  readonly parent: ContextNode | undefined;
  readonly tree: { clock: number; following: number };
  readonly children = new Set<ContextNode>();
  readonly watchers = new Set<() => void>();
  current: Current;
  chosen: Current;
  error: ContextChangeError | undefined;
  stamp = 0;
  suspended = false;
  /** The status as far as this instance alone goes. */
  state: ContextStatus = 'synced';
  /** The parent's context when the two last agreed, and the item that this instance then started from. */
  #agreed: Current;
  #origin: Current;
  #following?: Attempt;
  #published?: ContextStatus;
  #disposed = false;
  readonly #slot = new CallSlot();

  constructor(gate: Gate, parent?: ContextNode) {
    this.gate = gate;
    this.parent = parent;
    this.tree = parent?.tree ?? { clock: 0, following: 0 };
  }

  /** Derived on each read, so there is no moment at which the parent has moved on and this says `synced`. */
  get status(): ContextStatus {
    if (this.state !== 'synced') return this.state;
    const { call } = this.#slot;
    const awaited = call?.loads && (call.pending ? call.applied === undefined : this.current === undefined);
    if (awaited || this.parent?.current?.id !== this.#agreed?.id) return 'resolving';
    const above = this.parent?.status;
    return above === 'resolving' || above === 'incompatible' ? above : 'synced';
  }

  get hidden(): boolean {
    return this.suspended || !!this.parent?.hidden;
  }

  /** This instance and its ancestors, nearest first. */
  get lineage(): ContextNode[] {
    return [this, ...(this.parent?.lineage ?? [])];
  }

  /** Joins the tree, and follows the parent unless `firstChoice` comes to something. */
  start(firstChoice?: Promise<unknown>): Promise<void> | undefined {
    if (this.#disposed) return undefined;
    this.parent?.children.add(this);
    const follow = (): void => this.follow(this.parent?.stamp ?? 0);
    if (firstChoice) void firstChoice.then(() => this.stamp === 0 && follow());
    else follow();
    return linger(() => this.#following ?? this.#slot.call ?? this.status === 'resolving');
  }

  /** Ends what this instance and its descendants were choosing, or asking their users about. */
  hide(): void {
    this.#slot.end('suspended');
    if (this.#following) this.follow(this.stamp);
    for (const child of this.children) child.hide();
  }

  dispose(): void {
    this.#disposed = true;
    this.#following = undefined;
    this.#slot.end('disposed');
    this.parent?.children.delete(this);
  }

  /** This instance's own choice: of `target`, or of what `load` gives for it. */
  choose(target: Call['target'], options?: SetContextOptions, load?: () => unknown): Promise<Current> {
    const call: Call = { stamp: ++this.tree.clock, target, loads: !!load, pending: options?.pending };
    const check = (): void => this.#check(call.stamp, target, this.#slot.call === call);
    return this.#open(call, async () => {
      check();
      if (this.hidden) throw new ContextChangeError('suspended', target);
      const chosen = (await (load ? load() : target)) as Current;
      check();
      if (chosen === undefined) return undefined;
      const context = await this.gate.admit(chosen, { check }, options);
      check();
      let path = this.lineage;
      const divided = path.some(({ status }) => status !== 'synced');
      const news = divided || !isSame(context, this.current) || !isSame(chosen, this.chosen);
      if (news) {
        const detail = options?.confirmed ? { context, confirmed: true } : { context };
        path = await this.gate.raise('onCurrentContextChange', detail, path, { check, told: options?.force });
        check();
      }
      call.applied = context;
      await this.#lead({ stamp: call.stamp, chosen, context, path, divided }, news);
      return context;
    });
  }

  /** Takes the choice that `child` holds, by this instance's own rules. If it cannot, the choice stays there. */
  async take(child: ContextNode, choice: Choice): Promise<void> {
    const { gate } = this;
    const { stamp, chosen, context: offered } = choice;
    const check = (): void => this.#check(stamp, chosen, child.state === 'local');
    let { context, path } = choice;
    try {
      check();
      context = await gate.admit(gate.prefer(offered, chosen), { check }, { resolve: true }, this.current);
      check();
      // The root was asked about the chooser's item already. Others may yet want to stop it from going on.
      const approved = !this.parent && context === offered;
      if (!approved && !isSame(context, this.current)) {
        path = await gate.raise('onCurrentContextChange', { context }, path, { check }, true);
        check();
      }
    } catch (error) {
      if (child.stamp === stamp) child.error = asChangeError(error, 'invalid', offered);
      return;
    }
    await this.#lead({ ...choice, context, path }, choice.divided, child.stamp === stamp ? child : undefined);
  }

  /** Notes that this instance is in step with its parent, having started from `origin`. */
  agree(origin: Current): void {
    this.state = 'synced';
    this.#agreed = this.parent?.current;
    this.#origin = origin;
  }

  /** Follows the parent, unless this instance has made a later choice of its own. */
  follow(stamp: number): void {
    if (this.state === 'local' && !this.#following && stamp < this.stamp) return;
    if (this.parent && !this.#disposed) void this.#follow(this.parent, stamp);
  }

  async rejoin(): Promise<Current> {
    const { parent } = this;
    if (this.state === 'synced' && this.status === 'incompatible') await parent?.rejoin();
    else if (parent) {
      const call: Call = { stamp: ++this.tree.clock, target: parent.current };
      await this.#open(call, async () => {
        this.#check(call.stamp, call.target, true);
        await this.#follow(parent, call.stamp);
        this.#check(call.stamp, call.target, !this.#following);
        if (this.error) throw this.error;
        return this.current;
      });
    }
    return this.current;
  }

  publish(): void {
    for (const watcher of this.watchers) watcher();
    const { status } = this;
    if (status === this.#published) return;
    this.#published = status;
    for (const child of this.children) child.publish();
  }

  async #open(call: Call, work: () => Promise<Current>): Promise<Current> {
    const outcome = this.#slot.open(call, work);
    this.publish();
    const context = await outcome.finally(() => this.publish());
    await linger(() => this.tree.following);
    return context;
  }

  #check(stamp: number, target: Call['target'], wanted: boolean): void {
    if (this.#disposed) throw new ContextChangeError('disposed', target);
    const overtaken = this.lineage.some((node) => node.stamp > stamp);
    if (overtaken || !wanted) throw new ContextChangeError('superseded', target);
  }

  #advance(stamp: number): void {
    this.stamp = Math.max(this.stamp, stamp);
    this.#slot.overtake(stamp);
  }

  /** Tells whether the context has changed. An equal item leaves the old object in place. */
  #commit(next: ContextItem | null, chosen: Current): boolean {
    this.#following = this.error = undefined;
    if (!isSame(chosen, this.chosen)) this.chosen = chosen;
    if (isSame(next, this.current)) return false;
    this.current = next;
    return true;
  }

  /** Takes on a choice made here or in `child`, hands it to the other children, and offers it to the parent. */
  async #lead(choice: Choice, news: boolean, child?: ContextNode): Promise<void> {
    const { stamp, chosen, context: next, path } = choice;
    const previous = this.current;
    // An unchanged instance still announces a choice that may change its parent, so that it can be stopped.
    const announce = this.#commit(next, chosen) || (news && this.parent);
    this.#advance(stamp);
    this.state = this.parent ? 'local' : 'synced';
    child?.agree(child.gate.prefer(next, chosen));
    this.publish();
    child?.publish();
    const reached = announce ? this.gate.raise('onCurrentContextChanged', { previous, next }, path) : path;
    for (const other of [...this.children]) if (other !== child) other.follow(stamp);
    const above = (await reached).slice(1);
    await above[0]?.take(this, { ...choice, path: above });
  }

  async #follow(parent: ContextNode, stamp: number): Promise<void> {
    const { gate } = this;
    const { current: offered = null, chosen } = parent;
    const check = (): void => {
      if (this.#following !== attempt) throw new ContextChangeError('superseded', offered);
    };
    const attempt: Attempt = { check, told: this.hidden };
    this.#advance(stamp);
    if (parent.current === undefined && this.current === undefined) return this.publish();
    this.#following = attempt;
    this.tree.following++;
    let failure: ContextStatus = 'local';
    try {
      const origin = gate.prefer(offered, chosen);
      // A new title does not make the data old.
      const inStep =
        this.state === 'synced' && offered?.id === this.#agreed?.id && origin?.id === this.#origin?.id;
      let context = this.current ?? null;
      if (!inStep || !isSame(origin, this.#origin)) {
        // An app that is local already keeps its view while it is asked.
        if (!inStep && this.state !== 'local') this.state = 'resolving';
        this.publish();
        await gate.ask('onParentContextChanged', { context: offered }, attempt);
        check();
        if (!inStep) this.state = 'resolving';
        this.publish();
        failure = 'incompatible';
        context = await gate.admit(origin, attempt, { resolve: true });
        check();
        failure = 'local';
        if (!isSame(context, this.current)) await gate.ask('onCurrentContextChange', { context }, attempt);
        check();
      }
      const previous = this.current;
      const changed = this.#commit(context, chosen);
      this.agree(origin);
      this.publish();
      if (changed) gate.tell('onCurrentContextChanged', { previous, next: context });
      for (const child of [...this.children]) child.follow(this.stamp);
    } catch (error) {
      if (this.#following !== attempt) return;
      this.#following = undefined;
      this.error = asChangeError(error, 'invalid', offered);
      this.state = failure;
      this.publish();
    } finally {
      this.tree.following--;
    }
  }
}
