import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test, type TestContext } from 'node:test';
import { createServer, resolveConfig, type ServerOptions } from 'vite';
import { portico } from './plugin.ts';
import { manifestOf, project } from './project.fixture.ts';

function configOf(t: TestContext, server: ServerOptions = {}) {
  const root = project(t, { 'app.manifest.json': manifestOf('diary'), 'index.ts': 'export default 0;' });
  return { root, server, plugins: [portico()], optimizeDeps: { noDiscovery: true } };
}

test('a save that follows another at once is noticed', { timeout: 30_000 }, async (t) => {
  const config = configOf(t);
  const server = await createServer(config);
  t.after(() => server.close());
  const entry = join(config.root, 'index.ts');

  // The watcher may not have begun to watch, so the file is saved until it notices.
  const saving = setInterval(() => writeFileSync(entry, 'export default 1'), 200);
  t.after(() => clearInterval(saving));
  await once(server.watcher, 'change');
  clearInterval(saving);

  writeFileSync(entry, 'export default 1;');
  const [, stats] = await once(server.watcher, 'change');
  assert.equal(stats.size, 'export default 1;'.length);
});

test("a project's own settings for the watcher hold", async (t) => {
  const watchOf = async (watch) => (await resolveConfig(configOf(t, { watch }), 'serve')).server.watch;
  assert.equal(await watchOf(null), null);
  assert.deepEqual(await watchOf({ awaitWriteFinish: false }), { awaitWriteFinish: false });
});
