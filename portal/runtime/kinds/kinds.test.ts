import { install } from '@sinonjs/fake-timers';
import { expect } from 'chai';
import { defineRuntimeElements } from '../elements.ts';
import { scriptedFile } from '../load/scripted-file.fixture.ts';
import { openRoot, provided, show, until } from '../outlet/outlet.fixture.ts';

defineRuntimeElements();

describe('kinds of app', () => {
  let root;
  let outlet;
  let calls;
  beforeEach(() => (calls = []));
  afterEach(() => {
    root.remove();
    return until(() => outlet.state === 'idle');
  });

  const open = (apps, config = {}) => ({ root, outlet } = openRoot({ apps, ...config }));
  const noting = (name) => () => void calls.push(name);
  const failing = (message) => () => {
    throw new Error(message);
  };
  const reports = () => {
    const all = [];
    root.modules.app.error$.subscribe(({ error }) => all.push(error.message)).unsubscribe();
    return all;
  };
  const gate = () => {
    let pass;
    const passed = new Promise((resolve) => (pass = resolve));
    return { pass, passed };
  };
  /** An element class that nests an app, in its shadow root or as its child. */
  const nesting = (app, shadow) => ({
    default: class extends HTMLElement {
      inner = Object.assign(document.createElement('portico-app'), { app });
      connectedCallback() {
        (shadow ? this.attachShadow({ mode: 'open' }) : this).append(this.inner);
        calls.push(this);
      }
    },
  });

  describe('with mount and unmount', () => {
    it('bootstraps once, runs lists in order, and unmounts while its element is in the page', async () => {
      const unmount = ({ domElement }) => void calls.push(`unmount ${domElement.isConnected}`);
      const mount = [() => Promise.resolve().then(noting('first')), noting('second')];
      open([provided('a', { bootstrap: noting('bootstrap'), mount, unmount })]);
      for (const app of ['a', null, 'a']) await show(outlet, app);
      expect(calls).to.deep.equal(['bootstrap', 'first', 'second', 'unmount true', 'first', 'second']);
    });

    it("gets its element in the document, its modules, and the outlet's props as they change", async () => {
      const note = (props) => void calls.push(props);
      open([provided('a', { default: { mount: note, update: note, unmount() {} } })]);
      outlet.props = { size: 1, domElement: 'not this' };
      await show(outlet, 'a');
      const [{ name, domElement, domElementGetter, modules, env, size }] = calls;
      expect([name, size, env.manifest.appKey]).to.deep.equal(['a', 1, 'a']);
      expect(domElement.getRootNode() === document && domElementGetter() === domElement).to.equal(true);
      expect(modules === outlet.modules).to.equal(true);
      outlet.props = { size: 2 };
      await until(() => calls.length === 2);
      expect([calls[1].size, env.props.size]).to.deep.equal([2, 2]);
    });

    it('gives two instances a name each', async () => {
      open([provided('a', { mount: ({ name }) => void calls.push(name), unmount() {} })]);
      await show(outlet, 'a');
      await show(root.appendChild(document.createElement('portico-app')), 'a');
      expect(calls).to.deep.equal(['a', 'a-2']);
    });

    it('does not mount again before a slow unmount has finished', async () => {
      const { pass, passed } = gate();
      const unmount = () => passed.then(noting('unmounted'));
      open([provided('a', { mount: noting('mount'), unmount })]);
      for (const app of ['a', null]) await show(outlet, app);
      const shown = show(outlet, 'a');
      await until(() => outlet.modules);
      pass();
      await shown;
      expect(calls).to.deep.equal(['mount', 'unmounted', 'mount']);
    });

    it('shows a failed mount and unmounts it, and reports a failed unmount', async () => {
      open([provided('a', { mount: failing('No mount'), unmount: failing('No unmount') })]);
      await show(outlet, 'a');
      expect(outlet.error.message).to.equal('App "a" could not render: No mount');
      await until(() => reports().length === 2);
      expect(reports()[1]).to.equal('App "a" failed while running: No unmount');
      expect(outlet.children).to.have.length(0);
    });

    it('says so if unmount is missing', async () => {
      open([provided('a', { mount() {} })]);
      await show(outlet, 'a');
      expect(outlet.error.message).to.contain('must export "unmount" too');
    });
  });

  describe('with a render function', () => {
    it('prefers renderApp, and gives it both its own modules and those around it', async () => {
      const renderApp = (element, { fusion, modules }) => {
        calls.push(element.getRootNode() === document, fusion.modules === root.modules, modules.app.depth);
        return noting('teardown');
      };
      open([provided('a', { renderApp, default: noting('default'), configure: noting('configure') })]);
      for (const app of ['a', null]) await show(outlet, app);
      expect(calls).to.deep.equal(['configure', true, true, 1, 'teardown']);
    });

    it('renders in a shadow root if the manifest says so', async () => {
      open([provided('a', { default: (element) => void calls.push(element) }, { dom: 'shadow' })]);
      await show(outlet, 'a');
      expect(calls[0].isConnected && !document.contains(calls[0])).to.equal(true);
    });

    it('tells what to do with a React component, or a class that is no element', async () => {
      open([
        provided('a', { default: () => ({ $$typeof: Symbol() }) }),
        provided('b', { default: class {} }),
      ]);
      await show(outlet, 'a');
      expect(outlet.error.message).to.contain('createReactApp()');
      await show(outlet, 'b');
      expect(outlet.error.message).to.contain('not an element class');
    });
  });

  for (const [source, words] of [
    ['module.exports = class {};', 'is a CommonJS bundle'],
    ['const broken = null.value;', 'threw: Cannot read'],
    ["throw new Error('module.exports threw: no');", 'threw: module.exports'],
    ['export const size = 1;', 'has no default export'],
  ]) {
    it(`says "${words}" of the entry ${source}`, async () => {
      const file = scriptedFile();
      await file.serve(source);
      open([{ appKey: 'a', displayName: 'a', build: { version: '1', entryPoint: file.url } }]);
      await show(outlet, 'a');
      expect(outlet.error.message).to.contain(words);
    });
  }

  it('runs an element class whatever kind the manifest suggests, and names a tag that is not defined', async () => {
    const entry = () => ({ default: class extends HTMLElement {} });
    open([
      provided('a', entry()),
      provided('b', entry(), { fusion: true }),
      provided('c', { default() {} }, { tagName: 'no-such' }),
    ]);
    for (const app of ['a', 'b', 'c']) {
      await show(outlet, app);
      calls.push(outlet.error?.message ?? outlet.state);
    }
    expect(calls.slice(0, 2)).to.deep.equal(['ready', 'ready']);
    expect(calls[2]).to.contain('does not define <no-such>');
  });

  const SLOW_KINDS = {
    mount: (slowly) => ({ mount: slowly, unmount: noting('ended') }),
    render: (slowly) => ({ default: () => slowly().then(() => noting('ended')) }),
  };
  for (const [kind, entryOf] of Object.entries(SLOW_KINDS)) {
    it(`times a ${kind} out, and ends it if it finishes later`, async () => {
      const { pass, passed } = gate();
      const clock = install({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
      const slowly = () => {
        setTimeout(() => clock.tick(30_000));
        return passed;
      };
      open([provided('a', entryOf(slowly))]);
      await show(outlet, 'a').finally(() => clock.uninstall());
      expect([outlet.error.phase, outlet.error.reason]).to.deep.equal(['render', 'timeout']);
      pass();
      await until(() => calls.length > 0);
      expect(calls).to.deep.equal(['ended']);
    });
  }

  describe('nested', () => {
    const probe = (element, { env }) => {
      element.textContent = 'Inner';
      element.id = 'inner';
      env.hidden$.subscribe({ next: (hidden) => calls.push(hidden), complete: noting('complete') });
    };
    const inner = () => document.getElementById('inner');

    for (const dom of ['shadow', 'light']) {
      it(`in a kept ${dom} app, a light app is in the document, and is told when both are hidden`, async () => {
        const outer = provided('outer', nesting('a', dom === 'shadow'), { dom, keepAlive: true });
        open([outer, provided('a', { default: probe })]);
        await show(outlet, 'outer');
        await until(inner);
        expect(inner().checkVisibility()).to.equal(true);
        await show(outlet, null);
        expect(inner().checkVisibility()).to.equal(false);
        await show(outlet, 'outer');
        outlet.remove();
        await until(() => calls.includes('complete'));
        expect(calls.slice(1)).to.deep.equal([false, true, false, 'complete']);
        expect(outlet.children).to.have.length(0);
      });
    }

    it('follows its outlet into a shadow root and out again, without a remount', async () => {
      open([provided('a', { default: probe })]);
      await show(outlet, 'a');
      const host = root.appendChild(document.createElement('div'));
      host.attachShadow({ mode: 'closed' }).append(outlet);
      await until(inner);
      expect(inner().checkVisibility()).to.equal(true);
      root.append(outlet);
      await until(() => outlet.contains(inner()));
      expect([inner().checkVisibility(), host.children.length, calls]).to.deep.equal([true, 0, [false]]);
    });

    for (const dom of ['shadow', 'light']) {
      it(`a composed portico-fail from a ${dom} app ends only that app`, async () => {
        let sender;
        const entry = { default: (element) => void (sender = element) };
        open([provided('outer', nesting('a', true)), provided('a', entry, { dom })]);
        await show(outlet, 'outer');
        await until(() => calls[0].inner.state === 'ready');
        const init = { error: new Error('Gave up'), bubbles: true, composed: true };
        sender.dispatchEvent(new ErrorEvent('portico-fail', init));
        await until(() => calls[0].inner.state === 'error');
        expect([outlet.state, reports()]).to.deep.equal(['ready', ['App "a" failed while running: Gave up']]);
      });
    }
  });

  it("leaves an app with no shadow root out of the outlet's rules, and takes its sheets away with it", async () => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync('.panel { display: none }');
    const appWith = (sheets) => ({
      default: class extends HTMLElement {
        connectedCallback() {
          this.innerHTML = '<p class="panel reset">Text</p><button class="patient">Go</button>';
          this.getRootNode().adoptedStyleSheets.push(...sheets);
          calls.push(this);
        }
      },
    });
    open([provided('a', appWith([sheet]), { keepAlive: true }), provided('b', appWith([]))]);
    for (const app of ['a', 'b']) await show(outlet, app);
    const [text, button] = [...calls[1].children].map((child) => getComputedStyle(child));
    expect([text.display, text.marginTop, text.flexGrow]).to.deep.equal(['block', '15px', '0']);
    expect([button.fontWeight, button.animationName]).to.deep.equal(['400', 'none']);
    await show(outlet, 'a');
    expect(getComputedStyle(calls[0].firstChild).display).to.equal('none');
  });
});
