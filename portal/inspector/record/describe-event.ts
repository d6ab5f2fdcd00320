import type { ContextEventMap } from '../../../modules/context/events.ts';
import type { ContextItem } from '../../../modules/context/index.ts';
import type { FrameworkEvent } from '../../../modules/event/event.ts';
import { preview, redact, redactError } from './redact.ts';

export function titleOf(item: ContextItem | null | undefined): string {
  return item ? `“${redact(String(item.title ?? item.id))}”` : 'no context';
}

type Wordings = { [TType in keyof ContextEventMap]: (detail: ContextEventMap[TType]['detail']) => string };

const CONTEXT_EVENTS: Wordings = {
  onCurrentContextChange: ({ context }) => `Asks to change to ${titleOf(context)}`,
  onCurrentContextChanged: ({ previous, next }) => `Changed from ${titleOf(previous)} to ${titleOf(next)}`,
  onParentContextChanged: ({ context }) => `Asks to follow its parent to ${titleOf(context)}`,
  onSetContextResolve: ({ context }) => `Looks for an item related to ${titleOf(context)}`,
  onSetContextResolved: ({ context, resolved }) => `${titleOf(context)} resolves to ${titleOf(resolved)}`,
  onSetContextResolveFailed: ({ context, error }) =>
    `${titleOf(context)} does not resolve: ${redactError(error)}`,
  onSetContextValidationFailed: ({ context }) => `${titleOf(context)} is not valid here`,
};

/** What an event says: a sentence for the built-in ones, and a sketch of the detail for any other. */
export function describeEvent({ type, detail }: FrameworkEvent): string {
  if (type === 'onModulesLoaded') return 'Its modules have started';
  try {
    if (Object.hasOwn(CONTEXT_EVENTS, type)) return CONTEXT_EVENTS[type as keyof Wordings](detail as never);
  } catch {
    // An app has used the name with a detail of its own.
  }
  return preview(detail);
}
