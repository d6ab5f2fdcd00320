import { expect } from 'chai';

describe('Query and models in a worker', () => {
  it('fetch without a window or storage', async () => {
    const worker = new Worker(new URL('worker.fixture.ts', import.meta.url), { type: 'module' });
    const answer = new Promise((resolve, reject) => {
      worker.addEventListener('message', ({ data }) => resolve(data));
      worker.addEventListener('error', () => reject(new Error('The worker failed to start.')));
    });
    expect(await answer.finally(() => worker.terminate())).to.equal(42);
  });
});
