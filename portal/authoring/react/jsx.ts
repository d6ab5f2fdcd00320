import type * as React from 'react';
import type { ElementOf, PorticoAttributes } from '../element-types.ts';

/** React 19 sets an element's properties and listeners. React 18 sets only attributes, so an object goes as JSON. */
type ForThisReact<TAttributes> = 'useActionState' extends keyof typeof React
  ? TAttributes & Listeners
  : { [TName in keyof TAttributes]?: TAttributes[TName] extends boolean | undefined ? true : string };

interface Listeners {
  onstatechange?: (event: Event) => void;
  'onportico-ready'?: (event: DomEvent<'portico-ready'>) => void;
  'onportico-context'?: (event: DomEvent<'portico-context'>) => void;
  'onportico-account-change'?: (event: DomEvent<'portico-account-change'>) => void;
  'onportico-error'?: (event: DomEvent<'portico-error'>) => void;
}

type DomEvent<TType> = TType extends keyof HTMLElementEventMap ? HTMLElementEventMap[TType] : CustomEvent;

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

// React's types read this namespace up to version 18.
declare global {
  namespace JSX {
    interface IntrinsicElements extends PorticoElements {}
  }
}

// From 19 they read only their own. Before 18.2.6 they have none, and this one would hide the global one from
// TypeScript, so it repeats the members that JSX cannot do without.
declare module 'react' {
  namespace JSX {
    interface IntrinsicElements extends globalThis.JSX.IntrinsicElements {}
    interface IntrinsicAttributes extends React.Attributes {}
    interface IntrinsicClassAttributes<T> extends React.ClassAttributes<T> {}
    // oxlint-disable-next-line typescript/no-explicit-any -- it must be the same as React's own
    interface Element extends React.ReactElement<any, any> {}
    interface ElementAttributesProperty {
      props: {};
    }
    interface ElementChildrenAttribute {
      children: {};
    }
  }
}
