import { expect } from 'chai';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { usePortalTheme } from './react/index.ts';
import { getPortalTheme, watchPortalTheme } from '../../modules/app/theme.ts';

describe('the theme around an app', () => {
  let page: HTMLElement;
  let outlet: HTMLElement;
  let app: HTMLElement;

  // As a light app is shown: through a slot in the outlet, and with a colour scheme of its own.
  beforeEach(() => {
    page = document.body.appendChild(document.createElement('div'));
    page.attachShadow({ mode: 'open' }).innerHTML = '<portico-app><slot></slot></portico-app>';
    outlet = page.shadowRoot?.firstElementChild as HTMLElement;
    outlet.attachShadow({ mode: 'open' }).innerHTML = '<slot></slot>';
    app = page.appendChild(document.createElement('div'));
    app.style.colorScheme = 'light';
  });
  afterEach(() => page.remove());

  async function until(holds: () => unknown) {
    while (!holds()) await new Promise(requestAnimationFrame);
  }

  it('is the outlet’s, or else the one that the page declares', () => {
    expect(getPortalTheme(app)).to.equal('light');
    const meta = Object.assign(document.createElement('meta'), { name: 'color-scheme', content: 'dark' });
    page.append(meta);
    expect(getPortalTheme(app)).to.equal('dark');
    page.style.colorScheme = 'only light';
    expect([getPortalTheme(app), getPortalTheme(document.body)]).to.eql(['light', 'dark']);
  });

  it('is reported at once, on each change, and after a change while hidden', async () => {
    const heard: string[] = [];
    const stop = watchPortalTheme(app, (theme) => heard.push(theme));
    for (const [index, theme] of ['dark', 'light'].entries()) {
      page.style.colorScheme = theme;
      await until(() => heard.length === index + 2);
    }
    page.hidden = true;
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    page.style.colorScheme = 'dark';
    page.hidden = false;
    await until(() => heard.length === 4);
    expect(heard).to.eql(['light', 'dark', 'light', 'dark']);
    stop();
    expect(outlet.shadowRoot?.innerHTML).to.equal('<slot></slot>');
  });

  it('renders a React component again', async () => {
    const root = createRoot(app);
    root.render(createElement(() => usePortalTheme(app)));
    await until(() => app.textContent);
    expect(app.textContent).to.equal('light');
    page.style.colorScheme = 'dark';
    await until(() => app.textContent !== 'light');
    expect(app.textContent).to.equal('dark');
    root.unmount();
  });
});
