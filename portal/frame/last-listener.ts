/** Listens after all of the page's own listeners, also those that it adds to the window later. */
export function listenLast<Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type]) => void,
): void {
  const moveToEnd = (): void => {
    removeEventListener(type, listener);
    addEventListener(type, listener);
  };
  addEventListener(type, moveToEnd, true);
}
