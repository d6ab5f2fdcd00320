import { html, type LitElement, nothing, type TemplateResult } from 'lit';
import { icon } from '../ui/icons.ts';
import type { Content, OptionList } from './option-list.ts';

/**
 * A search field over a list of options, as the ARIA combobox pattern has it. One to a shadow root. The field takes
 * keys at once, while the code of the list may still be on its way.
 */
export class Combobox {
  text = '';
  /** A quick typist's Enter waits for the answer to what was typed. */
  isEnterDue = false;
  readonly #host: LitElement;
  readonly #onSearch: (text: string) => void;
  #list?: OptionList;

  constructor(host: LitElement, onSearch: (text: string) => void) {
    this.#host = host;
    this.#onSearch = onSearch;
  }

  reset(text = '', activeKey?: string): void {
    this.text = text;
    this.isEnterDue = false;
    this.#list?.reset(activeKey);
    this.#host.requestUpdate();
  }

  render(label: string, content: Content, List?: typeof OptionList): TemplateResult {
    const list = (this.#list ??= List && new List(this.#host, this));
    const { rows, status, activeId, expanded = false } = list?.render(content) ?? {};
    const { busy, failure } = content;
    const outcome = failure ? html`<b>${failure.title}</b> ${failure.message}` : 'Searching…';
    const isUnanswered = busy ? !expanded : failure || !list;
    return html`
      <div class="combobox">
        ${busy ? html`<span class="spinner"></span>` : icon('search')}
        <input role="combobox" aria-label=${label} placeholder=${label} autofocus autocomplete="off"
          spellcheck="false" aria-autocomplete="list" aria-controls="options" aria-expanded=${expanded}
          aria-activedescendant=${activeId ?? nothing} .value=${this.text}
          @input=${this.#onInput} @keydown=${this.#onKey}>
      </div>
      ${rows}
      <div aria-live="polite">${isUnanswered ? html`<p class="outcome">${outcome}</p>` : status}</div>`;
  }

  readonly #onInput = ({ target }: Event): void => {
    this.reset((target as HTMLInputElement).value);
    this.#onSearch(this.text);
  };

  readonly #onKey = (event: KeyboardEvent): void => {
    // While an input method composes, these keys choose among its own candidates.
    if (event.isComposing) return;
    if (this.#list) this.#list.onKey(event);
    else if (event.key === 'Enter') this.isEnterDue = true;
  };
}
