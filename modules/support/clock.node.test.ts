import { it } from 'node:test';
import { expect } from 'chai';
import { ageOf, now } from './clock.ts';

for (const [story, wall, steady, age] of [
  ['both clocks run', 5000, 5000, 5000],
  ['a sleep stops the steady clock', 60_000, 1000, 60_000],
  ['the wall clock is set back a little', 1000, 5000, 5000],
  ['the wall clock is set back to before it', -1, 5000, Infinity],
] as const) {
  it(`gives a moment's age when ${story}`, ({ mock }) => {
    const date = mock.method(Date, 'now', () => 1_000_000);
    const timer = mock.method(performance, 'now', () => 100);
    const moment = now();
    date.mock.mockImplementation(() => 1_000_000 + wall);
    timer.mock.mockImplementation(() => 100 + steady);
    expect(ageOf(moment)).to.equal(age);
    expect(ageOf({ wall: moment.wall })).to.equal(wall < 0 ? Infinity : wall);
  });
}
