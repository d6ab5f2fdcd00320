import { ValueEmitter } from '../support/value-emitter.ts';
import { abortable } from '../support/async.ts';
import type { IssuedToken } from './identity-client.ts';
import { keyOf } from './token-cache.ts';
import type { TokenRequest } from './types.ts';

interface WaitingCall {
  request: TokenRequest;
  /** How many prompts for this request ended with no answer. The provider may keep a refusal on its own page. */
  unanswered: number;
  resolve(token?: IssuedToken): void;
  reject(error: unknown): void;
}

/** The token calls that only the user can help, in the order in which they began to wait. */
export class WaitingCalls {
  readonly any$ = new ValueEmitter(false);
  readonly #calls = new Set<WaitingCall>();
  /** Replaced whenever all calls are told to try again. A call that was busy just then can tell by this. */
  round: object = {};

  /** The call to prompt for: of those with the fewest unanswered prompts, the one that has waited longest. */
  get next(): Pick<WaitingCall, 'request' | 'unanswered'> | undefined {
    return [...this.#calls].sort((a, b) => a.unanswered - b.unanswered)[0];
  }

  /** Resolves with no token when the call should try again by itself. */
  async wait(request: TokenRequest, signal?: AbortSignal): Promise<IssuedToken | undefined> {
    signal?.throwIfAborted();
    let call: WaitingCall;
    const answer = new Promise<IssuedToken | undefined>((resolve, reject) => {
      this.#calls.add((call = { request, unanswered: 0, resolve, reject }));
    });
    this.#publish();
    return abortable(answer, signal).finally(() => this.#settle([call], () => {}));
  }

  serve(request: TokenRequest, token: IssuedToken): void {
    this.#settle(this.#callsFor(request), (call) => call.resolve(token));
  }

  refuse(request: TokenRequest, error: unknown): void {
    this.#settle(this.#callsFor(request), (call) => call.reject(error));
  }

  /** Sends a request to the back of the line, and returns how many of its prompts have gone unanswered. */
  passOver(request: TokenRequest): number {
    return Math.max(0, ...this.#callsFor(request).map((call) => ++call.unanswered));
  }

  retryAll(): void {
    this.round = {};
    this.#settle([...this.#calls], (call) => call.resolve());
  }

  #callsFor(request: TokenRequest): WaitingCall[] {
    return [...this.#calls].filter((call) => keyOf(call.request) === keyOf(request));
  }

  #settle(calls: WaitingCall[], settle: (call: WaitingCall) => void): void {
    for (const call of calls) {
      this.#calls.delete(call);
      settle(call);
    }
    this.#publish();
  }

  #publish(): void {
    const any = this.#calls.size > 0;
    if (any !== this.any$.value) this.any$.next(any);
  }
}
