import { asChangeError, ContextChangeError, type ContextChangeReason } from './errors.ts';
import type { Current } from './types.ts';

export type RequestPhase =
  /** The item is at hand, and listeners and guards are being asked about it. */
  | { name: 'asking' }
  /** The item has to be fetched before they are asked. The present context holds meanwhile. */
  | { name: 'fetching' }
  /** The same, except that the caller has said that the present context is out of date. */
  | { name: 'replacing' }
  /** The instance holds the item, and its ancestors may still be taking it. */
  | { name: 'applied'; context: Current };

/** A request made at one instance, whose caller is waiting. */
export interface ContextRequest {
  readonly stamp: number;
  readonly target: Current | string;
  phase: RequestPhase;
}

/** Holds an instance's latest request, so that its caller hears at once when it is overtaken. */
export class RequestSlot {
  #open?: { request: ContextRequest; end(reason: ContextChangeReason): void };

  get request(): ContextRequest | undefined {
    return this.#open?.request;
  }

  /** Runs `work` in place of the request before. It fails only with a `ContextChangeError`. */
  open(request: ContextRequest, work: () => Promise<Current>): Promise<Current> {
    this.end('superseded');
    return new Promise<Current>((resolve, reject) => {
      const end = (reason: ContextChangeReason): void => {
        if (request.phase.name === 'applied') resolve(request.phase.context);
        else reject(new ContextChangeError(reason, request.target));
      };
      this.#open = { request, end };
      work().then(resolve, (error: unknown) => reject(asChangeError(error, 'unresolvable', request.target)));
    }).finally(() => {
      if (this.request === request) this.#open = undefined;
    });
  }

  /** Settles the waiting request now. One that has been applied has succeeded. */
  end(reason: ContextChangeReason): void {
    this.#open?.end(reason);
    this.#open = undefined;
  }

  /** A later request has reached the instance, and undoes even a choice that was applied, which then fails. */
  overtake(stamp: number): void {
    const { request } = this;
    if (!request || request.stamp >= stamp) return;
    request.phase = { name: 'asking' };
    this.end('superseded');
  }
}
