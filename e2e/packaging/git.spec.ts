import { commitToGit } from './support/install.ts';
import { expectToShip, installed, readJson } from './support/scaffolded.ts';
import { expect, test } from '../support/index.ts';

test.describe('installed from a git URL', () => {
  const install = installed(commitToGit);

  test('a scaffolded app follows the context, in the portal and through the script tag', async ({
    page,
    serve,
  }) => {
    expect(readJson(install.project, 'package.json').dependencies['portico-runtime']).toBe(install.source);
    await expectToShip({ page, serve }, install.project);
  });
});
