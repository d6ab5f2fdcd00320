import type { ContextModule } from '../../../../modules/context/index.ts';
import type { ModulesRef } from '../../../../modules/core/index.ts';
import { check } from '../../check.ts';
import type { Library } from './library.ts';

export const project = (id: string) => ({ id, type: { id: 'project' }, title: `Project ${id}`, value: {} });

/** Starts an instance with event, http, discovery and context, from a configurator of its own as an app has. */
export function start(library: Library, parent?: ModulesRef) {
  const configurator = new library.ModulesConfigurator([library.eventModule, library.httpModule]);
  const client = parent ? 'orders' : 'service_discovery';
  configurator.addConfig(library.configureHttpClient(client, { baseUri: `${location.origin}/${client}` }));
  library.enableServiceDiscovery(configurator);
  library.enableContext(configurator, (builder) => {
    builder.setContextType(['project']);
    builder.setContextClient({ get: async ({ id }) => project(id), query: async () => [] });
  });
  return configurator.initialize<[ContextModule]>(parent);
}

export async function startRoot(library: Library) {
  const root = await start(library);
  await root.context.setCurrentContextAsync(project('first'));
  return root;
}

/** A child counts as started once it holds its parent's context. */
export async function startChild(library: Library, root: ModulesRef) {
  const child = await start(library, root);
  check("The child's context", child.context.currentContext?.id, 'first');
  return child;
}

export async function startChildren(library: Library, root: ModulesRef, count: number) {
  const children = [];
  while (children.length < count) children.push(await startChild(library, root));
  return children;
}
