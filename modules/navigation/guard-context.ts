import type { IContextProvider } from '../context/contract.ts';
import type { ContextGuard } from '../context/peer.ts';
import { slot } from '../support/copies.ts';
import { closest, PLACE } from './place.ts';
import type { INavigationProvider } from './types.ts';

/** The part of the context module's slot that guards need. The first release has no `setGuard`. */
const CONTEXT = slot<{ node: { setGuard?(guard: ContextGuard): void } }>('context', 1);

/** Lets an instance's context ask its guards, and those of any instance inside it that has no context. */
export function guardContext(navigation: INavigationProvider, context: IContextProvider): void {
  const place = PLACE.get(navigation);
  const node = CONTEXT.get(context)?.node;
  if (!place || !node?.setGuard) return;
  place.hasContext = true;
  place.context = context;
  node.setGuard((proposal) =>
    place.guards.ask(
      'context',
      proposal,
      (owner) => closest(owner, ({ hasContext }) => hasContext) === place,
    ),
  );
}
