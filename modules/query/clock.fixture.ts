import type { TestContext } from 'node:test';

interface Clocks {
  pass(ms: number): void;
  /** Moves only the wall clock. */
  setBack(ms: number): void;
}

export function fakeClocks({ mock }: TestContext): Clocks {
  let [wall, steady] = [10_000_000, 0];
  mock.method(Date, 'now', () => wall);
  mock.method(performance, 'now', () => steady);
  return {
    pass(ms): void {
      wall += ms;
      steady += ms;
    },
    setBack(ms): void {
      wall -= ms;
    },
  };
}
