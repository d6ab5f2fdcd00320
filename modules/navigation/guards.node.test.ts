import { rejects } from 'node:assert/strict';
import { afterEach, describe, it } from 'node:test';
import { expect } from 'chai';
import { Dialog, idle, item, ofType, Tree } from './tree.fixture.ts';

const tree = new Tree();
afterEach(() => tree.dispose());

const DIRTY = { isDirty: () => true };

/** A portal on the first project, showing an app for facilities that has unsaved edits. */
async function editing() {
  const root = await tree.start(undefined, { context: ofType('project') });
  await root.context.setCurrentContextAsync(item('p1'));
  await root.navigation.push('/apps/a/edit');
  const app = await tree.start(root, { basename: '/apps/a', context: ofType('facility') });
  const dialog = new Dialog();
  root.navigation.setConfirm(dialog.confirm);
  const remove = app.navigation.addGuard(DIRTY);
  return { root, app, dialog, remove };
}

describe('a guard, on navigation', () => {
  it('holds the route until the user answers', async () => {
    const { root, dialog } = await editing();
    const declined = root.navigation.push('/apps/b');
    await dialog.answer(false);
    expect([await declined, root.navigation.path.pathname]).to.eql([false, '/apps/a/edit']);
    const accepted = root.navigation.push('/apps/b');
    await dialog.answer(true);
    expect([await accepted, root.navigation.path.pathname]).to.eql([true, '/apps/b']);
    expect(dialog.reasons).to.eql(['navigation', 'navigation']);
  });

  it('protects against Back in memory', async () => {
    const { root, dialog } = await editing();
    root.navigation.go(-1);
    await dialog.answer(false);
    expect(root.navigation.path.pathname).to.equal('/apps/a/edit');
    root.navigation.go(-1);
    await dialog.answer(true);
    expect(root.navigation.path.pathname).to.equal('/');
  });

  it('is not asked about a hash, a replaced query, or a forced navigation', async () => {
    const { app, dialog } = await editing();
    await app.navigation.push('#notes');
    await app.navigation.replace('?tab=2');
    await app.navigation.navigate('/saved', { force: true });
    expect([app.navigation.path.pathname, dialog.reasons]).to.eql(['/saved', []]);
  });

  it('is asked about a replaced query that changes a carried parameter', async () => {
    const { root, app, dialog } = await editing();
    root.navigation.carrySearchParam('context', 'p1');
    const replaced = app.navigation.replace('?context=p2');
    await dialog.answer(false);
    expect(await replaced).to.equal(false);
  });

  it('shows one dialog for several requests, and the last request wins', async () => {
    const { root, app, dialog } = await editing();
    app.navigation.addGuard({ isDirty: () => true });
    const requests = [root.navigation.push('/apps/b'), root.navigation.push('/apps/c')];
    await app.navigation.replace('?tab=2');
    await dialog.answer(true);
    expect(await Promise.all(requests)).to.eql([false, true]);
    expect([root.navigation.path.pathname, dialog.reasons.length]).to.eql(['/apps/c', 1]);
  });

  it('uses its own confirmation, and every one must agree', async () => {
    const { root, app, dialog } = await editing();
    app.navigation.addGuard({ ...DIRTY, confirm: () => false });
    const request = root.navigation.push('/apps/b');
    await dialog.answer(true);
    expect(await request).to.equal(false);
  });

  it('does not block once removed, suspended or disposed', async () => {
    const { root, app, dialog, remove } = await editing();
    remove();
    await root.navigation.push('/apps/a/one');
    app.navigation.addGuard(DIRTY);
    app.navigation.suspended = true;
    await root.navigation.push('/apps/b');
    app.navigation.suspended = false;
    await app.dispose();
    app.navigation.addGuard(DIRTY);
    await root.navigation.push('/apps/c');
    expect([root.navigation.path.pathname, dialog.reasons]).to.eql(['/apps/c', []]);
  });

  it('in a nested app is asked when the app around it navigates, but not the other way', async () => {
    const { app, dialog, remove } = await editing();
    const nested = await tree.start(app, { history: 'memory' });
    expect(await nested.navigation.push('/tab')).to.equal(true);
    remove();
    nested.navigation.addGuard(DIRTY);
    const request = app.navigation.push('/list');
    await dialog.answer(false);
    expect(await request).to.equal(false);
  });

  it('in an embedded app is not asked when its neighbour navigates', async () => {
    const { root, app, remove } = await editing();
    remove();
    (await tree.start(root, { history: 'memory' })).navigation.addGuard(DIRTY);
    expect(await app.navigation.push('/list')).to.equal(true);
  });

  it('keeps the edits, and says why, when it throws', async (test) => {
    const { root, app, remove } = await editing();
    const report = test.mock.method(console, 'error', () => {});
    const fail = () => {
      throw new Error('broken');
    };
    remove();
    app.navigation.addGuard({ isDirty: fail, confirm: fail });
    expect([await root.navigation.push('/apps/b'), report.mock.callCount()]).to.eql([false, 2]);
    expect(() => app.navigation.addGuard({} as never)).to.throw('needs an "isDirty" function');
  });

  it('declines where there is nobody to ask', async () => {
    const { navigation } = await tree.start();
    navigation.setConfirm(() => true)();
    navigation.addGuard(DIRTY);
    expect(await navigation.push('/away')).to.equal(false);
  });
});

describe('a guard, on a change of context', () => {
  it('vetoes the portal’s choice before anything has changed', async () => {
    const { root, app, dialog } = await editing();
    const change = rejects(root.context.setCurrentContextAsync(item('p2')), { reason: 'vetoed' });
    await dialog.answer(false);
    await change;
    expect([root.context.currentContext?.id, app.context.currentContext?.id]).to.eql(['p1', 'f1']);
  });

  for (const chooser of ['root', 'app', 'nested', 'sibling'] as const) {
    it(`is asked once when the ${chooser} chooses and every level resolves`, async () => {
      const { root, app, dialog } = await editing();
      const nested = await tree.start(app, { history: 'memory', context: ofType('contract') });
      const sibling = await tree.start(root, { history: 'memory', context: ofType('contract') });
      nested.navigation.addGuard(DIRTY);
      const id = { root: 'p2', app: 'f2', nested: 'c2', sibling: 'c2' }[chooser];
      void { root, app, nested, sibling }[chooser].context.setCurrentContextAsync(item(id));
      await dialog.answer(true);
      expect(dialog.reasons).to.eql(['context']);
      const ids = [root, app, nested, sibling].map(({ context }) => context.currentContext?.id);
      expect(ids).to.eql(['p2', 'f2', 'c2', 'c2']);

      const next = rejects(root.context.clearCurrentContext(), { reason: 'vetoed' });
      await dialog.answer(false);
      await next;
    });
  }

  it('is not asked about a choice that a sibling keeps local, but is about its own', async () => {
    const { root, app, dialog } = await editing();
    const sibling = await tree.start(root, { history: 'memory' });
    for (const { event } of [app, sibling]) {
      event.addEventListener('onCurrentContextChange', (change) => change.stopPropagation());
    }
    await sibling.context.setCurrentContextAsync(item('p2'));
    expect(dialog.reasons).to.eql([]);
    const change = rejects(app.context.setCurrentContextAsync(item('f2')), { reason: 'vetoed' });
    await dialog.answer(false);
    await change;
  });

  it('is asked about another choice while a confirmed one is under way', async () => {
    const { root, dialog } = await editing();
    root.event.addEventListener(
      'onCurrentContextChange',
      ({ detail }) => detail.confirmed && new Promise(() => {}),
    );
    root.context.setCurrentContext(item('p2'), { confirmed: true });
    await idle();
    const change = rejects(root.context.setCurrentContextAsync(item('p3')), { reason: 'vetoed' });
    await dialog.answer(false);
    await change;
  });

  it('is not asked about a new title, while hidden, or when the user has agreed already', async () => {
    const { root, app, dialog } = await editing();
    await root.context.setCurrentContextAsync({ ...item('p1'), title: 'Renamed' });
    await root.context.setCurrentContextAsync(item('p2'), { confirmed: true });
    app.navigation.suspended = true;
    await root.context.setCurrentContextAsync(item('p3'));
    await idle();
    expect([app.context.currentContext?.id, dialog.reasons]).to.eql(['f3', []]);
  });
});

describe("a guard's onDiscard", () => {
  /** As `editing`. `discards` has the reason, the route and the item at each call. */
  async function drafting() {
    const stage = await editing();
    const { navigation, context } = stage.app;
    const discards = [];
    const onDiscard = (reason) =>
      discards.push(`${reason} ${navigation.path.pathname} ${context.currentContext?.id}`);
    stage.remove();
    navigation.addGuard({ ...DIRTY, onDiscard });
    return { ...stage, discards };
  }

  it('runs once, when the item has changed', async () => {
    const { root, dialog, discards } = await drafting();
    const choice = root.context.setCurrentContextAsync(item('p2'));
    await dialog.answer(true);
    await choice;
    await root.context.setCurrentContextAsync(item('p3'), { confirmed: true });
    expect(discards).to.eql(['context /edit f2']);
  });

  it('runs once, when the route has changed, and not if the user stays', async () => {
    const { app, dialog, discards } = await drafting();
    for (const leave of [false, true]) {
      void app.navigation.push('/list');
      await dialog.answer(leave);
    }
    await app.navigation.navigate('/other', { force: true });
    expect(discards).to.eql(['navigation /list f1']);
  });

  it('runs when the user leaves for another app, since this one may be kept alive', async () => {
    const { root, dialog, discards } = await drafting();
    void root.navigation.push('/apps/b');
    await dialog.answer(true);
    expect(discards).to.eql(['navigation /edit f1']);
  });

  it('does not run if the choice is vetoed after the yes, nor for a later move with nothing to discard', async () => {
    const { root, app, dialog, remove } = await editing();
    const guard = { dirty: true, discards: 0, isDirty: () => guard.dirty, onDiscard: () => guard.discards++ };
    remove();
    app.navigation.addGuard(guard);
    const stop = root.event.addEventListener('onCurrentContextChange', (event) => event.preventDefault());
    const choice = rejects(root.context.setCurrentContextAsync(item('p2')), { reason: 'vetoed' });
    await dialog.answer(true);
    await choice;
    await app.navigation.navigate('/saved', { force: true });
    stop();
    guard.dirty = false;
    await root.context.setCurrentContextAsync(item('p2'));
    expect([guard.discards, app.context.currentContext.id]).to.eql([0, 'f2']);
  });

  it('does not run for an app that the move leaves alone, though the one dialog spoke for it', async () => {
    const { root, app, dialog, discards } = await drafting();
    const widget = await tree.start(root, { history: 'memory' });
    widget.navigation.addGuard(DIRTY);
    void widget.navigation.push('/next');
    await dialog.answer(true);
    await app.navigation.navigate('/saved', { force: true });
    expect(discards).to.eql([]);
  });

  it('is reported if it throws, and stops nothing', async (t) => {
    const logged = t.mock.method(console, 'error', () => {});
    const { app, dialog } = await editing();
    app.navigation.addGuard({ ...DIRTY, onDiscard: () => Promise.reject(new Error('Broken')) });
    const moved = app.navigation.push('/list');
    await dialog.answer(true);
    expect([await moved, logged.mock.callCount()]).to.eql([true, 1]);
  });
});
