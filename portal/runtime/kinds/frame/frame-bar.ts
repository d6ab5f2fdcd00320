import type { FrameSettings } from '../../../../modules/app/frame-settings.ts';
import { build } from '../../dom/dom.ts';
import type { FrameRoutes } from './frame-routes.ts';
import { openSignIn } from './sign-in-popup.ts';

/** A page that joins within this time never shows the bar. */
const PATIENCE_MS = 2000;

interface BarHost {
  name: string;
  signIn: FrameSettings['signIn'];
  routes: Pick<FrameRoutes, 'address' | 'destination' | 'reload'>;
  warn(kind: string, problem: string): void;
}

/** `loading` is a wait that has gone on for long, and `loaded` a document that has not joined. */
type Phase = 'joined' | 'waiting' | 'loading' | 'loaded';

function button(label: string, onClick: () => void): HTMLButtonElement {
  const element = build('button', { type: 'button', part: 'button' }, label);
  element.addEventListener('click', onClick);
  return element;
}

/** The ways on from a frame that has not joined. It may be showing an error, and a browser does not say if so. */
export class FrameBar {
  readonly element = build('div', { part: 'frame-bar', hidden: '' });
  readonly #host: BarHost;
  readonly #message = build('p', { role: 'status' });
  readonly #link = build('a', { target: '_blank', rel: 'noopener' }, 'Open in a new tab');
  readonly #back: HTMLButtonElement;
  readonly #life = new AbortController();
  #phase: Phase = 'waiting';
  #patience?: ReturnType<typeof setTimeout>;
  #fault?: string;
  #goBack?: () => void;
  /** The latest press of Sign in, until the frame has joined. */
  #press?: AbortController;

  constructor(host: BarHost) {
    this.#host = host;
    this.#back = button(`Back to ${host.name}`, () => this.#goBack?.());
    const signIn = host.signIn ? [button('Sign in', () => this.#signIn())] : [];
    this.element.append(this.#message, this.#back, ...signIn, this.#link);
    document.addEventListener('securitypolicyviolation', (event) => this.#onViolation(event), {
      signal: this.#life.signal,
    });
  }

  /** Another document is on its way. With `afresh` it is in a new iframe, to which no earlier fault applies. */
  onWaiting(afresh: boolean): void {
    if (afresh) this.#fault = undefined;
    // A bar that shows stays, so that its button keeps the focus.
    this.#enter(this.element.hidden ? 'waiting' : 'loading');
    this.#patience = setTimeout(() => this.#enter('loading'), PATIENCE_MS);
  }

  /** `goBack` is given if the app itself has left for this document. */
  onStranger(goBack: (() => void) | undefined): void {
    this.#goBack = goBack;
    this.#enter('loaded');
  }

  onJoin(): void {
    this.#press?.abort();
    this.#press = this.#fault = undefined;
    this.#enter('joined');
  }

  end(): void {
    this.onJoin();
    this.#life.abort();
    this.element.remove();
  }

  #enter(phase: Phase): void {
    clearTimeout(this.#patience);
    this.#phase = phase;
    this.#render();
  }

  #render(): void {
    const { name, signIn, routes } = this.#host;
    const phase = this.#phase;
    this.element.hidden = phase === 'joined' || (phase === 'waiting' && !this.#fault);
    if (this.element.hidden) return;
    const ofSignIn = signIn && !this.#press ? `${name} has a sign-in of its own.` : undefined;
    const message = this.#fault ?? ofSignIn ?? (phase === 'loading' ? 'Loading…' : '');
    if (this.#message.textContent !== message) this.#message.textContent = message;
    this.#message.classList.toggle('fault', !!this.#fault);
    this.#back.hidden = phase !== 'loaded' || !this.#goBack;
    this.#link.href = routes.destination;
  }

  #onViolation({ effectiveDirective, disposition, blockedURI }: SecurityPolicyViolationEvent): void {
    const { signIn, routes } = this.#host;
    const { origin } = new URL(routes.destination);
    const isOwn = URL.canParse(blockedURI) && new URL(blockedURI).origin === origin;
    // Until it has signed in, such an app is expected to lead to a provider, which need not be allowed here.
    const mayBeProvider = !!signIn && !this.#press;
    if (effectiveDirective !== 'frame-src' || disposition !== 'enforce' || !isOwn || mayBeProvider) return;
    this.#fault =
      `This page's Content Security Policy refuses a frame on ${origin}, or on a site that it redirects to. ` +
      'To show it here, add that origin to frame-src.';
    this.#host.warn('policy', this.#fault);
    this.#render();
  }

  #signIn(): void {
    const { signIn, routes } = this.#host;
    this.#press?.abort();
    this.#press = new AbortController();
    const url = typeof signIn === 'string' ? signIn : routes.address;
    const isOpen = openSignIn(url, () => routes.reload(), this.#press.signal);
    this.#fault = isOpen
      ? undefined
      : 'The browser has blocked the sign-in window. Allow pop-ups for this site.';
    this.#render();
  }
}
