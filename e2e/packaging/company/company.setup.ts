// A company's three projects, each with its own install. The portal and the Lit app are as the manual has them.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { prepare, run, write } from '../../support/build.ts';
import { filesIn } from '../../support/manual.ts';
import { ROOT } from '../../support/paths.ts';
import { runScripts, unpackedCreate } from '../support/install.ts';
import { readJson } from '../support/scaffolded.ts';

const APPS = ['pump-card', 'site-board'];
const REACT_FILES = ['app.manifest.json', 'src/App.tsx', 'src/index.ts', 'src/index.test.ts'];

prepare('company', async (home) => {
  const create = await unpackedCreate(home);
  await create('portal', 'plant-portal');
  await create('app', 'pump-card');
  await create('app', 'site-board', '--template', 'react');
  write(home, filesIn(readFileSync(join(ROOT, 'docs/platform.md'), 'utf8')));
  for (const path of REACT_FILES) {
    cpSync(join(import.meta.dirname, 'site-board', `${path}.template`), join(home, 'site-board', path));
  }

  const portal = join(home, 'plant-portal');
  await run(portal, 'npm', 'install');
  const [checked] = await runScripts(portal, 'test', 'types');
  expect(checked).toContain('Platform: platform.js');
  await run(portal, 'npm', 'pack');

  const feed = [];
  for (const key of APPS) {
    const project = join(home, key);
    await run(project, 'npm', 'install', '--save-dev', '../plant-portal/plant-portal-0.1.0.tgz');
    const [tested] = await runScripts(project, 'test', 'types', 'build');
    expect(tested).toMatch(/Tests\s+\d passed/);
    cpSync(join(project, 'dist'), join(portal, 'dist/bundles', key), { recursive: true });
    const manifest = readJson(project, 'dist/manifest.json');
    feed.push({ ...manifest, build: { ...manifest.build, assetPath: `bundles/${key}` } });
  }
  write(portal, { 'dist/apps.json': feed });
});
