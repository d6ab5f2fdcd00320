import { describe, it } from 'node:test';
import { expect } from 'chai';
import { app, idle, item, pick, portal, view } from './context.fixture.ts';
import { MAX_RETORTS } from './retorts.ts';

async function tree() {
  const errors = [];
  const { root } = await portal((builder) => builder.setOnError((error) => errors.push(error.message)));
  return { root, a: await app(root, 'facility'), b: await app(root, 'contract'), errors };
}

const manyTicks = async () => {
  for (let tick = 0; tick < 200; tick++) await Promise.resolve();
};

describe('two apps that each choose their own context again whenever it changes', () => {
  for (const [when, wait] of [
    ['at once', (run) => run()],
    ['in a microtask', (run) => Promise.resolve().then(run)],
    ['after the change has settled', (run) => manyTicks().then(run)],
  ] as const) {
    it(`are stopped and named, if they do so ${when}`, async () => {
      const { root, a, b, errors } = await tree();
      await pick(root, 'p1');
      await pick(a, 'f12');
      await pick(b, 'c11');
      let choices = 0;
      const insist = (own, id) =>
        own.context.currentContext$.subscribe((now) => {
          if (now.id !== id && choices++ < 10_000) void wait(() => pick(own, id));
        });
      insist(a, 'f12');
      insist(b, 'c21');
      await idle();
      expect(choices).to.be.within(MAX_RETORTS, 2 * MAX_RETORTS + 4);
      expect(errors).to.have.length(1);
      expect(errors[0]).to.include(
        'takes facility and the instance that takes contract chose again at 50 changes',
      );
      expect(view(root, a, b)).to.be.oneOf(['p1, f12, c11', 'p2, f21, c21']);
    });
  }
});

describe('the limit on choices', () => {
  it('stops an app that moves on at each of its own changes', async () => {
    const { root, errors } = await tree();
    let choices = 0;
    root.context.currentContext$.subscribe(() => choices++ < 10_000 && pick(root, `p${choices}`));
    await idle();
    expect([choices <= MAX_RETORTS + 2, errors.length]).to.eql([true, 1]);
  });

  it('lets a script choose one item after another', async () => {
    const { root, errors } = await tree();
    for (let round = 0; round < 300; round++)
      await root.context.setCurrentContextAsync(item(`p${1 + (round % 2)}`));
    expect(errors).to.eql([]);
  });

  it('lets a user go back and forth between two apps', async () => {
    const { a, b, errors } = await tree();
    for (let round = 0; round < 3 * MAX_RETORTS; round++) {
      expect(await (round % 2 ? pick(a, 'f11') : pick(b, 'c21'))).to.equal('done');
      await idle();
    }
    expect(errors).to.eql([]);
  });
});
