import { html, type LitElement, nothing, type ReactiveController, type TemplateResult } from 'lit';
import { keyedList } from '../../inspector/views/keyed-list.ts';
import { adoptStyles } from '../ui/adopt-styles.ts';
import { icon } from '../ui/icons.ts';
import { optionStyles } from './option-list.styles.ts';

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

export interface Content {
  groups: OptionGroup[];
  busy: boolean;
  failure?: Message;
  /** Where the list is of what an option holds: says which, and leaves it. */
  inside?: { trail: string; stepOut(this: void): void };
}

/** What the list needs of its search field. */
interface Field {
  readonly text: string;
  isEnterDue: boolean;
}

interface Rendered {
  rows: TemplateResult;
  /** What a finished search has found. */
  status?: TemplateResult;
  activeId?: string;
  expanded: boolean;
}

/** The options of a combobox, and the keys that move among them. */
export class OptionList implements ReactiveController {
  readonly #host: LitElement;
  readonly #field: Field;
  #options: Option[] = [];
  #busy = false;
  #inside?: Content['inside'];
  /** By key, so that results which arrive late do not move the highlight. */
  #activeKey?: string;
  #revealDue = true;

  constructor(host: LitElement, field: Field) {
    this.#host = host;
    this.#field = field;
    host.addController(this);
    adoptStyles(host, optionStyles);
  }

  reset(activeKey?: string): void {
    this.#activeKey = activeKey;
    this.#revealDue = true;
  }

  hostUpdated(): void {
    if (this.#revealDue) {
      this.#revealDue = this.#busy;
      this.#host.shadowRoot?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
    }
    if (this.#field.isEnterDue) this.#enter();
    this.#noteShown();
  }

  render({ groups, busy, inside }: Content): Rendered {
    const shown = groups.filter(({ options }) => options.length > 0);
    this.#options = shown.flatMap(({ options }) => options.filter(({ stale }) => !stale));
    this.#busy = busy;
    this.#inside = inside;
    const expanded = shown.length > 0;
    const active = this.#active;
    const rows = html`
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
      </div>`;
    return {
      rows,
      status: busy ? undefined : this.#renderStatus(),
      activeId: active && this.#idOf(active),
      expanded,
    };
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

  #renderStatus(): TemplateResult {
    const count = this.#options.length;
    if (count > 0) return html`<span class="unseen">${count} ${count === 1 ? 'match' : 'matches'}</span>`;
    const text = this.#field.text.trim();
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
    this.#field.isEnterDue = false;
    option?.prepare?.();
    this.#host.requestUpdate();
  }

  #enter(): void {
    const active = this.#active;
    this.#field.isEnterDue = this.#busy && !active;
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
    if (key === 'ArrowRight' && selectionStart === this.#field.text.length) return this.#active?.stepIn;
    return ['ArrowLeft', 'Backspace'].includes(key) && selectionEnd === 0 ? this.#inside?.stepOut : undefined;
  }

  onKey(event: KeyboardEvent): void {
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
  }
}
