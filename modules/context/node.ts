import { asChangeError, ContextChangeError, type ContextChangeReason } from './errors.ts';
import type { Attempt, Gate } from './gate.ts';
import { isSame } from './item.ts';
import type { ContextItem, ContextStatus, SetContextOptions } from './types.ts';

type Current = ContextItem | null | undefined;

/** A request made at this instance, whose caller is waiting. */
interface Call {
  stamp: number;
  target: Current | string;
  /** Whether the item has yet to be fetched. */
  loads: boolean;
  resolve(context: Current): void;
  reject(error: unknown): void;
}

/** Enough turns of the microtask queue for a change to cross the deepest tree, if nothing waits for I/O. */
const GRACE_TURNS = 200;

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
  #call?: Call;
  #following?: Attempt;
  #published?: ContextStatus;
  #disposed = false;
  readonly #watchers = new Set<() => void>();

  constructor(gate: Gate, parent?: ContextNode) {
    this.gate = gate;
    this.parent = parent;
    this.tree = parent?.tree ?? { clock: 0, following: 0 };
  }

  /** Derived on each read, so there is no moment at which the parent has moved on and this says `synced`. */
  get status(): ContextStatus {
    if (this.state !== 'synced') return this.state;
    const awaitsFirst = this.current === undefined && this.#call?.loads;
    if (awaitsFirst || this.parent?.current?.id !== this.#agreed?.id) return 'resolving';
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

  watch(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  /** Joins the tree. Waits for the first context only as long as that takes no I/O. */
  async start(initial?: () => Promise<Current>): Promise<void> {
    if (this.#disposed) return;
    this.parent?.children.add(this);
    const follow = (): void => this.follow(this.parent?.stamp ?? 0);
    if (initial) {
      void this.choose(undefined, { resolve: true }, initial)
        .catch((error: ContextChangeError) => {
          if (error.reason === 'unresolvable') console.error(error);
        })
        .then(() => this.stamp === 0 && follow());
    } else follow();
    await this.#linger(() => this.status === 'resolving');
  }

  suspend(suspended: boolean): void {
    this.suspended = suspended;
    if (suspended) this.#release('suspended');
    this.publish();
  }

  dispose(): void {
    this.#disposed = true;
    this.#following = undefined;
    this.#release('disposed');
    this.parent?.children.delete(this);
  }

  /** This instance's own choice: of `target`, or of what `load` gives for it. */
  choose(
    target: Current | string,
    options?: SetContextOptions,
    load?: () => Promise<Current>,
  ): Promise<Current> {
    return this.#open(target, !!load, async (call) => {
      const attempt = {
        check: (): void => {
          this.#checkStamp(call.stamp, target);
          if (this.#call !== call) throw new ContextChangeError('superseded', target);
          if (this.hidden) throw new ContextChangeError('suspended', target);
        },
      };
      attempt.check();
      const chosen = await (load ? load() : (target as Current));
      attempt.check();
      if (chosen === undefined) return undefined;
      const context = await this.#admit(chosen, attempt, options);
      let path = this.lineage;
      const aligned = path.every(({ status }) => status === 'synced');
      if (!aligned || !isSame(context, this.current) || !isSame(chosen, this.chosen)) {
        path = await this.gate.raise('onCurrentContextChange', { context }, path, attempt);
      }
      attempt.check();
      await this.#lead(context, chosen, call.stamp, path, !aligned);
      return context;
    });
  }

  /** Takes the choice that `child` holds, by this instance's own rules. If it cannot, the choice stays there. */
  async take(
    child: ContextNode,
    stamp: number,
    chosen: ContextItem | null,
    offered: ContextItem | null,
    path: ContextNode[],
  ): Promise<void> {
    const attempt = {
      check: (): void => {
        this.#checkStamp(stamp, chosen);
        if (child.state !== 'local') throw new ContextChangeError('superseded', chosen);
      },
    };
    let context: ContextItem | null;
    try {
      attempt.check();
      context = await this.#admit(
        this.gate.prefer(offered, chosen),
        attempt,
        { resolve: true },
        this.current,
      );
      // The root has been asked about the chooser's item already. Others may still want to stop it here.
      const approved = !this.parent && (context === offered || context === chosen);
      if (!approved && !isSame(context, this.current)) {
        path = await this.gate.raise('onCurrentContextChange', { context }, path, attempt, true);
      }
      attempt.check();
    } catch (error) {
      if (child.stamp === stamp) child.error = asChangeError(error, 'invalid', offered);
      return;
    }
    await this.#lead(context, chosen, stamp, path, false, child);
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

  rejoin(): Promise<Current> {
    const { parent } = this;
    if (!parent) return Promise.resolve(this.current);
    return this.#open(parent.current, false, async ({ stamp }) => {
      if (this.state === 'synced' && parent.status === 'incompatible') await parent.rejoin();
      await this.#follow(parent, stamp);
      if (this.#following) throw new ContextChangeError('superseded', parent.current);
      if (this.error) throw this.error;
      return this.current;
    });
  }

  publish(): void {
    for (const watcher of this.#watchers) watcher();
    const { status } = this;
    if (status === this.#published) return;
    this.#published = status;
    for (const child of this.children) child.publish();
  }

  /** Runs a request in place of the one before it. Its promise settles as soon as it is overtaken. */
  async #open(
    target: Current | string,
    loads: boolean,
    run: (call: Call) => Promise<Current>,
  ): Promise<Current> {
    let call!: Call;
    try {
      if (this.#disposed) throw new ContextChangeError('disposed', target);
      this.#release('superseded');
      const context = await new Promise<Current>((resolve, reject) => {
        this.#call = call = { stamp: ++this.tree.clock, target, loads, resolve, reject };
        run(call).then(resolve, reject);
        this.publish();
      }).finally(() => {
        if (this.#call === call) this.#call = undefined;
        this.publish();
      });
      await this.#linger(() => this.tree.following > 0);
      return context;
    } catch (error) {
      throw asChangeError(error, 'unresolvable', target);
    }
  }

  /** Settles the waiting call now. One that has already changed this instance has succeeded. */
  #release(reason: ContextChangeReason): void {
    const call = this.#call;
    this.#call = undefined;
    if (call?.stamp === this.stamp && !this.#following && !this.error) call.resolve(this.current);
    else call?.reject(new ContextChangeError(reason, call.target));
  }

  #advance(stamp: number): void {
    this.stamp = Math.max(this.stamp, stamp);
    if (this.#call && this.#call.stamp < stamp) this.#release('superseded');
  }

  #checkStamp(stamp: number, target: Current | string): void {
    if (this.#disposed) throw new ContextChangeError('disposed', target);
    if (this.lineage.some((node) => node.stamp > stamp)) throw new ContextChangeError('superseded', target);
  }

  async #linger(busy: () => boolean): Promise<void> {
    for (let turn = 0; turn < GRACE_TURNS && busy(); turn++) await Promise.resolve();
  }

  #admit(
    context: ContextItem | null,
    attempt: Attempt,
    { resolve, validate = resolve }: SetContextOptions = {},
    keep?: Current,
  ): ContextItem | null | Promise<ContextItem> {
    if (!context || !validate || this.gate.accepts(context)) return context;
    if (resolve) return this.gate.resolve(context, attempt, keep);
    this.gate.tell('onSetContextValidationFailed', { context }, true);
    throw new ContextChangeError('invalid', context);
  }

  /** Gives the details of the change, if it is one. */
  #commit(
    next: ContextItem | null,
    chosen: Current,
  ): { previous: Current; next: ContextItem | null } | undefined {
    const previous = this.current;
    this.#following = this.error = undefined;
    if (!isSame(chosen, this.chosen)) this.chosen = chosen;
    if (isSame(next, previous)) return undefined;
    this.current = next;
    return { previous, next };
  }

  /** Takes on a choice made here or below, hands it to the other children, and offers it to the parent. */
  async #lead(
    next: ContextItem | null,
    chosen: ContextItem | null,
    stamp: number,
    path: ContextNode[],
    announce: boolean,
    from?: ContextNode,
  ): Promise<void> {
    const change = this.#commit(next, chosen) ?? (announce && this.parent && { previous: next, next });
    const chooser = from?.stamp === stamp ? from : undefined;
    this.#advance(stamp);
    this.state = this.parent ? 'local' : 'synced';
    chooser?.agree(chooser.gate.accepts(chosen) ? chosen : next);
    this.publish();
    chooser?.publish();
    const reached = change ? this.gate.raise('onCurrentContextChanged', change, path) : path;
    for (const child of [...this.children]) if (child !== chooser) child.follow(stamp);
    const above = (await reached).slice(1);
    await above[0]?.take(this, stamp, chosen, next, above);
  }

  async #follow(parent: ContextNode, stamp: number): Promise<void> {
    const { gate } = this;
    const { current = null, chosen } = parent;
    const attempt: Attempt = {
      hidden: this.hidden,
      check: () => {
        if (this.#following !== attempt) throw new ContextChangeError('superseded', current);
      },
    };
    this.#advance(stamp);
    // There is nothing to follow yet, and nothing to give up.
    if (parent.current === undefined && this.current === undefined) return this.publish();
    this.#following = attempt;
    this.tree.following++;
    let failure: ContextStatus = 'incompatible';
    try {
      const origin = gate.prefer(current, chosen);
      const inStep =
        this.state === 'synced' && current?.id === this.#agreed?.id && origin?.id === this.#origin?.id;
      let context = this.current ?? null;
      if (!inStep || !isSame(origin, this.#origin)) {
        // A new title does not make the data old, and an app that is local already keeps its view while asked.
        if (!inStep && this.state !== 'local') this.state = 'resolving';
        this.publish();
        failure = 'local';
        await gate.ask('onParentContextChanged', { context: current }, attempt);
        attempt.check();
        failure = 'incompatible';
        context = origin;
        if (origin && !gate.accepts(origin)) {
          if (!inStep) this.state = 'resolving';
          this.publish();
          context = await gate.resolve(origin, attempt);
          attempt.check();
        }
        failure = 'local';
        if (!isSame(context, this.current)) await gate.ask('onCurrentContextChange', { context }, attempt);
        attempt.check();
      }
      const change = this.#commit(context, chosen);
      this.agree(origin);
      this.publish();
      if (change) gate.tell('onCurrentContextChanged', change);
      for (const child of [...this.children]) child.follow(this.stamp);
    } catch (error) {
      if (this.#following !== attempt) return;
      this.#following = undefined;
      this.error = asChangeError(error, 'invalid', current);
      this.state = failure;
      this.publish();
    } finally {
      this.tree.following--;
    }
  }
}
