import { Subscription } from 'rxjs';
import type { AppEnv } from '../../../../modules/app/contract.ts';
import { pageEntries } from '../../../../modules/navigation/browser-history.ts';
import { type Move, PLACE, type Place } from '../../../../modules/navigation/place.ts';
import type { INavigationProvider, NavigationState, Path } from '../../../../modules/navigation/types.ts';
import { within } from '../../../../modules/navigation/urls.ts';
import { inMicrotask } from '../../../../modules/support/async.ts';
import { keepNewest } from '../../../frame/keep-newest.ts';
import type { LeaveMessage, RouteMessage } from '../../../frame/protocol.ts';
import { parameterIn } from '../../page/context-parameter.ts';
import { AddressMap } from './address-map.ts';
import type { Connection } from './connection.ts';
import { FrameDocument, markOf } from './frame-document.ts';

const RETRY_WRITE_MS = 250;

interface RoutesHost {
  entry: URL;
  navigation: INavigationProvider;
  hidden$: AppEnv['hidden$'];
  connection: Pick<Connection, 'isJoined' | 'send' | 'mayAct'>;
  /** Loads a document in a new iframe. */
  load(url: string): void;
}

/** Keeps an app's route and its frame's address in step. Only the portal adds history entries. */
export class FrameRoutes {
  readonly subscription = new Subscription(() => clearTimeout(this.#retry));
  readonly #host: RoutesHost;
  readonly #map: AddressMap;
  readonly #place: Place;
  /** How far each address was scrolled when the page left it. */
  readonly #scrolls = new Map<string, number>();
  /** What the user had typed at each address. */
  readonly #fields = new Map<string, string>();
  #state!: NavigationState;
  #document!: FrameDocument;
  /** The route that the frame stands for. It stays while the frame is outside the entry's folder. */
  #route!: Path;
  /** Why the next document comes: the portal has loaded it, or the last one has left for it. */
  #awaited?: 'loaded' | LeaveMessage;
  #isArriving = false;
  /** Counts the times that this document has been sent to a route. */
  #turn = 0;
  /** A write that waits because the app is hidden, or has made too many. */
  #due?: 'push' | 'replace';
  #retry?: ReturnType<typeof setTimeout>;
  #isHidden = false;

  constructor(host: RoutesHost) {
    this.#host = host;
    this.#map = new AddressMap(host.entry, host.navigation);
    this.#place = PLACE.get(host.navigation) as Place;
  }

  start(): void {
    const { navigation, hidden$ } = this.#host;
    this.subscription.add(
      navigation.state$.subscribe((state) => {
        this.#state = state;
        if (this.#document) this.#follow();
        else this.reload();
      }),
    );
    this.subscription.add(
      hidden$.subscribe((hidden) => {
        this.#isHidden = hidden;
        this.#write();
      }),
    );
  }

  /** Where the frame is, or is going, as far as is known. */
  get destination(): string {
    return typeof this.#awaited === 'object' ? this.#awaited.url : this.#document.url;
  }

  /** The page of the app's present route. */
  get address(): string {
    return this.#addressOf(this.#state.location);
  }

  /** Loads the app's present route. */
  reload(): void {
    const { location } = this.#state;
    this.#route = location;
    this.#document = new FrameDocument(this.address, markOf(location.state));
    this.#awaited = 'loaded';
    this.#due = undefined;
    this.#host.load(this.#document.url);
  }

  /** A document has joined, and its first message will say where it is. */
  onJoin(): void {
    this.#isArriving = true;
    this.#turn = 0;
  }

  onRoute({ url, key, push, turn, scroll }: RouteMessage): void {
    // The page had not yet heard where the portal has since gone.
    if (turn !== this.#turn) return;
    if (this.#isArriving) return this.#arrive(url, key);
    if (push) {
      keepNewest(this.#scrolls, this.#document.url, scroll);
      this.#awaited = undefined;
    }
    this.#take(url, key, push);
  }

  onLeave(message: LeaveMessage): void {
    keepNewest(this.#scrolls, this.#document.url, message.scroll);
    this.#awaited = message;
  }

  onFields(fields: string): void {
    keepNewest(this.#fields, this.#document.url, fields);
  }

  /** A document has loaded and has not joined. Gives how the last one left for it, if it did. */
  onStranger(): LeaveMessage | undefined {
    const awaited = this.#awaited;
    if (typeof awaited !== 'object') return undefined;
    this.#arrive(awaited.url, '');
    return awaited;
  }

  /** A frame may move among its own entries at any time, but leave them only on the user's click or key. */
  go(delta: number): void {
    const { history, prefix } = this.#place;
    const entries = history.kind === 'browser' ? pageEntries() : undefined;
    const target = entries?.entries()[(entries.currentEntry?.index ?? 0) + delta]?.url;
    const staysInApp = history.kind === 'memory' || (!!target && !!within(prefix, new URL(target)));
    const isAllowed = staysInApp || navigator.userActivation?.isActive !== false;
    if (isAllowed && this.#host.connection.mayAct()) this.#host.navigation.go(delta);
  }

  /** Whether an action that guards are asked about leaves the frame its document and its context. */
  keepsDocument({ history, to }: Partial<Move>): boolean {
    const pathname = to && history === this.#place.history && within(this.#place.prefix, to);
    if (!pathname || parameterIn(to.search) !== parameterIn(history.current.url.search)) return false;
    // On Back, the browser is on the entry already.
    const mark = location.href === to.href ? markOf(window.history.state) : undefined;
    return !!this.#document.wayTo(this.#addressOf({ pathname, search: to.search, hash: to.hash }), mark);
  }

  #addressOf(route: Path): string {
    return this.#map.urlOf(route).href;
  }

  #arrive(url: string, key: string): void {
    const awaited = this.#awaited;
    const isElsewhere = url !== this.#document.url;
    this.#awaited = undefined;
    this.#isArriving = false;
    if (awaited === 'loaded' && this.#state.action === 'POP') {
      const fields = this.#fields.get(url);
      if (fields) this.#host.connection.send({ type: 'fields', fields });
      this.#restoreScroll(url);
    }
    if (isElsewhere) this.#document = new FrameDocument(url);
    this.#take(url, key, isElsewhere && typeof awaited === 'object' && awaited.push);
  }

  /** The frame has moved. */
  #take(url: string, key: string, push: boolean): void {
    const route = this.#map.routeOf(new URL(url));
    this.#route = route ?? this.#route;
    this.#document.note(url, route && this.#addressOf(route), key, push);
    this.#due = push ? 'push' : (this.#due ?? 'replace');
    this.#write();
  }

  #write(): void {
    const { navigation, connection } = this.#host;
    clearTimeout(this.#retry);
    if (!this.#due || navigation.suspended || this.subscription.closed) return;
    const { location } = this.#state;
    const { mark } = this.#document;
    const replace = this.#due === 'replace';
    const isThere = replace && this.#addressOf(location) === this.#addressOf(this.#route);
    if (isThere && markOf(location.state)?.key === mark.key) this.#due = undefined;
    else if (connection.mayAct()) {
      this.#due = undefined;
      // The page has moved already, so there is nothing left for a guard to stop.
      const options = { replace, force: true, state: { porticoFrame: mark } };
      void navigation.navigate(isThere ? navigation.path : this.#route, options);
    } else this.#retry = setTimeout(() => this.#write(), RETRY_WRITE_MS);
  }

  /** The app's route has changed, or been written again. */
  #follow(): void {
    const { action, location } = this.#state;
    const { connection, entry } = this.#host;
    const address = this.#addressOf(location);
    const mark = markOf(location.state);
    const isOtherEntry = action === 'POP' && !!mark && mark.key !== this.#document.key;
    if (address === this.#addressOf(this.#route) && !isOtherEntry) {
      return connection.isJoined && !mark ? this.#stay() : undefined;
    }
    const way = connection.isJoined && !this.#isArriving ? this.#document.wayTo(address, mark) : undefined;
    // To load the start page would cost a kept app all that it was kept for.
    if (!way && this.#isHidden && action !== 'POP' && address === entry.href) return this.#stay();
    if (!way) return this.reload();

    this.#route = location;
    this.#due = undefined;
    this.#awaited = undefined;
    this.#document.note(way.url, undefined, way.key ?? '', false);
    connection.send({ type: 'show', ...way, turn: ++this.#turn });
    if (action === 'POP') this.#restoreScroll(way.url);
  }

  /** Makes the present entry say where the frame is. Not at once, since others have yet to hear of that entry. */
  #stay(): void {
    this.#due = 'replace';
    inMicrotask(() => this.#write());
  }

  #restoreScroll(url: string): void {
    const top = this.#scrolls.get(url);
    if (top !== undefined) this.#host.connection.send({ type: 'scroll', top });
  }
}
