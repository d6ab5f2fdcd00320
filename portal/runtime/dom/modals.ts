/**
 * Closes the modal dialogs within `frame`, now and as they open, since one keeps the whole page inert
 * even while it is hidden. Returns a function that stops it.
 */
export function keepModalsClosed(frame: Element): () => void {
  const observer = new MutationObserver(() => scan(frame));
  const scan = (root: Element | ShadowRoot): void => {
    observer.observe(root, { subtree: true, childList: true, attributeFilter: ['open'] });
    for (const element of [
      ...(root instanceof HTMLDialogElement ? [root] : []),
      ...root.querySelectorAll('*'),
    ]) {
      if (element.matches('dialog:modal')) (element as HTMLDialogElement).close();
      if (element.shadowRoot) scan(element.shadowRoot);
    }
  };
  scan(frame);
  return () => observer.disconnect();
}
