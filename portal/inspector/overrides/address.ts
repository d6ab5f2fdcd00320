const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])(?=[:/]|$)/i;
/** What follows the colon in `host:5173` is a port, so that is no scheme. */
const SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+([/?#]|$))/i;

/** The http(s) URL that someone typed, with or without its scheme. */
export function parseAddress(typed: string): URL {
  const text = typed.trim();
  const whole = SCHEME.test(text) ? text : `${LOOPBACK.test(text) ? 'http' : 'https'}://${text}`;
  // A number alone would be read as an IP address, where a port was meant.
  if (/^\d+$/.test(text) || !/^https?:\/\/[^\s/]\S*$/i.test(whole) || !URL.canParse(whole)) {
    throw new Error('Give an http or https address, such as http://localhost:5173.');
  }
  const url = new URL(whole);
  if (url.username || url.password) throw new Error('Leave the user name and password out of the address.');
  url.hash = '';
  return url;
}

/** Where a manifest may be, likeliest first. */
export function manifestUrls(typed: string): string[] {
  const url = parseAddress(typed);
  if (url.pathname.endsWith('.json')) return [url.href];
  // `portico dev` also prints the address of its own portal, and has the manifest at the root.
  const atRoot = url.pathname.startsWith('/apps/') ? [new URL('/manifest.json', url).href] : [];
  url.pathname = url.pathname.replace(/\/?$/, '/manifest.json');
  return [url.href, ...atRoot];
}
