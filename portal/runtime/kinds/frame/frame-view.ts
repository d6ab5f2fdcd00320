import type { AppEnv } from '../../../../modules/app/contract.ts';
import { AppError } from '../../../../modules/app/errors.ts';
import type { FrameSettings } from '../../../../modules/app/frame-settings.ts';
import { watchPortalTheme } from '../../../../modules/app/theme.ts';
import type { Hello } from '../../../frame/protocol.ts';
import { build, portalOwnsPage } from '../../dom/dom.ts';
import type { AppSetting } from '../../mount/kind.ts';
import { Connection } from './connection.ts';
import { type BarState, FrameBar } from './frame-bar.ts';
import { FrameGuards } from './frame-guards.ts';
import { FrameRoutes } from './frame-routes.ts';
import { Membership } from './membership.ts';
import type { PageView } from './page-element.ts';
import { shareTitle } from './page-title.ts';
import { openSignIn } from './sign-in-popup.ts';

/** A page that joins within this time never shows the bar. */
const PATIENCE_MS = 2000;
const MOST_HEIGHT = 1_000_000;

/** An app in an iframe. This follows which document the frame has, and hands its messages to those who act on them. */
export class FrameView implements PageView {
  readonly element: HTMLElement;
  readonly #setting: AppSetting;
  readonly #settings: FrameSettings;
  readonly #origin: string;
  readonly #connection: Connection;
  readonly #membership: Membership;
  readonly #guards: FrameGuards;
  readonly #bar: FrameBar;
  readonly #setTitle: (title: string) => void;
  readonly #warned = new Set<string>();
  #routes?: FrameRoutes;
  #iframe?: HTMLIFrameElement;
  /** A browser gives the iframe another window when it is moved, and loads its first address again. */
  #window?: Window | null;
  /** Whether the iframe's next `load` is that of the document which has joined. */
  #awaitsLoad = false;
  #patience?: ReturnType<typeof setTimeout>;
  #fault?: string;
  /** The latest press of Sign in, until the frame has joined. */
  #signIn?: AbortController;
  #stopTheme?: () => void;

  constructor(setting: AppSetting, settings: FrameSettings) {
    const { modules, env, ending } = setting;
    const warn = (kind: string, problem: string): void => this.#warn(kind, problem);
    this.#setting = setting;
    this.#settings = settings;
    this.#origin = new URL(env.manifest.build.entryPoint).origin;
    this.#setTitle = shareTitle(modules, env);
    this.#bar = new FrameBar(
      env.manifest.displayName,
      settings.signIn ? () => this.#beginSignIn() : undefined,
    );
    this.element = build('div', { class: 'view' }, this.#bar.element);

    const connection = new Connection({
      origin: this.#origin,
      warn,
      onJoin: () => this.#onJoin(),
      onCall: (call) => this.#membership.answer(call),
      onNotice: {
        route: (message) => this.#routes?.onRoute(message),
        leave: (message) => this.#routes?.onLeave(message),
        go: ({ delta }) => this.#routes?.go(delta),
        bye: () => this.#awaitDocument(),
        title: ({ title }) => this.#setTitle(title),
        height: ({ height }) => this.#fit(height),
        dirty: ({ dirty }) => (this.#guards.isDirty = dirty),
        probed: ({ probe, dirty }) => this.#guards.onProbed(probe, dirty),
        palette: () => this.#passOnPaletteKey(),
      },
    });
    this.#connection = connection;
    this.#membership = new Membership({ modules, env, settings, connection, warn });
    this.#guards = new FrameGuards(
      modules.navigation,
      connection,
      (move) => !!this.#routes?.keepsDocument(move),
    );

    addEventListener('message', (event) => this.#onMessage(event), { signal: ending });
    document.addEventListener('securitypolicyviolation', (event) => this.#onViolation(event), {
      signal: ending,
    });
    // Not every browser takes the keys away from a frame that is no longer displayed.
    env.hidden$.subscribe((hidden) => hidden && this.#iframe?.blur());
    ending.addEventListener('abort', () => {
      this.open(undefined);
      this.#stopTheme?.();
    });
  }

  open(entry: URL | undefined): void {
    const { modules, env } = this.#setting;
    this.#routes?.subscription.unsubscribe();
    this.#routes = undefined;
    this.#signIn?.abort();
    this.#dropDocument();
    this.#iframe?.remove();
    this.#bar.show(undefined);
    if (!entry) return;
    const { navigation } = modules;
    const load = (url: string): void => this.#load(url);
    this.#routes = new FrameRoutes({
      entry,
      navigation,
      hidden$: env.hidden$,
      connection: this.#connection,
      load,
    });
    this.#routes.start();
  }

  setProps(props: AppEnv['props']): void {
    this.#membership.setProps(props);
  }

  onConnected(): void {
    this.#stopTheme?.();
    this.#stopTheme = watchPortalTheme(this.element, (theme) => this.#membership.update({ theme }));
    if (this.#iframe?.contentWindow !== this.#window) this.#routes?.reload();
  }

  /** A new iframe, since its first address adds no history entry, and nothing of the last document can arrive late. */
  #load(src: string): void {
    const { allow, sandbox } = this.#settings;
    const title = this.#setting.env.manifest.displayName;
    const iframe = build('iframe', { part: 'frame', title, allow, sandbox, src });
    iframe.style.flex = this.#iframe?.style.flex ?? '';
    iframe.addEventListener('load', () => this.#onLoad());
    this.#iframe?.remove();
    this.#iframe = iframe;
    this.#fault = undefined;
    this.#awaitDocument();
    this.element.append(iframe);
    this.#window = iframe.contentWindow;
  }

  #dropDocument(): void {
    clearTimeout(this.#patience);
    this.#connection.close();
    this.#guards.reset();
    this.#awaitsLoad = false;
  }

  #awaitDocument(): void {
    this.#dropDocument();
    this.#patience = setTimeout(() => this.#showBar({ message: 'Loading…' }), PATIENCE_MS);
  }

  #onMessage(event: MessageEvent<unknown>): void {
    if (!event.source || event.source !== this.#iframe?.contentWindow) return;
    if (this.#connection.greet(event)) this.#awaitsLoad = (event.data as Hello).loaded !== true;
  }

  #onJoin(): void {
    clearTimeout(this.#patience);
    this.#fault = undefined;
    this.#guards.reset();
    this.#routes?.onJoin();
    this.#bar.show(undefined);
    this.#signIn?.abort();
    this.#signIn = undefined;
    const fitsContent = this.#setting.env.manifest.layout === 'page';
    const { state } = this.#membership;
    this.#connection.send({ type: 'welcome', state, fitsContent, hasPalette: portalOwnsPage() });
  }

  #onLoad(): void {
    if (this.#awaitsLoad) return void (this.#awaitsLoad = false);
    this.#dropDocument();
    this.#setTitle('');
    this.#iframe?.style.removeProperty('flex');
    const departure = this.#routes?.onStranger();
    const { navigation } = this.#setting.modules;
    const goBack = (): void => (departure?.push ? navigation.go(-1) : this.#routes?.reload());
    this.#showBar({ goBack: departure && goBack });
  }

  #showBar(state: Omit<BarState, 'url'> = {}): void {
    if (!this.#routes || this.#connection.isJoined) return;
    const { displayName } = this.#setting.env.manifest;
    const ofSignIn = this.#settings.signIn && !this.#signIn ? `${displayName} has a sign-in of its own.` : '';
    const message = this.#fault ?? (ofSignIn || state.message);
    this.#bar.show({ ...state, message, isFault: !!this.#fault, url: this.#routes.url });
  }

  #onViolation({ effectiveDirective, disposition, blockedURI }: SecurityPolicyViolationEvent): void {
    const isOfFrame = effectiveDirective === 'frame-src' && disposition === 'enforce';
    const isOwn = URL.canParse(blockedURI) && new URL(blockedURI).origin === this.#origin;
    // Until it has signed in, such an app is expected to lead to a provider, which need not be allowed here.
    const mayBeProvider = !!this.#settings.signIn && !this.#signIn;
    if (!isOfFrame || !isOwn || mayBeProvider || !this.#routes || this.#connection.isJoined) return;
    this.#fault =
      `This page's Content Security Policy refuses a frame on ${this.#origin}, or on a site that it redirects to. ` +
      'Add that origin to frame-src.';
    this.#warn('policy', this.#fault);
    this.#showBar();
  }

  #beginSignIn(): void {
    const { signIn } = this.#settings;
    this.#signIn?.abort();
    this.#signIn = new AbortController();
    const url = typeof signIn === 'string' ? signIn : (this.#routes?.address as string);
    const isOpen = openSignIn(url, () => this.#routes?.reload(), this.#signIn.signal);
    this.#fault = isOpen
      ? undefined
      : 'The browser has blocked the sign-in window. Allow pop-ups for this site.';
    this.#showBar();
  }

  #fit(height: number): void {
    if (this.#setting.env.manifest.layout !== 'page') return;
    this.#iframe?.style.setProperty('flex', `0 0 ${Math.min(Math.max(0, height), MOST_HEIGHT)}px`);
  }

  #passOnPaletteKey(): void {
    const iframe = this.#iframe;
    if (!iframe || (iframe.getRootNode() as ShadowRoot).activeElement !== iframe || !portalOwnsPage()) return;
    iframe.dispatchEvent(
      new KeyboardEvent('keydown', { key: 'k', ctrlKey: true, bubbles: true, composed: true }),
    );
  }

  #warn(kind: string, problem: string): void {
    if (this.#warned.has(kind)) return;
    this.#warned.add(kind);
    const { appKey, build: release } = this.#setting.env.manifest;
    const error = new AppError(appKey, 'run', problem);
    this.#setting.parent.app.report({
      level: 'warning',
      phase: 'run',
      appKey,
      version: release.version,
      error,
    });
  }
}
