/** Waits for the next task, without the least delay that a timer has. */
export function nextTask() {
  const { port1, port2 } = new MessageChannel();
  return new Promise<void>((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** Milliseconds for each of `count` runs in a row, including the microtasks that the last leaves behind. */
export async function timeEach(count: number, run: (index: number) => Promise<unknown>) {
  const start = performance.now();
  for (let index = 0; index < count; index++) await run(index);
  await nextTask();
  return (performance.now() - start) / count;
}

/** The same, after a fifth as many runs that are not timed. Gives the number of all runs too. */
export async function timeWarm(count: number, run: (index: number) => Promise<unknown>) {
  const warmUp = Math.ceil(count / 5);
  await timeEach(warmUp, run);
  return { value: await timeEach(count, (index) => run(warmUp + index)), runs: warmUp + count };
}
