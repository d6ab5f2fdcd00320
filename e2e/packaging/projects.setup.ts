// Installs the package as teams do, and runs each project's own checks and build. The tests open what comes of it.
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { prepare, run, write } from '../support/build.ts';
import { examplesIn, filesIn, manualPages } from '../support/manual.ts';
import { prepared, ROOT } from '../support/paths.ts';
import { commitToGit, runScripts, scaffoldApp, tarball, unpackedCreate } from './support/install.ts';
import { EXISTING_PROJECTS, TEMPLATES } from './support/projects.ts';
import { KEY, readJson } from './support/scaffolded.ts';

const exec = (cwd: string, ...args: string[]) => run(cwd, 'npm', 'exec', '--no', '--', ...args);
const addSource = (project: string, name: string) =>
  cpSync(join(import.meta.dirname, `support/${name}.template`), join(project, 'src', name));

/** A scaffolded portal that lists the app. Inside the app's folder, it finds the packages that are installed there. */
async function buildPortalIn(project: string) {
  const portal = join(project, 'plant-portal');
  await exec(project, 'portico', 'create', 'portal', portal);
  await exec(project, 'portico', 'build', '--out-dir', join(portal, 'public/diary'));
  const manifest = readJson(portal, 'public/diary/manifest.json');
  write(portal, { 'public/apps.json': [{ ...manifest, build: { ...manifest.build, assetPath: 'diary' } }] });
  // The portal's entry alone must bring the type of every module.
  appendFileSync(
    join(portal, 'src/main.ts'),
    "document.addEventListener('portico-ready', ({ detail }) => detail.app.error$);",
  );
  const [checked] = await runScripts(portal, 'test', 'types', 'build');
  expect(checked).toContain(`${KEY}  0.1.0  Site diary  diary/app-`);
}

prepare('from-tarball', async (home) => {
  const project = await scaffoldApp(home, tarball());
  addSource(project, 'consumer.ts');
  await runScripts(project, 'types', 'build');
  addSource(project, 'routed.test.ts');
  expect(await run(project, 'npm', 'test')).toMatch(/Tests\s+3 passed/);
  await buildPortalIn(project);
});

prepare('from-git', async (home) => {
  const source = await commitToGit(home);
  const project = await scaffoldApp(home, source);
  expect(readJson(project, 'package.json').dependencies['portico-runtime']).toBe(source);
  addSource(project, 'consumer.ts');
  await runScripts(project, 'types', 'build');
});

for (const template of [...Object.keys(TEMPLATES), 'frame']) {
  prepare(`templates/${template}`, async (folder) => {
    const create = await unpackedCreate(folder);
    await create('app', 'diary', '--template', template);
    const project = join(folder, 'diary');
    await run(project, 'npm', 'install');
    if (template === 'vue') addSource(project, 'NestedApp.vue');
    const [tested] = await runScripts(project, 'test', 'types', 'build');
    expect(tested).toMatch(/Tests\s+2 passed/);
  });
}

function filesInManual() {
  const manual = readFileSync(join(ROOT, 'docs/developing.md'), 'utf8');
  const [section] = /^## In a project that you already have.*?(?=^## )/ms.exec(manual);
  return filesIn(section);
}

// React is CommonJS, which the older Vite's bundler resolves in its own way.
const BUILD_SHARING_REACT = `import { buildApp } from 'portico-runtime/vite';
  const shared = { react: ['react', 'react/jsx-runtime'], 'react-dom': ['react-dom', 'react-dom/client'] };
  await buildApp({ root: '.', outDir: 'sharing/dist', shared });`;

for (const { creator, packages } of Object.values(EXISTING_PROJECTS)) {
  prepare(creator, async (folder) => {
    const project = join(folder, 'diary');
    const create = join(import.meta.dirname, 'node_modules', creator, 'index.js');
    await run(folder, process.execPath, create, 'diary', '--template', 'react-ts');
    await run(project, 'npm', 'install', '--save-exact', ...packages, tarball());
    const files = filesInManual();
    expect(Object.keys(files)).toEqual(['src/portico.ts', 'app.manifest.json']);
    write(project, files);
    addSource(project, 'nested-app.tsx');
    await exec(project, 'tsc', '-b');
    await exec(project, 'portico', 'build');
    if (packages.length === 0) return;
    await run(project, process.execPath, '--input-type=module', '--eval', BUILD_SHARING_REACT);
    await exec(project, 'portico', 'create', 'portal', 'site');
    await runScripts(join(project, 'site'), 'build');
  });
}

test('publint and attw accept the package', async () => {
  await exec(ROOT, 'publint', 'run', tarball(), '--strict');
  await exec(ROOT, 'attw', tarball(), '--profile', 'esm-only', '--no-definitely-typed');
});

test("the manual's TypeScript examples compile against the package", async () => {
  // Within the packed copy, the package's own name resolves through its exports to what was built.
  const folder = prepared('package/checkout/examples');
  mkdirSync(folder);
  for (const path of manualPages()) {
    examplesIn(path).forEach((code, index) => {
      writeFileSync(join(folder, `${basename(path, '.md')}-${index + 1}.ts`), `${code}\nexport {};`);
    });
  }
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    target: 'es2023',
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(readdirSync(folder).length).toBeGreaterThan(20);
  await exec(ROOT, 'tsc', '--project', folder);
});
