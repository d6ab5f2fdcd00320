const POLL_MS = 400;

/**
 * Calls `onAbandoned` once the user has closed a popup with no answer, which MSAL itself does not notice.
 * Returns a function that stops watching.
 *
 * `closed` alone is not proof. The bridge closes the popup too, before its code is redeemed (`isBusy`).
 * And a provider's Cross-Origin-Opener-Policy makes an open popup look closed, but that one has the focus.
 */
export function watchPopup(
  getPopup: () => Window | undefined,
  isBusy: () => boolean,
  onAbandoned: () => void,
): () => void {
  let quietPolls = 0;
  const timer = setInterval(() => {
    quietPolls = getPopup()?.closed && !isBusy() && document.hasFocus() ? quietPolls + 1 : 0;
    if (quietPolls === 2) onAbandoned();
  }, POLL_MS);
  return () => clearInterval(timer);
}
