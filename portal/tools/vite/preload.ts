// Runs in the browser. In the shell's build, lazy-parts.ts puts it in the place of Vite's helper for Portico's own
// `import()`s. Those bring no stylesheets, which most of Vite's helper is for.

/** Downloads a part side by side with the files that it imports. The name and the arguments are Vite's. */
export function __vitePreload<T>(load: () => Promise<T>, files: string[] = [], base?: string): Promise<T> {
  for (const file of files) {
    const link = document.createElement('link');
    document.head.append(Object.assign(link, { rel: 'modulepreload', href: new URL(file, base) }));
  }
  return load();
}
