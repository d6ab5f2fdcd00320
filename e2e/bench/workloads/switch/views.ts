import { css, html, LitElement } from 'lit';

/** Starts a framework with the two apps. Gives the function with which its users navigate. */
export type Host = () => Promise<(path: string) => void>;

export const NAMES = ['one', 'two'] as const;
export const main = document.querySelector('main') as HTMLElement;

let onRender: (view: LitElement) => void;

export const nextRender = () => new Promise<LitElement>((resolve) => (onRender = resolve));

function defineView(name: string) {
  class View extends LitElement {
    static styles = css`
      :host {
        display: block;
      }
    `;

    render() {
      return html`<h1>${name}</h1><ul>${[1, 2, 3, 4, 5].map((row) => html`<li>Row ${row}</li>`)}</ul>`;
    }

    firstUpdated() {
      onRender(this);
    }
  }
  customElements.define(`view-${name}`, View);
  return View;
}

/** The same two Lit elements are the apps of every host. */
export const views = { one: defineView('one'), two: defineView('two') };

/** The life cycle of an app in single-spa and qiankun. */
export function createLifecycles() {
  let view: LitElement | undefined;
  return {
    async bootstrap() {},
    async mount({ name, container = main }: { name: string; container?: HTMLElement }) {
      view = container.appendChild(new views[name as keyof typeof views]());
      await view.updateComplete;
    },
    async unmount() {
      view?.remove();
    },
  };
}
