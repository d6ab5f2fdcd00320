import { bothSides, type Library } from './support/library.ts';
import { nextTask } from './support/timing.ts';
import { startChild, startChildren, startRoot } from './support/tree.ts';

// From the flags that the browser is launched with.
declare const gc: () => void;
declare const performance: { memory: { usedJSHeapSize: number } };

async function usedHeap() {
  for (let pass = 0; pass < 3; pass++) {
    await nextTask();
    gc();
  }
  return performance.memory.usedJSHeapSize;
}

/** A function of its own, so that no variable holds the children afterwards. */
async function startAndDispose(library: Library, root: Awaited<ReturnType<typeof startRoot>>, count: number) {
  for (const child of await startChildren(library, root, count)) await child.dispose();
}

/** What the first children leave includes the machine code that the engine makes of functions that run often. */
export const { portico, fusion } = bothSides(async (library, earlier: number) => {
  const root = await startRoot(library);
  await startAndDispose(library, root, earlier);
  const before = await usedHeap();
  await startAndDispose(library, root, 1000);
  const value = (await usedHeap()) - before;
  // The root still works, and was in use while the heap was read.
  await startChild(library, root);
  return { value };
});
