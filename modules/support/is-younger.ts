import { ageOf, type Moment } from './clock.ts';

/** Whether less than `lifetime` milliseconds have passed. What lasts for ever also outlasts a clock that is set back. */
export function isYounger(moment: Moment, lifetime: number): boolean {
  return lifetime === Infinity || ageOf(moment) < lifetime;
}
