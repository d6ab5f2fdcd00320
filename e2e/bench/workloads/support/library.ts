/** Portico and Fusion share these names, so one piece of code drives both. */
export type Library = typeof import('./portico.ts');

/** Makes the two sides of a workload. A page loads only the library of its own side. */
export function bothSides<TArgs extends unknown[], TSample>(
  measure: (library: Library, ...args: TArgs) => Promise<TSample>,
) {
  return {
    portico: async (...args: TArgs) => measure(await import('./portico.ts'), ...args),
    fusion: async (...args: TArgs) => measure((await import('./fusion.ts')) as unknown as Library, ...args),
  };
}
