import { check } from '../check.ts';
import { querySides } from './support/queries.ts';
import { timeWarm } from './support/timing.ts';

export const { portico, tanstack, fusion } = querySides(async (create) => {
  let fetches = 0;
  const lookup = create(async (id) => {
    fetches++;
    return { id };
  });
  await lookup.get(7);

  const sample = await timeWarm(50_000, async () =>
    check('The id', lookup.itemOf(await lookup.get(7)).id, 7),
  );
  check('Fetches', fetches, 1);
  return sample;
});
