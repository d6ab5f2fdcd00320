import { expect } from 'chai';
import './index.ts';
import { textsOf, until } from './ui/page.fixture.ts';

const realTimeout = window.setTimeout;

afterEach(() => {
  window.setTimeout = realTimeout;
  document.querySelector('portico-portal')?.remove();
});

async function start() {
  const portal = Object.assign(document.createElement('portico-portal'), { config: { apps: [] } });
  document.body.append(portal);
  await until(() => portal.modules);
  const notify = async (...details: unknown[]) => {
    for (const detail of details) await portal.modules.event.dispatchEvent('onNotification', { detail });
    await portal.updateComplete;
  };
  return { portal, notify, toasts: () => textsOf(portal.shadowRoot, '[part=notification]') };
}

it('keeps its tree when it is moved, starts another for a new config, and stops when it is removed', async () => {
  const { portal } = await start();
  const first = portal.modules;
  document.body.prepend(portal);
  await portal.updateComplete;
  expect(portal.modules).to.equal(first);

  portal.config = { title: 'Second', apps: [] };
  await until(() => portal.modules && document.title.endsWith('Second'));
  expect(portal.modules).not.to.equal(first);

  portal.remove();
  await until(() => portal.state === 'idle');
  document.body.append(portal);
  await until(() => portal.getAttribute('state') === 'ready');
});

it('counts a repeated notification, and holds earlier ones behind the latest three', async () => {
  const { portal, notify, toasts } = await start();
  await notify(...'abcdd'.split('').map((title) => ({ title, level: 'error' })));
  expect(toasts()).to.eql(['b', 'c', 'd 2 times']);
  portal.shadowRoot.querySelector('[part=notification] button').click();
  await portal.updateComplete;
  expect(toasts()).to.eql(['a', 'c', 'd 2 times']);
});

it('lets good news leave by itself, and keeps warnings and errors', async () => {
  const { portal, notify, toasts } = await start();
  const timers = [];
  window.setTimeout = (run) => -timers.push(run);
  await notify(...['warning', 'success', 'error'].map((level) => ({ title: level, level })));
  for (const run of timers.splice(0)) run();
  await portal.updateComplete;
  expect(toasts()).to.eql(['warning', 'error']);
});

it('keeps an error on show through any amount of good news, and leaves no node for what has passed', async () => {
  const { portal, notify, toasts } = await start();
  const goodNews = async (first: number) => {
    for (let index = first; index < first + 60; index++) await notify({ title: index, level: 'success' });
    return portal.shadowRoot.querySelector('#notifications').childNodes.length;
  };
  await notify({ title: 'Not saved', level: 'error' });
  expect(await goodNews(1)).to.equal(await goodNews(61));
  expect(toasts()).to.eql(['Not saved', '119', '120']);
  expect(textsOf(portal.shadowRoot, '#notifications > button')).to.eql(['Dismiss all 51']);
});

it('makes the best of a malformed notification', async () => {
  const { notify, toasts } = await start();
  await notify(
    undefined,
    { title: {} },
    { message: 'Alone', level: 'loud' },
    { title: 7, message: new Error('Why') },
  );
  expect(toasts()).to.eql(['Alone', '7 Why']);
});
