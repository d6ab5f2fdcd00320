// A manifest's `frame`. It is read apart from the rest, so that a portal with no frames never downloads this.
import { DocumentError } from '../documents/json-document.ts';
import { anyText, either, flag, object, text, texts } from '../documents/schema.ts';
import { type Origin, pathTo, resolveUrl, validate } from '../documents/validate.ts';
import type { AppManifest } from './manifest.ts';

/** What a framed app may do. */
export interface FrameSettings {
  /** The only scopes for which it can get a token. */
  scopes: string[];
  /** The only events that it hears and may send, besides notifications. */
  events: string[];
  /** For an app with a sign-in of its own: the page to open in a popup, or `true` for the one that the frame is on. */
  signIn: string | boolean;
  /** The iframe's attributes. */
  allow: string;
  sandbox: string;
}

/** All that an ordinary page does, except for navigating the portal. */
const SANDBOX =
  'allow-downloads allow-forms allow-modals allow-popups allow-popups-to-escape-sandbox allow-same-origin allow-scripts';

export const frameSchema = object({
  scopes: texts,
  events: texts,
  signIn: either(flag, text),
  allow: anyText,
  sandbox: anyText,
});

/** Reads the `frame` of a parsed manifest, and fills in the defaults. Throws a `DocumentError` that names the field. */
export function frameSettingsOf({ frame, build }: AppManifest, origin: Origin): FrameSettings {
  const place = { ...origin, path: pathTo(origin.path, 'frame') };
  const given = validate<Partial<FrameSettings>>(frameSchema, frame ?? {}, place);
  const settings = { scopes: [], events: [], signIn: false, allow: '', sandbox: SANDBOX, ...given };
  if (typeof settings.signIn !== 'string') return settings;

  const signIn = resolveUrl(settings.signIn, 'signIn', place, build.entryPoint);
  const own = new URL(build.entryPoint).origin;
  if (new URL(signIn).origin === own) return { ...settings, signIn };
  throw new DocumentError(
    origin.source,
    `"${pathTo(place.path, 'signIn')}" should be a page on ${own}, but is "${signIn}". ` +
      "Name the app's own page that starts the sign-in, or write true.",
  );
}
