import type { Deployed } from './pages.ts';

export interface SmallApp {
  /** Runs as the entry is evaluated. */
  top?: string;
  markup?: string;
  /** Runs after the markup is in `element`. */
  script?: string;
  /** Served as a file, and named in `build.styles`. */
  css?: string;
  manifest?: object;
  files?: Record<string, string>;
}

const HELPERS = `
  const make = (markup) => document.createRange().createContextualFragment(markup).firstChild;
  const addStyle = (css) => document.head.appendChild(Object.assign(document.createElement('style'), { textContent: css }));`;

/** Render functions with no library, each in a folder of its own. */
export function smallApps(apps: Record<string, SmallApp>): Deployed {
  const deployed: Deployed = { apps: [], files: {} };
  for (const [appKey, { top = '', markup = '', script = '', css, manifest, files }] of Object.entries(apps)) {
    const assetPath = `/bundles/${appKey}/`;
    const entry = `${HELPERS} ${top}
      export default (element, { env, modules }) => { element.innerHTML = ${JSON.stringify(markup)}; ${script} };`;
    const build = {
      version: '1.0.0',
      assetPath,
      entryPoint: 'app.js',
      styles: css ? ['app.css'] : undefined,
    };
    deployed.apps.push({ appKey, displayName: appKey, ...manifest, build });
    for (const [name, content] of Object.entries({ 'app.js': entry, 'app.css': css, ...files })) {
      if (content) deployed.files[assetPath + name] = content;
    }
  }
  return deployed;
}
