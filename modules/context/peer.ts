// What the instances of one tree know of each other. A neighbour may come from another copy of the package,
// so this is version 1 of the `context` slot. The optional members are those that an earlier release lacks.
import type { IEventModuleProvider } from '../event/provider.ts';
import type { ContextChangeError } from './errors.ts';
import type { Line } from './line.ts';
import type { ContextChangeCause, ContextItem, ContextStatus, Current } from './types.ts';

/**
 * One request for a change, which is the same object in every instance that the change reaches. That lets a
 * guard be asked once about it, however many instances it passes through.
 */
export interface Proposal {
  readonly cause?: ContextChangeCause;
  /** The user has agreed already, or is not to be asked. */
  readonly confirmed?: boolean;
  /** An instance that gives up its own context, and so needs no asking. */
  readonly wantedBy?: Peer;
}

/** Asks about one instance's unsaved edits. It gives `true` at once if there is nobody to ask. */
export type ContextGuard = (proposal: Proposal) => true | Promise<boolean>;

/** A choice on its way up the tree. */
export interface Choice {
  stamp: number;
  /** The item as it was picked. */
  chosen: ContextItem | null;
  /** The line through it, if the chooser has levels. */
  line?: Line;
  /** What the first instance of `path` makes of it, or is offered. */
  context: ContextItem | null;
  /** The instances that it has yet to change, nearest first. */
  path: Peer[];
  /** Whether any of them was out of step, in which case even the same item is news to someone. */
  divided: boolean;
  proposal?: Proposal;
}

/** What the whole tree shares. */
export interface Tree {
  /** Stamps each request, so that a later one has a greater stamp. */
  clock: number;
  /** How many instances are on their way to their parent's context. */
  following: number;
  /** Is told when that has come down to none. */
  idle?: { promise: Promise<void>; resolve(): void };
}

export interface Peer {
  readonly tree: Tree;
  readonly parent: Peer | undefined;
  readonly children: Set<Peer>;
  /** This instance and its ancestors, nearest first. */
  readonly lineage: Peer[];
  readonly gate: {
    readonly events: IEventModuleProvider | undefined;
    readonly isolated: boolean;
    readonly provider?: { readonly contextTypes: readonly string[] };
    /** Whether `events` notes itself in an event's `path`. */
    readonly recordsPath?: boolean;
    prefer(offered: ContextItem | null, chosen: Current): ContextItem | null;
  };
  readonly current: Current;
  readonly chosen: Current;
  readonly line?: Line;
  /** The stamp of the latest request that has reached it. */
  readonly stamp: number;
  /** The status as far as this instance alone goes. */
  readonly state: ContextStatus;
  readonly status: ContextStatus;
  readonly hidden: boolean;
  /** Whether a choice is waiting here, for a look-up or for an answer. */
  readonly choosing?: boolean;
  readonly guard?: ContextGuard;
  readonly retorts?: { readonly name: string; readonly count: number };
  error: ContextChangeError | undefined;
  take(child: Peer, choice: Choice): Promise<void>;
  agree(origin: Current): void;
  follow(stamp: number, proposal?: Proposal): void;
  rejoin(confirmed?: boolean): Promise<Current>;
  hide(): void;
  publish(): void;
  /** Earlier releases lack it. */
  forget?(): void;
}

/** The nearest instance, from `peer` upwards, that follows no other. All in between hold its pick, or soon will. */
export function leaderOf(peer: Peer): Peer {
  return peer.parent && peer.state !== 'local' ? leaderOf(peer.parent) : peer;
}

/** `peer` and all that follow it, directly or not, each before its children. */
export function subtreeOf(peer: Peer, found: Peer[] = []): Peer[] {
  found.push(peer);
  for (const child of peer.children) subtreeOf(child, found);
  return found;
}
