import { expect } from 'chai';
import { type MountedApp, mountApp } from './index.ts';

const items = [
  { id: 'p1', type: 'project', title: 'Harbour', related: ['f1'] },
  { id: 'p2', type: 'project', title: 'Ridge', related: ['f2'] },
  { id: 'f1', type: 'facility', title: 'Quay' },
  { id: 'f2', type: 'facility', title: 'Mast' },
];

const PAGE = `<!doctype html><script type="module">
  import { join } from '/portal/frame/index.ts';
  const portico = join({ allow: [origin, 'https://portal.example'] });
  const tell = () => portico.dispatchEvent('onSeen', [location.hash, portico.context?.id, portico.props, portico.hidden]);
  document.addEventListener('portico-context', tell);
  document.addEventListener('portico-change', tell);
</script>`;

describe('mountApp, with contextTypes in the manifest', () => {
  const options = { context: { items, types: ['project'] }, contextId: 'p1' };
  const manifest = { contextTypes: ['facility'], frame: { events: ['onSeen'] } };
  let app: MountedApp;
  afterEach(() => app.unmount());

  it('runs a page in a frame, which joins and follows', async () => {
    const url = new URL(`/scripted/${crypto.randomUUID()}.html`, location.href);
    const answer = { status: 200, type: 'text/html', body: PAGE };
    await fetch(url, { method: 'POST', body: JSON.stringify({ answer }) });
    app = await mountApp(url, { ...options, manifest, path: '#/map', props: { size: 1 } });
    const sees = (expected: unknown[]) =>
      new Promise((resolve) =>
        app.parent.event.addEventListener(
          'onSeen',
          ({ detail }) => JSON.stringify(detail) === JSON.stringify(expected) && resolve(detail),
        ),
      );
    await sees(['#/map', 'f1', { size: 1 }, false]);
    const last = sees(['#/map', 'f2', { size: 2 }, true]);
    await app.setContext('p2');
    await app.setProps({ size: 2 });
    await app.setHidden(true);
    await last;
    expect(app.root.querySelector('iframe').title).to.equal('Test');
    expect(app.errors).to.deep.equal([]);
  });

  it('gives any app those types', async () => {
    app = await mountApp(class extends HTMLElement {}, { ...options, manifest });
    expect(app.modules.context.currentContext.id).to.equal('f1');
  });

  it("lets the app's own configure win", async () => {
    const configure = (configurator) =>
      configurator.configureContext((builder) => builder.setContextType(['project']));
    app = await mountApp({ default: class extends HTMLElement {}, configure }, { ...options, manifest });
    expect(app.modules.context.currentContext.id).to.equal('p1');
  });

  it('ignores a value of another shape', async () => {
    app = await mountApp(class extends HTMLElement {}, {
      ...options,
      manifest: { contextTypes: 'facility' },
    });
    expect(app.modules.context.currentContext.id).to.equal('p1');
  });
});
