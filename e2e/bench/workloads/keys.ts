import { check } from '../check.ts';
import { type CreateLookup, querySides } from './support/queries.ts';
import { timeEach } from './support/timing.ts';

/** Asks an empty cache for `count` keys in one go. */
async function burst<TResult>(create: CreateLookup<TResult>, count: number) {
  let fetches = 0;
  const lookup = create(async (id) => {
    fetches++;
    return { id };
  });
  const results = await Promise.all(Array.from({ length: count }, (_, id) => lookup.get(id)));
  check('Right answers', results.filter((result, id) => lookup.itemOf(result).id === id).length, count);
  // The oldest key is still cached.
  await lookup.get(0);
  check('Fetches', fetches, count);
}

export const { portico, tanstack, fusion } = querySides(async (create, count: number) => {
  // Small bursts, as Fusion's time grows with the square of the count.
  await timeEach(40, () => burst(create, 50));
  return { value: await timeEach(1, () => burst(create, count)) };
});
