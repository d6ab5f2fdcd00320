/** The theme that shows. The user's choice of "System" is one or the other. */
export type PortalTheme = 'light' | 'dark';

/** The outlet that shows a node, if any. Inside it, a light app has a `color-scheme` of its own. */
function outletOf(node: Node | null): Element | undefined {
  if (!node) return undefined;
  const { localName, assignedSlot, parentNode, host } = node as Element & ShadowRoot;
  if (localName === 'portico-app') return node as Element;
  return outletOf(node instanceof ShadowRoot ? host : (assignedSlot ?? parentNode));
}

/**
 * The theme around an app: the portal's, or that of the host page where the app is embedded. Pass any connected
 * element of the app. For an element outside every app, it is the page's theme.
 *
 * @example
 * const chart = createChart(element, { dark: getPortalTheme(element) === 'dark' });
 */
export function getPortalTheme(element: Element | ShadowRoot): PortalTheme {
  const { colorScheme } = getComputedStyle(outletOf(element) ?? document.documentElement);
  const ofPage = document.querySelector<HTMLMetaElement>('meta[name=color-scheme]')?.content ?? '';
  const offered = colorScheme && colorScheme !== 'normal' ? colorScheme : ofPage;
  if (!offered.includes('dark')) return 'light';
  return !offered.includes('light') || matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
}

/**
 * Calls `listener` with the theme around an app, now and on each change. Pass any connected element of the app.
 *
 * @returns A function that ends it.
 * @example
 * export function renderApp(element) {
 *   return watchPortalTheme(element, (theme) => (element.dataset.bsTheme = theme));
 * }
 */
export function watchPortalTheme(
  element: Element | ShadowRoot,
  listener: (theme: PortalTheme) => void,
): () => void {
  let theme = getPortalTheme(element);
  listener(theme);
  const check = (): void => {
    const previous = theme;
    theme = getPortalTheme(element);
    if (theme !== previous) listener(theme);
  };

  // No event tells of a change of `color-scheme`, which any rule of a host page may cause. But a colour that
  // depends on it starts a transition.
  const sensor = document.createElement('span');
  sensor.style.cssText = `position: fixed; top: 0; width: 1px; height: 1px; visibility: hidden;
    forced-color-adjust: none; color: light-dark(black, white); transition: color 1ms !important`;
  sensor.addEventListener('transitionrun', check);
  (outletOf(element)?.shadowRoot ?? document.documentElement).append(sensor);
  // Nothing transitions before it is first displayed, or while it is hidden. Not every test DOM has this observer.
  const displays = typeof ResizeObserver === 'undefined' ? undefined : new ResizeObserver(check);
  displays?.observe(sensor);

  return () => {
    displays?.disconnect();
    sensor.removeEventListener('transitionrun', check);
    sensor.remove();
  };
}
