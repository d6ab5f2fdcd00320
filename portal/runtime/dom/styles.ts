/**
 * For the outlet and the root. `.reset` stops a host page's inherited styles at the boundary. An app with no
 * shadow root of its own shares the outlet's, so no selector here may match what an app renders.
 */
export const styles = new CSSStyleSheet();

styles.replaceSync(`
:host { display: flex; flex-direction: column }
:host([hidden]), :host > * > [hidden] { display: none !important }
:host > .reset { all: initial; display: contents; color-scheme: inherit; visibility: inherit; pointer-events: inherit;
  font: 15px/1.5 var(--portico-font); color: var(--portico-text) }
[part~=app] { display: grid; grid-template-columns: minmax(0, 1fr); flex: auto; min-height: 0 }
@media screen {
  :host(:is([layout=fill], [layout=contained])) [part~=app] { grid-template-rows: minmax(0, 1fr); overflow: auto; contain: size;
    contain-intrinsic-height: 80vh }
  /* What is fixed belongs to the outer box, and stays in place while the inner one scrolls. */
  :host([layout=contained]) [part~=app] { overflow: clip; contain: strict; --portico-header-height: 0px }
  :host([layout=contained]) [part~=app] > * { position: relative; isolation: isolate; overflow: auto;
    box-sizing: border-box; min-height: 0; max-height: 100% }
}
:host > * > [tabindex] { outline: none }
[part~=notice] { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 12px; margin: 0 0 16px;
  padding: 12px 16px; border: 1px solid var(--portico-border); border-radius: var(--portico-radius);
  background: var(--portico-surface); box-shadow: inset 3px 0 var(--portico-warning) }
[part~=error] { box-shadow: inset 3px 0 var(--portico-danger) }
[part~=sign-in], [part~=update] { box-shadow: inset 3px 0 var(--portico-accent) }
:host > .content { display: block }
[part~=notice] > p { flex: 1 1 20em; margin: 0; overflow-wrap: anywhere }
[part~=button] { font: inherit; font-weight: 600; padding: 6px 14px; cursor: pointer; color: var(--portico-accent);
  border: 0; border-radius: var(--portico-radius); background: var(--portico-accent-soft) }
[part~=button]:focus-visible { outline: 2px solid var(--portico-accent); outline-offset: 2px }
[part~=loading] { padding: 32px; text-align: center; color: var(--portico-text-muted);
  animation: portico-appear 0s .2s backwards }
[part~=notice].patient { animation: portico-appear 0s .8s backwards }
@keyframes portico-appear { from { visibility: hidden; height: 0; margin: 0; padding: 0; border: 0 } }
`);
