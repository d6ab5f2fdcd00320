// WebKit has no Navigation API to cancel a move or to name an entry, and leaves tail calls out of stacks.
import { expect, manifest } from '../../support/index.ts';
import { test } from './tab.ts';

const files = {
  '/fixtures/hidden.js': `export default (element) => {
    element.innerHTML = '<h1>Hidden app</h1>';
    window.actWhileHidden = (done) => {
      setTimeout(() => history.replaceState(null, '', '/apps/hidden/x'));
      setTimeout(() => { location.hash = 'late'; });
      setTimeout(done);
    };
  };`,
  '/fixtures/wizard.js': `export default (element) => {
    element.innerHTML = '<h1>Step 0</h1><button>Next</button><button>Help</button>';
    const [heading, next, help] = element.children;
    let step = 0;
    const show = () => { heading.textContent = 'Step ' + step; };
    next.onclick = () => { history.pushState({ step: ++step }, ''); show(); };
    help.onclick = () => { location.hash = 'help'; };
    window.heard = [];
    addEventListener('popstate', function ({ state }) {
      heard.push([state, this === window]);
      step = state?.step ?? 0;
      show();
    });
  };`,
};

test('a wizard hears Back between its steps, and a hidden app cannot move it', async ({ tab, serve }) => {
  const apps = [manifest('hidden', { keepAlive: true }), manifest('wizard')];
  const { url } = await serve({ config: { apps }, files, policy: false });
  await tab.goto(`${url}/apps/hidden`);
  await tab.sees('h1', 'Hidden app');
  await tab.click('a', 'Home');
  await tab.click('main a', 'wizard');
  for (const step of [1, 2]) {
    await tab.click('button', 'Next');
    await tab.sees('h1', `Step ${step}`);
  }
  await tab.back();
  await tab.sees('h1', 'Step 1');

  const after = await tab.evaluate(
    'new Promise(actWhileHidden).then(() => [location.href, history.state, heard])',
  );
  expect(after).toEqual([`${url}/apps/wizard`, { step: 1 }, [[{ step: 1 }, true]]]);
  await tab.click('button', 'Help');
  await expect.poll(tab.url).toBe(`${url}/apps/wizard#help`);
});
