const POLL_MS = 250;

/**
 * Opens an app's own page in a popup, where its provider will show a sign-in. Calls `onReturn` once, when that has
 * closed or the user has come back. Gives `false` if the browser has blocked it.
 */
export function openSignIn(url: string, onReturn: () => void, signal: AbortSignal): boolean {
  const popup = open('', '_blank', 'popup,width=600,height=720');
  if (!popup) return false;
  // With an opener it could navigate the portal. `noopener` would not let the portal see it close.
  popup.opener = null;
  popup.location.href = url;

  const done = new AbortController();
  const waiting = AbortSignal.any([signal, done.signal]);
  const finish = (): void => {
    done.abort();
    onReturn();
  };
  // A provider may cut the popup off from its opener, after which it looks closed while the user is still in it.
  const poll = setInterval(() => popup.closed && document.hasFocus() && finish(), POLL_MS);
  waiting.addEventListener('abort', () => clearInterval(poll));
  addEventListener('focus', finish, { signal: waiting });
  return true;
}
