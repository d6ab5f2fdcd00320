import { css } from 'lit';

export const panelStyles = css`
  /* The element is a spacer that lets the page scroll clear of the panel. These rules outrank any of the page's. */
  :host { all: initial !important; display: block !important; clear: both !important; flex: none !important;
    grid-column: 1 / -1 !important; height: var(--portico-inspector-height) !important;
    color-scheme: inherit !important; direction: ltr !important }
  :host::before, :host::after { content: none !important }
  * { box-sizing: border-box }
  [hidden] { display: none !important }
  h2, p, ul { margin: 0; padding: 0 }
  b { font-weight: 600 }
  button, input, select { font: inherit; color: inherit }
  button { padding: 0; border: 0; background: none; cursor: pointer }
  ::placeholder { color: var(--portico-text-muted); opacity: 1 }
  :focus-visible { outline: 2px solid var(--portico-accent); outline-offset: -2px }
  .unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%) }

  aside { --corner: calc(var(--portico-radius) * .6); inset: auto 0 0; width: auto; margin: 0; padding: 0;
    height: var(--portico-inspector-height); overflow: visible; display: grid; align-items: center;
    grid-template: 'name tabs tools window' 41px 'content content content content' minmax(0, 1fr)
      / auto minmax(0, 1fr) auto auto;
    border: 0; border-top: 1px solid var(--portico-border); background: var(--portico-background);
    color: var(--portico-text); font: 13px/20px var(--portico-font); box-shadow: var(--portico-shadow) }
  .handle { position: absolute; inset: -6px 0 auto; height: 11px; cursor: ns-resize; touch-action: none;
    user-select: none }
  .handle::after { content: ''; position: absolute; inset: 4px calc(50% - 20px) 3px; border-radius: 2px;
    background: var(--portico-text-muted); opacity: .5 }
  .handle:hover::after { background: var(--portico-accent); opacity: 1 }
  .name { grid-area: name; padding: 0 14px 0 16px; font-size: 14px }

  [role=tablist] { grid-area: tabs; align-self: stretch; display: flex; overflow-x: auto; scrollbar-width: thin }
  [role=tab] { position: relative; display: flex; flex: none; align-items: center; gap: 6px; padding: 2px 12px 0;
    border-bottom: 2px solid transparent; color: var(--portico-text-muted); font-weight: 500 }
  [role=tab]:hover, .icon:hover, .button:hover { background: var(--portico-surface-hover) }
  [role=tab][aria-selected=true] { border-color: var(--portico-accent); color: var(--portico-text) }
  [role=tab] .tag { padding: 0 6px; line-height: 16px }

  .tools { grid-area: tools; display: flex; align-items: center; gap: 12px; padding: 0 8px }
  .tools label { display: flex; flex: none; align-items: center; gap: 6px; min-height: 28px }
  input:not([type=checkbox]), select, .button { height: 28px; min-width: 0; padding: 0 10px;
    border: 1px solid var(--portico-border); border-radius: var(--corner); background: var(--portico-surface) }
  [type=search] { flex: 1; width: 200px }
  [type=checkbox] { margin: 0; accent-color: var(--portico-accent); outline-offset: 2px }
  .button { flex: none; font-weight: 600; outline-offset: 2px }
  .button.primary { border-color: transparent; background: var(--portico-accent); color: var(--portico-on-accent) }

  .window { grid-area: window; display: flex; padding: 0 6px }
  .icon { display: grid; place-items: center; width: 30px; height: 30px; border-radius: var(--corner);
    color: var(--portico-text-muted) }
  svg { width: 20px; height: 20px; fill: none; stroke: currentColor; stroke-width: 1.7; stroke-linecap: round;
    stroke-linejoin: round }

  #content { grid-area: content; align-self: stretch; position: relative; overflow: auto; scroll-padding-top: 32px;
    overscroll-behavior: contain; border-top: 1px solid var(--portico-border); background: var(--portico-surface) }
  .minimized #content { display: none }

  @media (width < 1060px) {
    aside { grid-template: 'tabs window' 41px 'tools tools' auto 'content content' minmax(0, 1fr) / minmax(0, 1fr) auto }
    .name { display: none }
    .tools { padding: 6px 12px; border-top: 1px solid var(--portico-border) }
  }
  @media (width < 560px) {
    [role=tab] { flex: 1 0 auto; justify-content: center; padding-inline: 3px; font-size: 12px }
    [role=tab] .tag { position: absolute; top: 1px; right: 0; padding: 0 4px; font-size: 10px; line-height: 12px }
    .window { padding: 0 2px }
  }
  @media (forced-colors: active) {
    [role=tab][aria-selected=false] { border: 0 }
  }
  @media print {
    :host { display: none !important }
  }
`;
