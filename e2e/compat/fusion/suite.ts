import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { CONTEXT } from '../../support/host-page.ts';
import { test as base, expect } from '../../support/index.ts';
import { ROOT } from '../../support/paths.ts';
import type { Site } from '../../support/site.ts';

const HERE = join(ROOT, 'e2e/compat/fusion');

/** The whole of the port, as docs/from-fusion.md has it. The first that matches counts. */
const PATHS: [RegExp, string][] = [
  [/-react-app\/navigation$/, 'portico-runtime/react/router'],
  [/-react-(app|module-context)/, 'portico-runtime/react'],
  [/-module-context/, 'portico-runtime/context'],
  [/-module-navigation$/, 'portico-runtime/navigation'],
];

const changeImportPaths: Plugin = {
  name: 'change-import-paths',
  setup(bundler) {
    bundler.onLoad({ filter: /app\.jsx$/ }, async ({ path }) => ({
      loader: 'jsx',
      contents: (await readFile(path, 'utf8')).replace(
        /(?<= from ')@equinor[^']+/g,
        (from) => PATHS.find(([pattern]) => pattern.test(from))[1],
      ),
    }));
  },
};

/** `packages` is the folder whose React the bundle gets. */
export const BUILDS = {
  "on Fusion's packages": { fusion: true, packages: HERE },
  'ported, with React 18': { fusion: false, packages: HERE },
  'ported, with React 19': { fusion: false, packages: ROOT },
};

type Build = (typeof BUILDS)[keyof typeof BUILDS];

const bundles = new Map<Build, Promise<string>>();

async function bundle({ fusion, packages }: Build) {
  const libraries = ['react', 'react-dom', 'react-router-dom'];
  const { outputFiles, metafile } = await build({
    entryPoints: [join(HERE, 'app.jsx')],
    bundle: true,
    format: 'esm',
    target: 'es2022',
    jsx: 'automatic',
    write: false,
    metafile: true,
    logLevel: 'error',
    tsconfig: join(ROOT, 'tsconfig.json'),
    alias: Object.fromEntries(libraries.map((name) => [name, join(packages, 'node_modules', name)])),
    define: { 'process.env.NODE_ENV': '"development"', 'process.env.FUSION_LOG_LEVEL': '"1"' },
    plugins: fusion ? [] : [changeImportPaths],
  });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs.some((file) => file.includes('@equinor'))).toBe(fusion);
  expect(inputs.some((file) => file.includes('portal/authoring'))).toBe(!fusion);
  return outputFiles[0].text;
}

/** The sample portal's sign-in and its `projects` service, with a short list of contexts. */
const CONFIG = {
  apps: 'apps.json',
  auth: { clientId: 'portico', authority: '/oidc' },
  services: [{ key: 'projects', uri: '/api/projects', scopes: ['api://projects/.default'] }],
  context: CONTEXT,
};

/** Zod, which Fusion's packages use, tries whether it may evaluate code, and does without when it is refused. */
const ZOD_PROBE = /requires 'TrustedScript'|require-trusted-types-for/;

interface PortalOptions {
  environment?: object;
  /** Leaves the sample portal's own config, whose contexts, settings and views are all in services. */
  sampleConfig?: boolean;
}

export const test = base.extend<{
  errors: string[];
  startPortal: (build: Build, options?: PortalOptions) => Promise<Site>;
}>({
  async startPortal({ serve, policyViolations, errors }, use) {
    let hasZod = false;
    await use(async (chosen, { environment = { region: 'North Sea' }, sampleConfig } = {}) => {
      hasZod = chosen.fusion;
      if (!bundles.has(chosen)) bundles.set(chosen, bundle(chosen));
      const rounds = {
        appKey: 'rounds',
        displayName: 'Rounds',
        fusion: chosen.fusion,
        config: { environment },
        build: { version: '1.0.0', entryPoint: '/rounds/index.js' },
      };
      const files = { '/apps.json': [rounds], '/rounds/index.js': await bundles.get(chosen) };
      return serve({ services: true, files, config: sampleConfig ? undefined : CONFIG });
    });
    // Firefox gives a violation as an error of the page.
    for (const messages of hasZod ? [policyViolations, errors] : []) {
      messages.splice(0, Infinity, ...messages.filter((text) => !ZOD_PROBE.test(text)));
    }
  },

  /** Fails every test in which something throws, the portal reports an error, or a request would leave the machine. */
  errors: [
    async ({ page, context }, use) => {
      const errors: string[] = [];
      await context.route(
        ({ hostname }) => !['localhost', '127.0.0.1'].includes(hostname),
        (route) => {
          errors.push(`A request to ${route.request().url()}`);
          return route.abort();
        },
      );
      page.on('pageerror', ({ message }) => errors.push(message));
      await page.exposeFunction('noteError', (message: string) => errors.push(message));
      await page.addInitScript(() =>
        addEventListener('portico-error', ({ detail }) => globalThis.noteError(detail.error.message), true),
      );
      await use(errors);
      // The route ends before the context does, and no page may run without it.
      await Promise.all(context.pages().map((open) => open.close()));
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
});
