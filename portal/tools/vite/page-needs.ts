// Finds what works only on a page of the app's own. Each pattern would rather miss a case than raise a false alarm.
import type { AppManifest } from '../../../modules/app/manifest.ts';
import type { AppCode } from './app-code.ts';

export const FRAME_REMEDY = 'give the app a page of its own, with "dom": "frame" in its manifest.';

interface PageNeed {
  /** Must match in the bundle, which leaves out code that is not in use. */
  inBundle: RegExp;
  /** Must match in the app's own source. A library may have the same behind a check, or as an option. */
  inSource: RegExp;
  /** Set where the bundle is proof enough, so that a library counts too. */
  anywhere?: boolean;
  applies?: (code: AppCode, manifest: AppManifest) => boolean;
  problem: string;
  /** What would do without a frame. */
  otherwise?: string;
}

const SERVICE_WORKER = /\bserviceWorker\??\.register\(/;
const KEY_LISTENER = /\b(document|window)\.addEventListener\(\s*["'`]key(down|up|press)["'`]/;
/** A rule or a list of classes that gives the window's height to something that is in the flow of the page. */
const WINDOW_HEIGHT = [
  /\{(?![^{}]*\b(fixed|absolute|sticky)\b)[^{}]*?(?<![\w-])(min-?)?height\s*:\s*["']?100[dsl]?vh/i,
  /\bclass(Name)?="(?![^"]*\b(fixed|absolute|sticky)\b)[^"]*?(?<![\w-])(min-)?h-(screen|[dsl]vh)\b/,
];
/** Artwork that is fixed behind the page, a part that is parked beside it, and a side bar that is fixed to it. */
const USES_WINDOW = [
  /\{(?=[^{}]*\bposition\s*:\s*fixed)[^{}]*\bz-index\s*:\s*-\d/,
  /\{(?![^{}]*\b(left|right)\s*:\s*50%)[^{}]*\bmargin-(left|right)\s*:\s*-\d{3,}px/,
  /\bside-?bar[\w-]*\s*\{[^{}]*\bposition\s*:\s*fixed/,
];

const NEEDS: PageNeed[] = [
  {
    inBundle:
      /new (Shared)?Worker\(\s*(new URL\(|\W{2,4}\+\s*new URL\(|["'`](?!data:|blob:)[^"'`]*\.m?js["'`])/,
    inSource: /new (Shared)?Worker\(|\?(shared)?worker["']/,
    anywhere: true,
    problem:
      'starts a worker from a file, which browsers allow only on the origin of the page. That fails if the app is ' +
      'served from another, or embedded.',
    otherwise: 'Import the worker with "?worker&inline"',
  },
  {
    inBundle: SERVICE_WORKER,
    inSource: SERVICE_WORKER,
    anywhere: true,
    problem: "registers a service worker, which cannot control the portal's page from the app's folder.",
    otherwise: 'Leave it out of this entry',
  },
  {
    inBundle: /<use\b|["'`]use["'`]/,
    inSource: /<use\s[^>]*?href=[{"'`]+[^#>\s"'`{][^#>=\n]*#/i,
    problem:
      'has a <use> of a sprite file, which browsers allow only on the origin of the page. That fails if the app is ' +
      'served from another, or embedded.',
    otherwise: 'Import the sprite with "?raw" and put it in the markup',
  },
  {
    inBundle: /100[dsl]?vh/,
    inSource: new RegExp(WINDOW_HEIGHT.map(({ source }) => source).join('|'), 'i'),
    problem:
      "has a height of 100vh, which is the whole window's, and so more than the portal leaves for the app.",
    otherwise: 'Use "layout": "fill" and a height of 100%',
  },
  {
    inBundle: /\bfixed\b|margin-(left|right)/,
    inSource: new RegExp(USES_WINDOW.map(({ source }) => source).join('|'), 'i'),
    applies: (_code, { layout }) => layout !== 'contained',
    problem:
      'places something by the edges of the window, where it may cover a page around the app or be hidden by it.',
    otherwise: 'Use "layout": "contained"',
  },
  {
    inBundle: /\blocation\b/,
    inSource: /\blocation\.(?:(?:href\s*=|assign\(|replace\()\s*["'`]\?|search\s*=(?!=))/,
    problem:
      'sets the query of "location", which loads the whole portal again, or the page that embeds the app.',
    otherwise: 'Use a router or "modules.navigation"',
  },
  {
    inBundle: /\b(eval|Function)\(/,
    inSource: /(?:[=(,;{:>]|^|\breturn)\s*(?:eval|new Function)\((?![^()]*\)\s*[{:])/m,
    problem: "runs text as code, which a portal's Content Security Policy refuses.",
  },
  {
    inBundle: /\brequire(js)?\.config\(/,
    inSource: /\brequire(js)?\.config\(/,
    problem: 'uses a global AMD loader, which takes over the scripts of other apps and of the page.',
  },
  {
    inBundle: KEY_LISTENER,
    inSource: KEY_LISTENER,
    applies: ({ bundled }, { keepAlive }) => !!keepAlive && !bundled.includes('hidden$'),
    problem:
      'listens for keys on the whole page, and with "keepAlive" still hears them while another app shows.',
    otherwise: 'Pause on "env.hidden$"',
  },
];

/** One warning for each need, which names the files that have it. */
export function pageNeedWarnings(code: AppCode, manifest: AppManifest): string[] {
  return NEEDS.flatMap(({ inBundle, inSource, anywhere, applies, problem, otherwise }) => {
    if (!inBundle.test(code.bundled) || applies?.(code, manifest) === false) return [];
    const [first, ...others] = code.sources.filter(({ text }) => inSource.test(text)).map(({ name }) => name);
    if (!first && !anywhere) return [];
    const where =
      (first ?? 'A library of this app') + (others.length > 0 ? ` (like ${others.join(', ')})` : '');
    return `${where} ${problem} ${otherwise ? `${otherwise}, or` : 'If it must,'} ${FRAME_REMEDY}`;
  });
}
