import { createIdResolver, type Plugin, type ResolvedConfig } from 'vite';
import { DEFAULT_LIBRARIES, findLibrary, namespacesOf } from './libraries.ts';

export const OFFER_ID = '/@portico/offer-lit';

/**
 * For a portal: lists the shell's own Lit in the page's registry, so that apps download none.
 * It puts its module before the page's own scripts, and Vite bundles them as one.
 */
export function offerLit(): Plugin {
  const specifiers = DEFAULT_LIBRARIES.lit;
  let config: ResolvedConfig;
  return {
    name: 'portico-offer-lit',
    config: () => ({ optimizeDeps: { include: specifiers } }),
    configResolved(resolved): void {
      config = resolved;
    },
    transformIndexHtml: {
      order: 'pre',
      handler: (html) =>
        html.replace(/<script[^>]*\stype=["']?module/, `<script type="module" src="${OFFER_ID}"></script>$&`),
    },
    resolveId: (id) => (id === OFFER_ID ? id : undefined),
    async load(id): Promise<string | undefined> {
      if (id !== OFFER_ID) return undefined;
      // The development server answers with files in its cache, which tell no version.
      const serving = config.command === 'serve';
      const resolve = async (specifier: string, importer: string): Promise<{ id?: string }> => ({
        id: await createIdResolver(config)(this.environment, specifier, importer),
      });
      const { name, version, entries } = await findLibrary(
        serving ? { resolve } : this,
        config,
        'lit',
        specifiers,
      );
      const [imports, modules] = namespacesOf(serving ? specifiers.map((each) => [each, each]) : entries);
      const copy = `{ ...${JSON.stringify({ name, version, specifiers })}, modules: ${modules} }`;
      return `${imports}\n(globalThis[Symbol.for('portico.libraries')] ??= new Set()).add(${copy});`;
    },
  };
}
