type Leaf = readonly unknown[] | ((...args: never[]) => unknown) | Date | RegExp;

/** Every path into `T`, such as `'retry' | 'retry.count'`, to a depth of five. */
export type DotPath<T, TDepth extends unknown[] = []> = TDepth['length'] extends 5
  ? never
  : T extends Leaf
    ? never
    : T extends object
      ? {
          [K in keyof T & string]: K | `${K}.${DotPath<NonNullable<T[K]>, [...TDepth, K]>}`;
        }[keyof T & string]
      : never;

export type DotPathUnion<T> = DotPath<T>;

/** The type at a path into `T`. */
export type DotPathType<T, TPath extends string> = TPath extends keyof T
  ? T[TPath]
  : TPath extends `${infer Head extends keyof T & string}.${infer Rest}`
    ? DotPathType<NonNullable<T[Head]>, Rest>
    : never;

/** A copy of `target` with `value` at the path. Objects on the way are copied, never changed. */
export function withValueAt(target: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const branch = target as Record<string, unknown> | undefined;
  return { ...branch, [key]: withValueAt(branch?.[key], rest, value) };
}
