import { html, type LitElement, nothing, type ReactiveController, type TemplateResult } from 'lit';
import type { AppNotification } from '../../../modules/app/contract.ts';
import { icon } from '../ui/icons.ts';
import { keyedList } from '../../inspector/views/keyed-list.ts';

const LEVELS = ['info', 'success', 'warning', 'error'] as const;
const SHOWN = 3;
/** Of each level, so that no amount of good news pushes out an error. */
const KEPT = 50;
const READING_MS = 6000;

interface Toast extends Required<AppNotification> {
  count: number;
  timer?: ReturnType<typeof setTimeout>;
}

const textOf = (value: unknown): string =>
  value instanceof Error
    ? value.message
    : typeof value === 'string' || typeof value === 'number'
      ? `${value}`
      : '';

const isProblem = ({ level }: Toast): boolean => level === 'warning' || level === 'error';

/** Shows the latest few notifications. Earlier ones wait behind them, and a repeat only adds to a count. */
export class Notifications implements ReactiveController {
  readonly #host: LitElement;
  #toasts: Toast[] = [];

  constructor(host: LitElement) {
    this.#host = host;
    host.addController(this);
  }

  /** Apps in plain JavaScript can send anything, so nothing about `notification` is assumed. */
  show(notification: Partial<AppNotification> | undefined): void {
    const level = LEVELS.find((known) => known === notification?.level) ?? 'info';
    const [title, message = ''] = [notification?.title, notification?.message].map(textOf).filter(Boolean);
    if (!title) return console.warn('Portico: a notification needs a "title" as text.', notification);

    const same = this.#toasts.find(
      (old) => old.title === title && old.message === message && old.level === level,
    );
    const toast = same ?? { title, message, level, count: 0 };
    toast.count++;
    this.#stopTimer(toast);
    const others = this.#toasts.filter((other) => other !== toast);
    const oldest = others.filter((other) => other.level === level).at(-KEPT);
    this.#toasts = [...others.filter((other) => other !== oldest), toast];
    this.#host.requestUpdate();
  }

  /** Takes away the notifications with this title, once what they say no longer holds. */
  withdraw(title: string): void {
    const outdated = this.#toasts.filter((toast) => toast.title === title);
    if (outdated.length > 0) this.#dismiss(...outdated);
  }

  /** Good news leaves by itself once it has had its time on screen. Warnings and errors stay. */
  hostUpdated(): void {
    const shown = this.#shown;
    for (const toast of this.#toasts) {
      if (!shown.includes(toast)) this.#stopTimer(toast);
      else if (!isProblem(toast)) toast.timer ??= setTimeout(() => this.#expire(toast), READING_MS);
    }
  }

  hostDisconnected(): void {
    for (const toast of this.#toasts) this.#stopTimer(toast);
  }

  render(): TemplateResult {
    const waiting = this.#toasts.length - SHOWN;
    const dismissAll = html`
      <button class="button" @click=${() => this.#dismiss(...this.#toasts)}>Dismiss all ${this.#toasts.length}</button>`;
    return html`
      <section id="notifications" aria-label="Notifications" aria-live="polite">
        ${waiting > 0 ? dismissAll : nothing}
        ${keyedList(this.#shown.map((toast) => [toast, this.#renderToast(toast)]))}
      </section>`;
  }

  /** The latest problem is always among them. */
  get #shown(): Toast[] {
    const latest = this.#toasts.slice(-SHOWN);
    const problem = this.#toasts.findLast(isProblem);
    return problem && !latest.includes(problem) ? latest.with(0, problem) : latest;
  }

  #renderToast(toast: Toast): TemplateResult {
    const { title, message, level, count } = toast;
    return html`
      <div part="notification" class="toast floating ${level}">
        ${icon(level)}
        <p role=${level === 'error' ? 'alert' : nothing}><b>${title}</b> ${message}</p>
        ${count > 1 ? html`<span class="tag">${count} times</span>` : nothing}
        <button class="round" aria-label="Dismiss" @click=${() => this.#dismiss(toast)}>${icon('close')}</button>
      </div>`;
  }

  #holds(state: string): boolean {
    return !!this.#host.renderRoot.querySelector(`#notifications${state}`);
  }

  #expire(toast: Toast): void {
    toast.timer = undefined;
    if (document.hidden || this.#holds(':is(:hover, :focus-within)')) this.hostUpdated();
    else this.#dismiss(toast);
  }

  #dismiss(...toasts: Toast[]): void {
    for (const toast of toasts) this.#stopTimer(toast);
    this.#toasts = this.#toasts.filter((toast) => !toasts.includes(toast));
    this.#host.requestUpdate();
    if (this.#holds(':focus-within')) void this.#host.updateComplete.then(() => this.#keepFocus());
  }

  #keepFocus(): void {
    const root = this.#host.renderRoot;
    const next = root.querySelector<HTMLElement>('.toast button') ?? root.querySelector('main');
    next?.focus({ preventScroll: true });
  }

  #stopTimer(toast: Toast): void {
    clearTimeout(toast.timer);
    toast.timer = undefined;
  }
}
