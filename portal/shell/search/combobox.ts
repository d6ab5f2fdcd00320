import {
  html,
  nothing,
  type ReactiveController,
  type ReactiveControllerHost,
  type TemplateResult,
} from 'lit';
import { icon } from '../ui/icons.ts';
import { keyedList } from '../../inspector/views/keyed-list.ts';

export interface Message {
  title: string;
  message?: string;
}

export interface Option {
  key: string;
  tile: TemplateResult;
  label: string;
  detail?: string;
  /** Keeps two lines for a long `detail` that is yet to come, so that the rows do not move when it does. */
  tall?: boolean;
  tag?: string;
  /** Marks the option that is in force already. */
  current?: boolean;
  /** Left from an earlier search. It holds the list's shape until the answer comes, but cannot be chosen. */
  stale?: boolean;
  choose(): void;
  /** The option is about to be chosen, perhaps. */
  prepare?(): void;
  /** The option is in view. It is called again at each render and scroll. */
  onShow?: () => void;
  /** Lists what the option holds. */
  stepIn?: () => void;
}

export interface OptionGroup {
  label: string;
  options: Option[];
  /** Stands below the options. */
  note?: string;
}

interface Content {
  label: string;
  groups: OptionGroup[];
  busy: boolean;
  failure?: Message;
  /** Where the list is of what an option holds: says which, and leaves it. */
  inside?: { trail: string; stepOut(this: void): void };
}

type Host = ReactiveControllerHost & Element;

/** A search field over a list of options, as the ARIA combobox pattern has it. One to a shadow root. */
export class Combobox implements ReactiveController {
  text = '';
  readonly #host: Host;
  readonly #onSearch: (text: string) => void;
  #options: Option[] = [];
  #busy = false;
  #inside?: Content['inside'];
  /** By key, so that results which arrive late do not move the highlight. */
  #activeKey?: string;
  #enterDue = false;
  #revealDue = false;

  constructor(host: Host, onSearch: (text: string) => void) {
    this.#host = host;
    this.#onSearch = onSearch;
    host.addController(this);
  }

  reset(text = '', activeKey?: string): void {
    this.text = text;
    this.#activeKey = activeKey;
    this.#enterDue = false;
    this.#revealDue = true;
    this.#host.requestUpdate();
  }

  hostUpdated(): void {
    if (this.#revealDue) {
      this.#revealDue = this.#busy;
      this.#host.shadowRoot?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
    }
    if (this.#enterDue && !this.#busy) this.#enter();
    this.#noteShown();
  }

  render({ label, groups, busy, failure, inside }: Content): TemplateResult {
    const shown = groups.filter(({ options }) => options.length > 0);
    this.#options = shown.flatMap(({ options }) => options.filter(({ stale }) => !stale));
    this.#busy = busy;
    this.#inside = inside;
    const expanded = shown.length > 0;
    const active = this.#active;
    return html`
      <div class="combobox">
        ${busy ? html`<span class="spinner"></span>` : icon('search')}
        <input role="combobox" aria-label=${label} placeholder=${label} autofocus autocomplete="off"
          spellcheck="false" aria-autocomplete="list" aria-controls="options" aria-expanded=${expanded}
          aria-activedescendant=${active ? this.#idOf(active) : nothing} .value=${this.text}
          @input=${this.#onInput} @keydown=${this.#onKey}>
      </div>
      ${
        inside &&
        html`<button class="row trail" aria-label="Step out of ${inside.trail}" @click=${this.#stepOut}>
          ${icon('back')}<span>${inside.trail}</span>
        </button>`
      }
      <div id="options" role="listbox" aria-label="Matches" tabindex="-1" ?hidden=${!expanded}
        @mousedown=${(event: Event) => event.preventDefault()} @scroll=${this.#noteShown}>
        ${shown.map(
          (group) => html`
            <div role="group" aria-label=${group.label}>
              <div class="caption" aria-hidden="true">${group.label}</div>
              ${keyedList(group.options.map((option) => [option.key, this.#renderOption(option, option === active)]))}
              ${group.note && html`<div class="caption note" aria-hidden="true">${group.note}</div>`}
            </div>`,
        )}
      </div>
      <div aria-live="polite">${this.#renderStatus(expanded, failure)}</div>`;
  }

  #renderOption(option: Option, active: boolean): TemplateResult {
    const stepIn = (event: Event): void => {
      event.stopPropagation();
      option.stepIn?.();
    };
    return html`
      <div role="option" id=${option.stale ? nothing : this.#idOf(option)} aria-selected=${active}
        aria-description=${option.stepIn ? 'The right arrow key steps in' : nothing}
        aria-disabled=${option.stale ? 'true' : nothing} aria-current=${option.current ? 'true' : nothing}
        @pointermove=${() => active || this.#activate(option)} @click=${() => option.stale || option.choose()}>
        ${option.tile}
        <span class="lines"><span>${option.label}</span> <small class=${option.tall ? 'tall' : nothing}>${option.detail}</small></span>
        ${option.tag ? html`<span class="tag">${option.tag}</span>` : nothing}
        ${option.current ? icon('check') : nothing}
        ${option.stepIn && html`<span class="round step-in" title="Step in (→)" aria-hidden="true" @click=${stepIn}>${icon('next')}</span>`}
      </div>`;
  }

  #renderStatus(expanded: boolean, failure?: Message): TemplateResult | undefined {
    const count = this.#options.length;
    if (this.#busy) return expanded ? undefined : html`<p class="outcome">Searching…</p>`;
    if (failure) return html`<p class="outcome"><b>${failure.title}</b> ${failure.message}</p>`;
    if (count > 0) return html`<span class="unseen">${count} ${count === 1 ? 'match' : 'matches'}</span>`;
    const text = this.text.trim();
    const empty = this.#inside ? 'There is nothing in here.' : 'Type to search.';
    return html`<p class="outcome">${text ? `Nothing matches “${text}”.` : empty}</p>`;
  }

  get #active(): Option | undefined {
    return this.#options.find(({ key }) => key === this.#activeKey) ?? this.#options[0];
  }

  #idOf(option: Option): string {
    return `option-${this.#options.indexOf(option)}`;
  }

  #activate(option: Option | undefined): void {
    this.#activeKey = option?.key;
    this.#enterDue = false;
    option?.prepare?.();
    this.#host.requestUpdate();
  }

  /** A quick typist's Enter waits for the answer to what was typed. */
  #enter(): void {
    const active = this.#active;
    this.#enterDue = this.#busy && !active;
    active?.choose();
  }

  readonly #noteShown = (): void => {
    const list =
      this.#options.some(({ onShow }) => onShow) && this.#host.shadowRoot?.querySelector('#options');
    if (!list) return;
    const view = list.getBoundingClientRect();
    for (const [index, row] of list.querySelectorAll('[role=option][id]').entries()) {
      const { top, bottom } = row.getBoundingClientRect();
      if (bottom > view.top && top < view.bottom) this.#options[index]?.onShow?.();
    }
  };

  /** The button may be about to go, and the focus must not go with it. */
  readonly #stepOut = (): void => {
    this.#host.shadowRoot?.querySelector<HTMLElement>('[role=combobox]')?.focus();
    this.#inside?.stepOut();
  };

  /** The arrows step in and out only where the caret has no further to go. */
  #stepFor({
    key,
    target,
    altKey,
    shiftKey,
    ctrlKey,
    metaKey,
    repeat,
  }: KeyboardEvent): (() => void) | undefined {
    const { selectionStart, selectionEnd } = target as HTMLInputElement;
    if (altKey || shiftKey || ctrlKey || metaKey || repeat) return undefined;
    if (key === 'ArrowRight' && selectionStart === this.text.length) return this.#active?.stepIn;
    return ['ArrowLeft', 'Backspace'].includes(key) && selectionEnd === 0 ? this.#inside?.stepOut : undefined;
  }

  readonly #onInput = ({ target }: Event): void => {
    this.reset((target as HTMLInputElement).value);
    this.#onSearch(this.text);
  };

  readonly #onKey = (event: KeyboardEvent): void => {
    // While an input method composes, these keys choose among its own candidates.
    if (event.isComposing) return;
    const stepAside = this.#stepFor(event);
    if (stepAside) {
      event.preventDefault();
      return stepAside();
    }
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    if (!step && event.key !== 'Enter') return;
    event.preventDefault();
    if (!step) return this.#enter();
    const options = this.#options;
    this.#revealDue = true;
    this.#activate(options.at((options.indexOf(this.#active as Option) + step) % options.length));
  };
}
