// A page can define a tag only once, but an edited module defines its elements again. So each tag of the app's
// own source is given to a stand-in, which makes instances of whichever class was defined last.

type ElementClass = CustomElementConstructor & { observedAttributes?: string[] };

/** The browser reads these once, when a tag is defined. */
const CALLBACKS = [
  'connectedCallback',
  'disconnectedCallback',
  'adoptedCallback',
  'attributeChangedCallback',
  'formAssociatedCallback',
  'formDisabledCallback',
  'formResetCallback',
  'formStateRestoreCallback',
];

/** Its callbacks call those of the element's own class. */
const FORWARDING_PROTOTYPE = Object.fromEntries(
  CALLBACKS.map((name) => [
    name,
    function (this: Record<string, ((...args: unknown[]) => void) | undefined>, ...args: unknown[]): void {
      this[name]?.(...args);
    },
  ]),
);

class HotTag {
  current: ElementClass;
  readonly standIn: ElementClass;
  readonly #observed: string[];

  constructor(first: ElementClass) {
    const construct = (): HTMLElement => new this.current();
    // A function, since the `prototype` of a class cannot be replaced.
    this.standIn = function (): HTMLElement {
      return construct();
    } as unknown as ElementClass;
    this.standIn.prototype = FORWARDING_PROTOTYPE;
    this.#observed = first.observedAttributes ?? [];
    this.current = first;
    this.replace(first);
  }

  /** Tells whether the browser will report every attribute that the class observes. */
  replace(next: ElementClass): boolean {
    // Read first, since Lit finishes setting a class up when it is asked this.
    const observed = next.observedAttributes ?? [];
    this.current = next;
    Object.setPrototypeOf(this.standIn, next);
    // The browser refuses `new` for a class that no tag has, so its `super()` names the stand-in.
    const base = new Proxy(Object.getPrototypeOf(next) as ElementClass, {
      construct: (target, args, made) =>
        made === next ? this.#constructAs(next, target, args) : Reflect.construct(target, args, made),
    });
    Object.setPrototypeOf(next, base);
    return observed.every((name) => this.#observed.includes(name));
  }

  /** The browser gives a new element whichever prototype the stand-in has at that moment. */
  #constructAs(made: ElementClass, base: ElementClass, args: unknown[]): HTMLElement {
    this.standIn.prototype = made.prototype;
    try {
      return Reflect.construct(base, args, this.standIn) as HTMLElement;
    } finally {
      this.standIn.prototype = FORWARDING_PROTOTYPE;
    }
  }
}

/** Whether the app's own source is on the stack, and not only libraries and the portal. */
function isCalledByApp(): boolean {
  const { origin, pathname } = new URL(import.meta.url);
  const thisFolder = pathname.replace(/[^/]*$/, '');
  const notOwn = ['/node_modules/', '/@vite/', '/@portal/', '/@portico-', thisFolder];
  // Chromium keeps ten frames, and the portal's own wrapper of `define` may fill those.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = Infinity;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return stack
    .split('\n')
    .some((frame) => frame.includes(`${origin}/`) && !notOwn.some((part) => frame.includes(part)));
}

/** Lets the app's source define its tags again. Other code in the page finds the registry as it always is. */
export class HotElements {
  /** While edited modules run, the app's tags look free to them, so that `if (!get(tag)) define(…)` defines. */
  updating = false;
  readonly #tags = new Map<string, HotTag>();
  readonly #pageDefine = customElements.define.bind(customElements);
  readonly #pageGet = customElements.get.bind(customElements);

  constructor() {
    const getName = customElements.getName.bind(customElements);
    customElements.define = (tag, wanted, options): void => {
      const defined = !options?.extends && isCalledByApp() && this.#define(tag, wanted);
      if (!defined) this.#pageDefine(tag, wanted, options);
    };
    customElements.get = (tag): ElementClass | undefined => {
      const hot = this.#tags.get(tag);
      if (!hot) return this.#pageGet(tag);
      return this.updating && isCalledByApp() ? undefined : hot.current;
    };
    const standInFor = (wanted: ElementClass): ElementClass =>
      [...this.#tags.values()].find(({ current }) => current === wanted)?.standIn ?? wanted;
    customElements.getName = (wanted): string | null => getName(standInFor(wanted));

    // A scoped registry must know a class by its stand-in too.
    const { prototype } = CustomElementRegistry;
    const define = Reflect.get(prototype, 'define');
    prototype.define = function (tag, wanted, options): void {
      define.call(this, tag, standInFor(wanted), options);
    };
  }

  /** Where a browser has no scoped registries, an app's `static elements` go in the page's. */
  defineListedBy(app: unknown): void {
    if ('initialize' in customElements) return;
    const { elements = {} } = Object(app) as { elements?: Record<string, ElementClass> };
    for (const [tag, wanted] of Object.entries(elements)) this.#define(tag, wanted);
  }

  /** Gives `false`, and defines nothing, if other code in the page has the tag. */
  #define(tag: string, wanted: ElementClass): boolean {
    const hot = this.#tags.get(tag);
    if (hot) {
      if (hot.current !== wanted && !hot.replace(wanted)) location.reload();
      return true;
    }
    if (this.#pageGet(tag)) return false;
    const added = new HotTag(wanted);
    this.#pageDefine(tag, added.standIn);
    this.#tags.set(tag, added);
    return true;
  }
}
