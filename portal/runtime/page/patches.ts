// Every global that Portico wraps, with ../dom/wrap.ts. "What Portico wraps" in docs/light-apps.md says when and why,
// and a test keeps the two alike.

export const PATCHES = {
  listeners: { methods: 'addEventListener removeEventListener' },
  handlers: { properties: 'onpopstate onhashchange' },
  writes: { methods: 'pushState replaceState' },
  patchesOfWrites: { properties: 'pushState replaceState' },
  traversals: { methods: 'go back forward' },
  title: { properties: 'title' },
  tags: { methods: 'define' },
  insertions: { methods: 'append appendChild prepend insertBefore insertAdjacentElement insertAdjacentHTML' },
  marks: {
    methods: 'setAttribute removeAttribute toggleAttribute',
    properties: 'style classList className dataset dir lang',
  },
  blocks: { methods: 'setAttribute toggleAttribute', properties: 'inert href' },
  rules: { methods: 'insertRule' },
} as const;
