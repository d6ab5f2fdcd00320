export type ElementDefinitions = Readonly<Record<string, CustomElementConstructor>>;

/** The runtime's elements, which a scoped registry would otherwise hide from the app. */
const RUNTIME_TAGS = ['portico-app', 'portico-context-picker'];

function createScopedRegistry(): CustomElementRegistry | undefined {
  try {
    return new CustomElementRegistry();
  } catch {
    return undefined;
  }
}

/** Defines an app's inner elements in a registry of its own, or in the page's where the browser has no other. */
export function defineInnerElements(elements: ElementDefinitions): CustomElementRegistry | undefined {
  const scoped = createScopedRegistry();
  const registry = scoped ?? customElements;
  for (const tag of [...Object.keys(elements), ...RUNTIME_TAGS]) {
    const wanted = elements[tag] ?? customElements.get(tag);
    const held = registry.get(tag);
    if (!wanted || held === wanted) continue;
    if (held) {
      throw new Error(
        `<${tag}> is already defined by other code on this page, and this browser has no scoped ` +
          'registries. Give the element a name of its own.',
      );
    }
    registry.define(tag, wanted);
  }
  return scoped;
}
