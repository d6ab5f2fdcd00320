// Wraps members of an object, and notes who uses them. ../page/patches.ts lists all that is wrapped.
// A wrapper is a property of the object itself, so no prototype is ever changed.

/** The names of some members, with spaces between them. */
export type Row = Partial<Record<'methods' | 'properties', string>>;

/** One use of a wrapped member. Reading a property has no arguments, and assigning to it has one. */
export interface Use {
  name: string;
  args: unknown[];
  self: unknown;
  /** Does what the member would have done. */
  proceed: (args?: unknown[]) => unknown;
}

let trace: Error | undefined;

/** Made in the wrapper that is now running, so that its second frame is the direct caller. */
export const presentTrace = (): Error | undefined => trace;

/** The frames of a wrapper's callers. They end at Portico's own code, whose listeners are not its caller's doing. */
export function callersIn(error: Error | undefined): string[] {
  // Only Chromium starts with the error's name.
  const [_wrapper, ...frames] = error?.stack?.match(/^(?!Error$).+/gm) ?? [];
  const own = frames.findIndex((frame) => frame.includes(import.meta.url));
  return own < 0 ? frames : frames.slice(0, own + 1);
}

/**
 * Has `handle` stand in for a row's members of `owner`, and returns a function that takes the wrappers off.
 * A stack trace is dear, so a use that `matters` denies goes straight to the original.
 */
export function wrap(
  { methods = '', properties = '' }: Row,
  owner: object,
  handle: (use: Use) => unknown,
  matters?: (args: unknown[]) => boolean,
): () => void {
  let isOn = true;
  const wrapOne = (name: string, isMethod: boolean): (() => void) => {
    const own = Object.getOwnPropertyDescriptor(owner, name);
    // The prototype is asked at each use, since a library may yet patch it, as Zone.js does.
    const holder = own ? Object.defineProperty({}, name, own) : Object.getPrototypeOf(owner);
    const original = (self: unknown, args: unknown[]): unknown => {
      if (isMethod) return Reflect.apply(holder[name], self, args);
      return args.length > 0 ? Reflect.set(holder, name, args[0], self) : Reflect.get(holder, name, self);
    };
    function wrapper(this: unknown, ...args: unknown[]): unknown {
      const self = this ?? owner;
      if (!isOn || matters?.(args) === false) return original(self, args);
      const outer = trace;
      trace = new Error();
      try {
        return handle({ name, args, self, proceed: (given = args) => original(self, given) });
      } finally {
        trace = outer;
      }
    }
    const member = isMethod ? { value: wrapper, writable: true } : { get: wrapper, set: wrapper };
    Object.defineProperty(owner, name, { ...member, configurable: true });
    return () => {
      // If another script has wrapped this wrapper meanwhile, it must stay, and passes each use on.
      if (!Object.values(Object.getOwnPropertyDescriptor(owner, name) ?? {}).includes(wrapper)) return;
      if (own) Object.defineProperty(owner, name, own);
      else Reflect.deleteProperty(owner, name);
    };
  };
  const namesIn = (list: string): string[] => list.split(' ').filter((name) => name in owner);
  const removals = [
    ...namesIn(methods).map((name) => wrapOne(name, true)),
    ...namesIn(properties).map((name) => wrapOne(name, false)),
  ];
  return () => {
    isOn = false;
    for (const remove of removals) remove();
  };
}
