import type { Observable } from 'rxjs';
import { unlessSlow } from '../support/next-task.ts';
import { approach } from './approach.ts';
import { Attempt } from './attempt.ts';
import { confirmMove, noteLine, vetoUnlessConfirmed } from './consent.ts';
import { effectOf } from './effect.ts';
import { asChangeError, ContextChangeError } from './errors.ts';
import { allFollowed, countFollower } from './followers.ts';
import type { Gate } from './gate.ts';
import type { Hierarchy } from './hierarchy.ts';
import { isSame, isSameId } from './item.ts';
import { type Line, lineFor } from './line.ts';
import { type Choice, type ContextGuard, leaderOf, type Peer, type Proposal, type Tree } from './peer.ts';
import { type ContextRequest, RequestSlot } from './request-slot.ts';
import type { Retorts } from './retorts.ts';
import { isInStep, type Standing, statusOf } from './standing.ts';
import type { ContextChangeCause, ContextItem, ContextStatus, Current, SetContextOptions } from './types.ts';

/**
 * One instance's place in the tree. It changes in three ways: by its own choice (`choose`), by taking on a
 * child's choice (`take`), and by following its parent (`follow`).
 *
 * Each request is stamped from the tree's clock when it is made, and an instance remembers the latest stamp
 * that has reached it. That alone decides between racing changes.
 */
export class ContextNode implements Peer {
  declare readonly gate: Gate;
  declare readonly parent: Peer | undefined;
  declare readonly tree: Tree;
  declare readonly hierarchy: Hierarchy | undefined;
  declare readonly retorts: Retorts;
  readonly children = new Set<Peer>();
  readonly watchers = new Set<() => void>();
  current: Current;
  chosen: Current;
  line: Line | undefined;
  error: ContextChangeError | undefined;
  guard: ContextGuard | undefined;
  stamp = 0;
  suspended = false;
  #standing: Standing = { status: 'synced', parentContext: undefined, origin: undefined };
  /** The changes that are under way here: one that follows the parent, any from children, and one's own. */
  #following?: Attempt;
  readonly #taking = new Set<Attempt>();
  readonly #slot = new RequestSlot();
  /** The first release hands a choice to `take` without its proposal, so that is noted as its event passes. */
  #heard?: Proposal;
  #published?: ContextStatus;
  #disposed = false;

  constructor(gate: Gate, retorts: Retorts, parent?: Peer, hierarchy?: Hierarchy) {
    this.gate = gate;
    this.retorts = retorts;
    this.hierarchy = hierarchy;
    this.parent = parent;
    this.tree = parent?.tree ?? { clock: 0, following: 0 };
  }

  get state(): ContextStatus {
    return this.#standing.status;
  }

  get status(): ContextStatus {
    const phase = this.#slot.request?.phase.name;
    const isLoading = phase === 'replacing' || (phase === 'fetching' && this.current === undefined);
    return statusOf(this.#standing, this.parent, isLoading);
  }

  get hidden(): boolean {
    return this.suspended || !!this.parent?.hidden;
  }

  get choosing(): boolean {
    const { request } = this.#slot;
    return this.#taking.size > 0 || (!!request && request.phase.name !== 'applied');
  }

  get lineage(): Peer[] {
    return [this, ...(this.parent?.lineage ?? [])];
  }

  /** Joins the tree, and follows the parent unless `firstChoice` comes to something. */
  start(firstChoice?: Promise<unknown>): Promise<void> | undefined {
    if (this.#disposed) return undefined;
    this.parent?.children.add(this);
    const follow = (): Promise<void> => {
      if (!firstChoice || this.stamp === 0) this.follow(this.parent?.stamp ?? 0);
      return allFollowed(this.tree);
    };
    const started = firstChoice ? firstChoice.then(follow) : follow();
    return firstChoice || this.#following ? unlessSlow(started) : undefined;
  }

  /** Has `guard` asked before this instance moves. */
  setGuard(guard: ContextGuard): void {
    this.guard = guard;
    this.gate.events?.addEventListener('onCurrentContextChange', (event) => {
      if (!event.detail.cause) this.#heard = event.detail;
      return vetoUnlessConfirmed(this, event);
    });
  }

  /** Ends what this instance and its descendants were choosing, or asking their users about. */
  hide(): void {
    this.#slot.end('suspended');
    if (this.#following) this.follow(this.stamp, this.#following.proposal);
    for (const child of this.children) child.hide();
  }

  /** Stops following, and ends what this instance was choosing. A dispose hook can still make a last choice. */
  leave(): void {
    this.#setFollowing(undefined);
    this.#slot.end('disposed');
    this.parent?.children.delete(this);
  }

  dispose(): void {
    this.#disposed = true;
    this.leave();
  }

  /** This instance's own choice: of `target`, or of what `load` gives for it. */
  choose(
    target: ContextRequest['target'],
    options: SetContextOptions = {},
    load?: () => Observable<Current>,
  ): Promise<Current> {
    const refusal = this.retorts.refusalOf(target, this, this.#slot.request?.phase.name === 'applied');
    if (refusal) return Promise.reject(refusal);
    const stamp = ++this.tree.clock;
    const name = !load ? 'asking' : options.pending ? 'replacing' : 'fetching';
    const request: ContextRequest = { stamp, target, phase: { name } };
    const attempt = new Attempt(() => this.#obstacle(stamp, target, this.#slot.request === request));
    const work = async (): Promise<Current> => {
      attempt.check();
      if (this.hidden) throw new ContextChangeError('suspended', target);
      const chosen = await (load ? attempt.lookUp(load()) : (target as Current));
      attempt.check();
      if (chosen === undefined) return undefined;
      const leader = leaderOf(this);
      // Picking an item again is the way out of a dead end. A new title is not that.
      const isStuck = leader.line?.isDeadEnd && isSame(chosen, leader.chosen);
      const line = lineFor(this.hierarchy, chosen, leader.line, options.within, isStuck);
      const context = await this.gate.admit(chosen, attempt, options, { chosen, line });
      attempt.check();

      let path = this.lineage;
      const effect = effectOf(this, { context, chosen, line });
      const cause: ContextChangeCause = effect === 'move' || effect === 'reunite' ? 'choice' : 'refresh';
      const detail = { context, cause, ...(options.confirmed && { confirmed: true }) };
      attempt.proposal = options.force ? { cause, confirmed: true } : detail;
      attempt.told = !!options.force;
      if (line) noteLine(detail, line);
      // A listener may stop the event at some level, and the choice then goes no further up than that.
      if (effect !== 'none') path = await this.gate.propose(detail, path, attempt);
      await confirmMove([this], context, attempt);
      attempt.check();

      request.phase = { name: 'applied', context };
      const choice = {
        stamp,
        chosen,
        line,
        context,
        path,
        divided: effect === 'reunite',
        proposal: attempt.proposal,
      };
      await this.#lead(choice, cause, effect !== 'none');
      return context;
    };
    return this.#open(request, work, attempt);
  }

  /** Clears the context before it returns, and asks nobody. */
  forget(): void {
    this.retorts.count = 0;
    const cleared = { chosen: null, context: null, line: undefined, divided: false };
    const proposal: Proposal = { confirmed: true };
    void this.#lead({ ...cleared, stamp: ++this.tree.clock, path: [this], proposal }, 'choice', true);
  }

  /** Takes the choice that `child` holds, by this instance's own rules. If it cannot, the choice stays there. */
  async take(child: Peer, choice: Choice): Promise<void> {
    const { gate } = this;
    const { stamp, chosen, context: offered, proposal = this.#heard ?? {} } = choice;
    const attempt = new Attempt(() => this.#obstacle(stamp, chosen, child.state === 'local'));
    attempt.proposal = proposal;
    const line = this.#lineFor(chosen, choice.line);
    let { context, path } = choice;
    this.#taking.add(attempt);
    try {
      attempt.check();
      context = await gate.admit(
        gate.prefer(offered, chosen),
        attempt,
        { resolve: true },
        { chosen, line, keep: this.current },
      );
      attempt.check();
      // The root's listeners have approved the offered item already, as the chooser's event reached them.
      // Any other instance asks its own again, since they may want to keep the choice from going further up.
      const approved = !this.parent && context === offered;
      if (!approved && !isSame(context, this.current)) {
        const event = await gate.ask(
          'onCurrentContextChange',
          { context, cause: 'take-over' },
          attempt,
          'own',
        );
        if (event?.stopped) path = [this];
      }
      await confirmMove([this], context, attempt);
      attempt.check();
    } catch (error) {
      if (child.stamp === stamp) child.error = asChangeError(error, 'invalid', offered);
      return;
    } finally {
      this.#taking.delete(attempt);
    }
    const from = child.stamp === stamp ? child : undefined;
    await this.#lead({ ...choice, line, context, path, proposal }, 'take-over', choice.divided, from);
  }

  /** Notes that this instance is in step with its parent, having started from `origin`. */
  agree(origin: Current): void {
    const { current, parent } = this;
    const isFromLine =
      current && !isSameId(current, parent?.current) && (this.line?.hierarchy.levelOf(current) ?? -1) >= 0;
    const pickId = isFromLine ? this.chosen?.id : undefined;
    this.#standing = { status: 'synced', parentContext: parent?.current, origin, pickId };
  }

  /** Follows the parent, unless this instance has made a later choice of its own. */
  follow(stamp: number, proposal: Proposal = {}): void {
    if (this.state === 'local' && !this.#following && stamp < this.stamp) return;
    if (this.parent?.children.has(this)) void this.#follow(this.parent, stamp, proposal);
  }

  /** Gives up a local choice, or tries again to follow. */
  async rejoin(confirmed?: boolean): Promise<Current> {
    const { parent } = this;
    if (this.state === 'synced' && this.status === 'incompatible') await parent?.rejoin(confirmed);
    else if (parent) {
      const [stamp, target] = [++this.tree.clock, parent.current];
      await this.#open({ stamp, target, phase: { name: 'asking' } }, async () => {
        if (this.#disposed) throw new ContextChangeError('disposed', target);
        await this.#follow(parent, stamp, { confirmed, wantedBy: this });
        const failure = this.#obstacle(stamp, target, !this.#following) ?? this.error;
        if (failure) throw failure;
        return this.current;
      });
    }
    return this.current;
  }

  /** Tells the watchers of this instance, and of its descendants if the status has changed. */
  publish(): void {
    for (const watcher of this.watchers) watcher();
    const { status } = this;
    if (status === this.#published) return;
    this.#published = status;
    for (const child of this.children) child.publish();
  }

  /** Runs a request. Its caller resumes once the followers that need not wait have arrived, and sees them in step. */
  async #open(request: ContextRequest, work: () => Promise<Current>, attempt?: Attempt): Promise<Current> {
    const outcome = this.#slot.open(request, work);
    this.publish();
    // An overtaken look-up is given up only now, so that a later request for the same id has time to join it.
    const context = await outcome.finally(() => {
      attempt?.review();
      this.publish();
    });
    if (this.tree.following > 0) await unlessSlow(allFollowed(this.tree));
    return context;
  }

  /** Why the change with this stamp must not go on, if there is a reason. */
  #obstacle(
    stamp: number,
    target: ContextRequest['target'],
    wanted: boolean,
  ): ContextChangeError | undefined {
    if (this.#disposed) return new ContextChangeError('disposed', target);
    const overtaken = this.lineage.some((peer) => peer.stamp > stamp);
    return overtaken || !wanted ? new ContextChangeError('superseded', target) : undefined;
  }

  /** Notes that a request has reached this instance, which ends the earlier ones that are under way here. */
  #advance(stamp: number): void {
    this.stamp = Math.max(this.stamp, stamp);
    this.#slot.overtake(stamp);
    for (const attempt of this.#taking) attempt.review();
  }

  #setFollowing(attempt: Attempt | undefined): void {
    const before = this.#following;
    this.#following = attempt;
    before?.review();
    if (!before !== !attempt) countFollower(this.tree, attempt ? 1 : -1);
  }

  /** A neighbour's line, unless that has other levels than this instance, or none. */
  #lineFor(chosen: Current, theirs: Line | undefined): Line | undefined {
    return lineFor(this.hierarchy, chosen, theirs?.hierarchy === this.hierarchy ? theirs : this.line);
  }

  /** Tells whether the context has changed. An equal item leaves the old object in place. */
  #commit(next: ContextItem | null, chosen: Current, line: Line | undefined): boolean {
    this.#setFollowing(undefined);
    this.error = undefined;
    this.line = line;
    if (!isSameId(chosen, this.chosen)) this.retorts.noteMove();
    if (!isSame(chosen, this.chosen)) this.chosen = chosen;
    if (isSame(next, this.current)) return false;
    this.current = next;
    return true;
  }

  /** Takes on a choice made here or in `child`, hands it to the other children, and offers it to the parent. */
  async #lead(
    choice: Choice,
    cause: ContextChangeCause,
    affectsOthers: boolean,
    child?: Peer,
  ): Promise<void> {
    const { stamp, chosen, line, context: next, path, proposal } = choice;
    const previous = this.current;
    // An unchanged instance still announces a choice that may change its parent, so that it can be stopped.
    const announces = this.#commit(next, chosen, line) || (affectsOthers && !!this.parent);
    this.#advance(stamp);
    // The choice stays local until the parent has taken it, and calls `agree`.
    if (this.parent) this.#standing = { status: 'local' };
    child?.agree(child.gate.prefer(next, chosen));
    this.publish();
    child?.publish();
    const reached = announces ? this.gate.announce({ previous, next, cause }, path) : path;
    for (const other of [...this.children]) if (other !== child) other.follow(stamp, proposal);
    const above = (await reached).slice(1);
    await above[0]?.take(this, { ...choice, path: above });
  }

  async #follow(parent: Peer, stamp: number, proposal: Proposal): Promise<void> {
    const { current: offered = null, chosen } = parent;
    this.#advance(stamp);
    if (parent.current === undefined && this.current === undefined) return this.publish();
    const attempt: Attempt = new Attempt(() =>
      this.#following === attempt ? undefined : new ContextChangeError('superseded', offered),
    );
    // The user may have agreed to the move that is under way. A mere change of the item's fields must not ask again.
    attempt.proposal = (proposal.cause === 'refresh' && this.#following?.proposal) || proposal;
    attempt.told = this.hidden;
    this.#setFollowing(attempt);

    const origin = this.gate.prefer(offered, chosen);
    const standing = this.#standing;
    const inStep = isInStep(standing, offered, origin);
    const line = this.#lineFor(chosen, parent.line);
    // An item that was resolved depends on the pick too.
    const isRepicked =
      !isSameId(origin, this.current) && (!isSameId(chosen, this.chosen) || line !== this.line);
    const unchanged = inStep && !isRepicked && isSame(origin, standing.origin);
    const news = !inStep ? 'item' : !isRepicked ? 'fields' : standing.pickId === undefined ? 'pick' : 'line';
    const bearings = { chosen, line, keep: inStep && isRepicked ? this.current : undefined };
    const markResolving = (): void => this.#stand('resolving');
    const outcome = unchanged
      ? { context: this.current ?? null }
      : await approach(this, { offered, origin, news, bearings, markResolving }, attempt);
    if (this.#following !== attempt) return;
    if ('error' in outcome) {
      this.#setFollowing(undefined);
      this.error = asChangeError(outcome.error, 'invalid', offered);
      return this.#stand(outcome.status);
    }

    const previous = this.current;
    const changed = this.#commit(outcome.context, chosen, line);
    this.agree(origin);
    this.publish();
    if (changed)
      this.gate.tell('onCurrentContextChanged', { previous, next: outcome.context, cause: 'follow' }, 'own');
    for (const child of [...this.children]) child.follow(this.stamp, attempt.proposal);
  }

  #stand(status: Exclude<ContextStatus, 'synced'>): void {
    this.#standing = { status };
    this.publish();
  }
}
