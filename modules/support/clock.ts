/** A moment by both clocks. The wall clock can be set back, and the other stands still while a laptop sleeps. */
export interface Moment {
  readonly wall: number;
  /** Missing where only a date is known, such as one that was stored. */
  readonly steady?: number;
}

export function now(): Moment {
  return { wall: Date.now(), steady: performance.now() };
}

/** The milliseconds since a moment, by whichever clock says more. Nobody knows the age of a date in the future. */
export function ageOf({ wall, steady = Infinity }: Moment): number {
  const age = Date.now() - wall;
  return age < 0 ? Infinity : Math.max(age, performance.now() - steady);
}
