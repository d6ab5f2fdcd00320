import { check } from '../check.ts';
import { bothSides } from './support/library.ts';
import { timeWarm } from './support/timing.ts';
import { project, startChild, startRoot } from './support/tree.ts';

export const { portico, fusion } = bothSides(async (library) => {
  const root = await startRoot(library);
  const sample = await timeWarm(1000, async () => (await startChild(library, root)).dispose());

  const child = await startChild(library, root);
  await child.dispose();
  await root.context.setCurrentContextAsync(project('second'));
  check("A disposed child's context", child.context.currentContext?.id, 'first');
  return sample;
});
