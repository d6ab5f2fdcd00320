import { Emitter } from '../support/emitter.ts';

type Write<TMap> = <TType extends keyof TMap>(type: TType, id?: string, data?: TMap[TType]) => void;

/** A stream of events that costs nothing while nobody listens. `TMap` gives the data of each type. */
export class EventLog<TMap, TEvent> extends Emitter<TEvent> {
  readonly #write: Write<TMap>;

  constructor(Event: new (type: never, id: never, data: never) => object) {
    super();
    this.#write = (type, id, data) =>
      this.next(new Event(type as never, id as never, data as never) as TEvent);
  }

  /** Missing while unobserved, so that `write?.(…)` does not even build its arguments. */
  get write(): Write<TMap> | undefined {
    return this.observed ? this.#write : undefined;
  }
}
