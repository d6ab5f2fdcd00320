import type { Plugin, ResolvedConfig } from 'vite';
import { DEFAULT_LIBRARIES, findLibrary, namespacesOf } from './libraries.ts';

export const OFFER_ID = '/@portico/offer-lit';

/**
 * For a portal's build: lists the shell's own Lit in the page's registry, so that apps download none.
 * It puts its module before the page's own scripts, and Vite bundles them as one.
 */
export function offerLit(): Plugin {
  const specifiers = DEFAULT_LIBRARIES.lit;
  let config: ResolvedConfig;
  return {
    name: 'portico-offer-lit',
    apply: 'build',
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
      const { name, version, entries } = await findLibrary(this, config, 'lit', specifiers);
      const [imports, modules] = namespacesOf(entries);
      const copy = `{ ...${JSON.stringify({ name, version, specifiers })}, modules: ${modules} }`;
      return `${imports}\n(globalThis[Symbol.for('portico.libraries')] ??= new Set()).add(${copy});`;
    },
  };
}
