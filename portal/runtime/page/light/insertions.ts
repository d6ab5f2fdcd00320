const METHODS = ['append', 'appendChild', 'insertBefore', 'prepend'] as const;

/**
 * Calls `onInsert` just before a script adds an element to `head` or `body`, while the script is still on the
 * stack. This shadows methods of those two elements, so it is only for a portal's own page. Returns what stops it.
 */
export function watchInsertions(onInsert: (element: Element, parent: Element) => void): () => void {
  const parents = [document.head, document.body];
  for (const parent of parents) {
    for (const method of METHODS) {
      const value = (...args: unknown[]): unknown => {
        const added = method === 'insertBefore' ? args.slice(0, 1) : args;
        for (const node of added) if (node instanceof Element) onInsert(node, parent);
        return Reflect.apply(Element.prototype[method], parent, args);
      };
      Object.defineProperty(parent, method, { value, configurable: true, writable: true });
    }
  }
  return () => {
    for (const parent of parents) for (const method of METHODS) Reflect.deleteProperty(parent, method);
  };
}
