import { expect } from 'chai';
import { enableFeatureFlag } from '../../../modules/feature-flag/index.ts';
import { mountApp } from '../../testing/index.ts';
import { idle } from '../../testing/user-data.fixture.ts';
import { AppElement, BookmarkController, FeatureController, SettingController } from '../index.ts';

class Diary extends AppElement {
  static override configure = (configurator) => enableFeatureFlag(configurator, [{ key: 'moon' }]);
  restored = [];
  size = new SettingController(this, 'size', 1);
  moon = new FeatureController(this, 'moon');
  view = new BookmarkController(this, {
    save: () => ({ topic: 'pumps' }),
    restore: ({ topic }) => this.restored.push(topic),
  });

  override render() {
    return `${this.size.value} ${this.moon.enabled} ${this.view.current?.name}`;
  }
}

describe('the controllers for what a user keeps', () => {
  let app;
  afterEach(() => app.unmount());
  const shown = () => app.settled().then(() => app.root.textContent);

  it('render each change, and under mountApp leave nothing for the next test', async () => {
    app = await mountApp(Diary);
    const { size, moon, view } = app.element;
    expect(await size.set((present) => present + 1)).to.equal(true);
    await moon.toggle();
    await view.provider.setCurrentBookmark(await view.provider.createBookmark({ name: 'Pumps' }));
    expect(await shown()).to.equal('2 true Pumps');
    await size.set(undefined);
    expect(await shown()).to.equal('1 true Pumps');

    await app.unmount();
    app = await mountApp(Diary);
    expect(await shown()).to.equal('1 false undefined');
    expect(await app.element.view.provider.getAllBookmarks()).to.deep.equal([]);
  });

  it('restore a view each time that it is opened, but not when the host is moved', async () => {
    app = await mountApp(Diary);
    const { element } = app;
    const { id } = await element.view.provider.createBookmark({ name: 'Pumps' });
    await element.view.provider.setCurrentBookmark(id);
    element.parentNode.append(element);
    expect(element.restored).to.deep.equal(['pumps']);
    await element.view.provider.setCurrentBookmark(id);
    expect(element.restored).to.deep.equal(['pumps', 'pumps']);
  });

  it("toggle the portal's flag for their own account, after that has left", async () => {
    class Late extends AppElement {
      beta = new FeatureController(this, 'beta');
    }
    let portal;
    const configure = (configurator) => {
      enableFeatureFlag(configurator, [{ key: 'beta' }]);
      configurator.onInitialized((modules) => (portal = modules));
    };
    const switchTo = (id) =>
      portal.auth.setTokenProvider(() => id, { id, name: id, username: id, roles: [] });
    const isOn = () => idle().then(() => portal.featureFlag.getFeature('beta').enabled);
    app = await mountApp(Late, { account: { id: 'planner' }, configure });
    const { beta } = app.element;
    switchTo('viewer');
    await beta.toggle(true);
    expect(await isOn()).to.equal(false);
    switchTo('planner');
    expect(await isOn()).to.equal(true);
  });

  it('say why a setting was not stored, and keep showing it', async () => {
    app = await mountApp(Diary, { services: { settings: () => ({ version: 2 }) } });
    const { size } = app.element;
    expect(await size.set(5)).to.equal(false);
    expect([size.value, size.status, size.error.reason]).to.deep.equal([5, 'error', 'newer']);
  });
});
