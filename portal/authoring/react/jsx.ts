import type * as React from 'react';
import type { ElementOf, PorticoAttributes } from '../element-types.ts';

/** React 19 sets an element's properties and listeners. React 18 sets only attributes, so an object goes as JSON. */
type ForThisReact<TAttributes> = 'useActionState' extends keyof typeof React
  ? TAttributes & Listeners
  : { [TName in keyof TAttributes]?: TAttributes[TName] extends boolean | undefined ? true : string };

interface Listeners {
  onstatechange?: (event: Event) => void;
  'onportico-ready'?: (event: EventOf<'portico-ready'>) => void;
  'onportico-context'?: (event: EventOf<'portico-context'>) => void;
  'onportico-error'?: (event: EventOf<'portico-error'>) => void;
}

type EventOf<TType> = TType extends keyof HTMLElementEventMap ? HTMLElementEventMap[TType] : CustomEvent;

/**
 * The props of Portico's elements in JSX, by tag. They apply wherever `portico-runtime/react` is imported.
 *
 * @example
 * const feed = <portico-app app="live-feed" props={{ limit: 4 }} />;
 */
export type PorticoElements = {
  [TTag in keyof PorticoAttributes]: React.DetailedHTMLProps<
    React.HTMLAttributes<ElementOf<TTag>>,
    ElementOf<TTag>
  > &
    ForThisReact<PorticoAttributes[TTag]> & { class?: string };
};

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements extends PorticoElements {}
  }
}

// React's types before 18.2.6 have only this namespace.
declare global {
  namespace JSX {
    interface IntrinsicElements extends PorticoElements {}
  }
}
