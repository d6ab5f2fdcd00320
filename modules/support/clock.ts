/** A moment by both clocks. The wall clock can be set back, and the other stands still while a laptop sleeps. */
export interface Moment {
  readonly wall: number;
  /** Missing where only a date is known, such as one that was stored. */
  readonly steady?: number;
}

// In a browser, reading this global takes twice as long as reading the clock, and a cached query does little else.
const steadyClock = performance;

/** The `steady` of the present moment, for what keeps its own date. */
export function steadyNow(): number {
  return steadyClock.now();
}

export function now(): Moment {
  return { wall: Date.now(), steady: steadyClock.now() };
}

/** The milliseconds since a moment, by whichever clock says more. Nobody knows the age of a date in the future. */
export function ageOf({ wall, steady = Infinity }: Moment): number {
  const age = Date.now() - wall;
  return age < 0 ? Infinity : Math.max(age, steadyClock.now() - steady);
}
