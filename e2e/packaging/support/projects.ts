/** Where each template has its text and its styles, and whether its framework updates a running app. */
export const TEMPLATES = {
  lit: { view: 'src/index.ts', styles: 'src/index.ts', staysMounted: false },
  react: { view: 'src/App.tsx', styles: 'src/App.css', staysMounted: true },
  vue: { view: 'src/App.vue', styles: 'src/App.vue', staysMounted: true },
  svelte: { view: 'src/App.svelte', styles: 'src/App.svelte', staysMounted: true },
};

/** Projects that a team may have already, by the package that creates each. */
export const EXISTING_PROJECTS = {
  'React 19 and Vite 8': { creator: 'create-vite', packages: [] },
  "React 18.0, Vite 6.0 and Fusion's packages": {
    creator: 'create-vite-6',
    packages: [
      'react@18.0.0',
      'react-dom@18.0.0',
      'vite@6.0.0',
      '@equinor/fusion-framework-module-context@7.0.3',
      '@equinor/fusion-framework-react-module@3.1.13',
    ],
  },
};
