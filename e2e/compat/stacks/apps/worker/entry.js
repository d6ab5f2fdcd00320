import { compile } from './compile.js';
// oxlint-disable-next-line import/default -- Vite makes this module
import InlineWorker from './worker.js?worker&inline';

export async function renderApp(element) {
  await compile();
  const worker = new InlineWorker();
  worker.onmessage = ({ data }) => (element.textContent = `Compiled here, and in a worker from ${data}`);
  return () => worker.terminate();
}
