import { slot } from '../support/copies.ts';

export interface Opening {
  /** The id of the view's context. */
  contextId?: string;
  /** Whether the app got to the view's context and route. */
  arrived: Promise<boolean>;
}

/** On an app's scope. An app that is reset at a change of context keeps the route of a view that it is opening. */
export const OPENING = /* @__PURE__ */ slot<Opening>('bookmark.opening', 1);
