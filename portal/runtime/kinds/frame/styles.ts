/** Follows the outlet's styles, in the shadow root around a frame. */
export const frameStyles = new CSSStyleSheet();

frameStyles.replaceSync(`
:host { min-width: 0; min-height: 0 }
[hidden] { display: none !important }
.view { display: contents }
/* A frame is transparent, where a page of its own has the browser's backdrop. */
iframe { flex: 1 1 80vh; width: 100%; min-height: 0; border: 0; background: Canvas }
[part~=frame-bar] { display: flex; flex-wrap: wrap; align-items: center; justify-content: flex-end; gap: 4px 14px;
  padding: 4px 16px; border-bottom: 1px solid var(--portico-border); font-size: 13px; color: var(--portico-text-muted) }
/* A page may join a moment after it has loaded. */
[part~=frame-bar] { animation: portico-appear 0s .2s backwards }
[part~=frame-bar] > p { flex: 1 1 14em; margin: 0; overflow-wrap: anywhere }
[part~=frame-bar] > p:empty { flex-basis: 0 }
[part~=frame-bar] > p.fault { color: var(--portico-danger) }
[part~=frame-bar] > [part~=button] { padding: 3px 12px }
[part~=tab] { box-shadow: inset 3px 0 var(--portico-accent) }
a { padding: 3px 0; color: var(--portico-accent) }
a[part~=button] { padding: 6px 14px; text-decoration: none }
:host(.framed) [part~=notice] { margin: 16px }
`);
