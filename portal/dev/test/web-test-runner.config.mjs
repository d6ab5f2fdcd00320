import { fileURLToPath } from 'node:url';
import { playwrightLauncher } from '@web/test-runner-playwright';
import { build } from 'esbuild';
import { chromiumOptions } from './browsers.ts';
import { scriptedFiles } from './scripted-files.ts';

const rootDir = fileURLToPath(new URL('../../..', import.meta.url));

// One bundle for each test file loads far faster than the hundreds of small files in RxJS.
const bundleTypeScript = {
  name: 'bundle-typescript',
  async serve({ path }) {
    if (!path.endsWith('.ts')) return undefined;
    const { outputFiles } = await build({
      entryPoints: [rootDir + path],
      bundle: true,
      format: 'esm',
      target: 'es2022',
      conditions: ['es2015'],
      define: { 'process.env.NODE_ENV': '"development"' },
      // The fake timers ask for this only when they run in Node.
      external: ['util'],
      sourcemap: 'inline',
      write: false,
    });
    return { body: outputFiles[0].text, type: 'js' };
  },
};

export default {
  rootDir,
  files: ['{modules,portal,apps}/**/*.test.ts', '!**/*.node.test.ts'],
  plugins: [bundleTypeScript],
  middleware: [scriptedFiles],
  browsers: [playwrightLauncher({ product: 'chromium', launchOptions: chromiumOptions() })],
  hostname: '127.0.0.1',
  concurrency: 2,
  testFramework: { config: { timeout: 20_000 } },
};
