import { asChangeError, ContextChangeError, type ContextChangeReason } from './errors.ts';
import type { Current } from './types.ts';

/** A request made at one instance, whose caller is waiting. */
export interface Call {
  readonly stamp: number;
  readonly target: Current | string;
  /** Whether the item has to be fetched first. */
  readonly loads?: boolean;
  /** Whether the present context is out of date while it is. */
  readonly pending?: boolean;
  /** Set once the instance holds the item, while its ancestors may still be taking it. */
  applied?: Current;
}

/** Holds an instance's latest request, so that its caller hears at once when it is overtaken. */
export class CallSlot {
  call: Call | undefined;
  #end?: (reason: ContextChangeReason) => void;

  /** Runs `work` in place of the call before. It fails only with a `ContextChangeError`. */
  open(call: Call, work: () => Promise<Current>): Promise<Current> {
    this.end('superseded');
    this.call = call;
    return new Promise<Current>((resolve, reject) => {
      this.#end = (reason) =>
        call.applied === undefined
          ? reject(new ContextChangeError(reason, call.target))
          : resolve(call.applied);
      work().then(resolve, (error: unknown) => reject(asChangeError(error, 'unresolvable', call.target)));
    }).finally(() => {
      if (this.call === call) this.call = this.#end = undefined;
    });
  }

  /** Settles the waiting call now. One that has been applied has succeeded. */
  end(reason: ContextChangeReason): void {
    this.#end?.(reason);
    this.call = this.#end = undefined;
  }

  /** A later request has reached the instance, and replaces even a choice that was applied. */
  overtake(stamp: number): void {
    if (!this.call || this.call.stamp >= stamp) return;
    this.call.applied = undefined;
    this.end('superseded');
  }
}
