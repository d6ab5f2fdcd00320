type Connectable = HTMLElement & { connectedCallback?: () => unknown };

const watchedClasses = new WeakSet<object>();
/** What the `connectedCallback` of a watched class has thrown, while `connectElement` is under way. */
let thrownByElements: unknown[] | undefined;

/** Errors of listeners that an app called as it connected. The app is on their stack, but may not be to blame. */
export const listenerFailures = new WeakSet<ErrorEvent>();

/** A tag that nothing has yet, such as `app-diary-1`. */
export function freeTagFor(name: string): string {
  const stem = `app-${name.toLowerCase().replace(/[^a-z\d]+/g, '-')}`;
  let serial = 1;
  while (customElements.get(`${stem}-${serial}`)) serial++;
  return `${stem}-${serial}`;
}

/**
 * Runs `define` so that `connectElement` can tell what the class throws. A registry keeps the callback that it
 * finds at that moment, so the class is as it was afterwards.
 */
export function defineWatched(ElementClass: CustomElementConstructor, define: () => void): void {
  const prototype = ElementClass.prototype as Connectable | undefined;
  const callback = prototype?.connectedCallback;
  if (!callback || watchedClasses.has(ElementClass)) return define();
  const own = Object.getOwnPropertyDescriptor(prototype, 'connectedCallback');
  function value(this: HTMLElement): void {
    try {
      callback?.call(this);
    } catch (error) {
      thrownByElements?.push(error);
      throw error;
    }
  }
  if (Reflect.defineProperty(prototype, 'connectedCallback', { value, configurable: true, writable: true })) {
    watchedClasses.add(ElementClass);
  }
  try {
    define();
  } finally {
    if (own) Reflect.defineProperty(prototype, 'connectedCallback', own);
    else Reflect.deleteProperty(prototype, 'connectedCallback');
  }
}

export function defineAppElement(tag: string, ElementClass: CustomElementConstructor): void {
  defineWatched(ElementClass, () => customElements.define(tag, ElementClass));
}

/**
 * Connects an element, and throws what its `connectedCallback` threw, which the browser only reports. It reports
 * in the same way the failure of a listener to an event that the element dispatches, and that is not the app's.
 */
export function connectElement(parent: Element, element: Connectable): void {
  const outer = thrownByElements;
  const thrown: unknown[] = [];
  const failures: unknown[] = [];
  // Of a class that the page defined by itself, nothing more is known than that an error was reported.
  const isUnwatched = !!element.connectedCallback && !watchedClasses.has(element.constructor);
  const capture = (event: ErrorEvent): void => {
    if (!isUnwatched && thrown.length === failures.length) return void listenerFailures.add(event);
    event.preventDefault();
    failures.push(thrown.at(-1) ?? event.error ?? event.message);
  };
  thrownByElements = thrown;
  addEventListener('error', capture, true);
  parent.prepend(element);
  removeEventListener('error', capture, true);
  thrownByElements = outer;
  if (failures.length > 0) throw failures[0];
}
