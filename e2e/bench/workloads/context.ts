import { check } from '../check.ts';
import { bothSides } from './support/library.ts';
import { nextTask, timeWarm } from './support/timing.ts';
import { project, startChildren, startRoot } from './support/tree.ts';

/** The same at every size, so that small and large trees are equally warm. */
const DELIVERIES = 10_000;

export const { portico, fusion } = bothSides(async (library, count: number) => {
  const root = await startRoot(library);
  let [wanted, reached] = ['', 0];
  for (const child of await startChildren(library, root, count)) {
    child.context.currentContext$.subscribe((item) => {
      if (item?.id === wanted) reached++;
    });
  }

  return timeWarm(DELIVERIES / count, async (index) => {
    [wanted, reached] = [String(index), 0];
    await root.context.setCurrentContextAsync(project(wanted));
    await nextTask();
    check('Children reached', reached, count);
  });
});
