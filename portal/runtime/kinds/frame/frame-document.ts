import { keepNewest } from '../../../frame/keep-newest.ts';

/** What the portal keeps in the state of each history entry that it makes for a frame. */
export interface Mark {
  /** The page's own name for the entry. */
  key: string;
  /** The address from which the entry's document was loaded. */
  source: string;
  /** Whether that document had added an entry with another path or query, and so has a router. */
  routes: boolean;
}

export function markOf(state: unknown): Mark | undefined {
  return (Object(state) as { porticoFrame?: Mark }).porticoFrame;
}

const withoutHash = (url: string): string => url.replace(/#.*/, '');

/**
 * The document that a frame shows, and the addresses that it can show with no download. Those need proof: given
 * another address, a server's page would go on showing what it has.
 */
export class FrameDocument {
  url: string;
  key = '';
  readonly #source: string;
  #routes: boolean;
  /** For each of its entries: where it was, and the address that this has when it comes back from a route. */
  readonly #entries = new Map<string, { url: string; address: string }>();

  /** A document that is loaded for an earlier entry stands for the one that made it, as after a reload. */
  constructor(url: string, mark?: Mark) {
    this.url = url;
    this.#source = mark?.source ?? withoutHash(url);
    this.#routes = mark?.routes ?? false;
  }

  get mark(): Mark {
    return { key: this.key, source: this.#source, routes: this.#routes };
  }

  /** The document is now at `url`, which has no `address` if it is outside the entry's folder. */
  note(url: string, address: string | undefined, key: string, push: boolean): void {
    this.#routes ||= push && withoutHash(url) !== withoutHash(this.url);
    this.url = url;
    this.key = key;
    if (address) keepNewest(this.#entries, key, { url, address });
  }

  /** Where to send the document for an entry of the portal's, if it can go there by itself. */
  wayTo(address: string, mark: Mark | undefined): { url: string; key?: string } | undefined {
    const [key, own] = [...this.#entries].findLast(([, entry]) => entry.address === address) ?? [];
    const isOfSameRouter = mark?.source === this.#source && (mark.routes || this.#routes);
    if (!own && !isOfSameRouter && withoutHash(address) !== withoutHash(this.url)) return undefined;
    // An entry that the document has never been on must not share its state with one that it has.
    return { url: own?.url ?? address, key: mark?.key || key };
  }
}
