import { build } from '../../dom/dom.ts';

export interface BarState {
  /** For "Open in a new tab". */
  url: string;
  message?: string;
  isFault?: boolean;
  /** Offered if the app has left for a page that has not joined. */
  goBack?: () => void;
}

function button(label: string, onClick: () => void): HTMLButtonElement {
  const element = build('button', { type: 'button', part: 'button' }, label);
  element.addEventListener('click', onClick);
  return element;
}

/** The ways on from a frame that has not joined. It may be showing an error, and a browser does not say if so. */
export class FrameBar {
  readonly #message = build('p', { role: 'status' });
  readonly #back: HTMLButtonElement;
  readonly #link = build('a', { target: '_blank', rel: 'noopener' }, 'Open in a new tab');
  readonly element = build('div', { part: 'frame-bar', hidden: '' });
  #state?: BarState;

  constructor(name: string, signIn: (() => void) | undefined) {
    this.#back = button(`Back to ${name}`, () => this.#state?.goBack?.());
    this.element.append(
      this.#message,
      this.#back,
      ...(signIn ? [button('Sign in', signIn)] : []),
      this.#link,
    );
  }

  show(state: BarState | undefined): void {
    this.#state = state;
    this.element.hidden = !state;
    if (!state) return;
    const { url, message = '', isFault = false, goBack } = state;
    if (this.#message.textContent !== message) this.#message.textContent = message;
    this.#message.classList.toggle('fault', isFault);
    this.#back.hidden = !goBack;
    this.#link.href = url;
  }
}
