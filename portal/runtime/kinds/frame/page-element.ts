import type { AppEnv } from '../../../../modules/app/contract.ts';
import { fillAddress, namesContext, pageLocale } from '../../../../modules/app/page-address.ts';
import { defineAppElement, freeTagFor } from '../../dom/definitions.ts';
import { build } from '../../dom/dom.ts';
import { notice } from '../../dom/notice.ts';
import { styles } from '../../dom/styles.ts';
import type { AppSetting } from '../../mount/kind.ts';
import { frameStyles } from './styles.ts';

/** Shows a page: in a frame, or as a link to it. */
export interface PageView {
  readonly element: HTMLElement;
  /** Takes the entry, whenever that has changed. There is none while it lacks a context. */
  open(entry: URL | undefined): void;
  setProps?(props: AppEnv['props']): void;
  /** The element is in the document, for the first time or after a move. */
  onConnected?(): void;
}

let tag: string | undefined;

/** The element of an app whose entry is a page. It fills in the entry's placeholders, or asks for what they lack. */
export class PageElement extends HTMLElement {
  #setting!: AppSetting;
  #view!: PageView;
  #entry?: string;
  #isStarted = false;
  readonly #request = build('div');

  static create(setting: AppSetting, view: PageView): PageElement {
    if (!tag) defineAppElement((tag = freeTagFor('page')), PageElement);
    const element = Object.assign(new PageElement(), { modules: setting.modules });
    element.#setting = setting;
    element.#view = view;
    element.classList.toggle('framed', (setting.env.manifest.layout ?? 'page') !== 'page');
    element.setAttribute('exportparts', 'notice, context, tab, button, frame, frame-bar');
    const shadow = element.attachShadow({ mode: 'open' });
    shadow.adoptedStyleSheets = [styles, frameStyles];
    shadow.append(element.#request, view.element);
    return element;
  }

  get env(): AppEnv {
    return this.#setting.env;
  }

  set env(env: AppEnv) {
    this.#setting = { ...this.#setting, env };
    this.#view.setProps?.(env.props);
  }

  connectedCallback(): void {
    this.#view.onConnected?.();
    if (this.#isStarted) return;
    this.#isStarted = true;
    this.#fill();
    if (!namesContext(this.env.manifest.build.entryPoint)) return;
    const { context, event } = this.#setting.modules;
    context.status$.subscribe(() => this.#entry === undefined && this.#fill());
    event.addEventListener('onCurrentContextChanged', ({ source, detail: { cause, previous, next } }) => {
      const remounts = cause === 'follow' && previous && previous.id !== next?.id;
      if (source === context && !remounts) this.#fill();
    });
  }

  #fill(): void {
    const { currentContext: context } = this.#setting.modules.context;
    const filled = fillAddress(this.env.manifest.build.entryPoint, { context, locale: pageLocale() });
    const entry = 'url' in filled ? filled.url : undefined;
    const request = 'lacks' in filled && this.#requestFor(filled.lacks);
    this.#request.replaceChildren(...(request ? [notice('context', request)] : []));
    if (entry?.href !== this.#entry) this.#view.open(entry);
    this.#entry = entry?.href;
  }

  #requestFor(placeholder: string): string | undefined {
    const { displayName } = this.env.manifest;
    const { currentContext: item, status } = this.#setting.modules.context;
    if (item) {
      return `${displayName} needs {${placeholder}}, which “${item.title ?? item.id}” cannot give. Choose another context.`;
    }
    // Otherwise the outlet says why the app has none.
    return status === 'synced' ? `Choose a context to open ${displayName}.` : undefined;
  }
}
