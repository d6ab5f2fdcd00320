export type ElementDefinitions = Readonly<Record<string, CustomElementConstructor>>;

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
  for (const [tag, wanted] of Object.entries(elements)) {
    const held = registry.get(tag);
    if (held === wanted) continue;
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

/** A scoped registry hides the page's. This lends it the other tags of a template, now or once they are defined. */
export function borrowElements(registry: CustomElementRegistry, template: ParentNode): void {
  for (const { localName: tag } of template.querySelectorAll(':not(:defined)')) {
    const borrow = (wanted: CustomElementConstructor): unknown =>
      registry.get(tag) ?? registry.getName(wanted) ?? registry.define(tag, wanted);
    const wanted = customElements.get(tag);
    if (wanted) borrow(wanted);
    else if (!registry.get(tag)) customElements.whenDefined(tag).then(borrow, () => {});
  }
}
