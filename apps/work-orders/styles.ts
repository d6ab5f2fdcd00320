import { css } from 'lit';

/** Shared with the app's inner element, since no stylesheet crosses into a shadow root. */
export const controls = css`
  * { box-sizing: border-box; }
  p, ul { margin: 0; padding: 0; list-style: none; }
  small { display: block; font-size: 0.85em; color: var(--portico-text-muted); }
  label { display: grid; gap: 4px; font-weight: 600; }
  :focus-visible { outline: 2px solid var(--portico-accent); outline-offset: 2px; }
  .card, button, label > * {
    border: 1px solid var(--portico-border);
    border-radius: var(--portico-radius);
    background: var(--portico-surface);
  }
  button, label > * { min-height: 40px; padding: 7px 14px; color: inherit; font: inherit; }
  label > * { width: 100%; padding-inline: 10px; font-weight: normal; resize: vertical;
    border-color: color-mix(in srgb, var(--portico-text-muted) 70%, transparent); }
  button { font-weight: 600; cursor: pointer; }
  button:hover { background: var(--portico-surface-hover); }
`;

export const styles = css`
  :host { display: grid; gap: 16px; align-content: start; container-type: inline-size; overflow-wrap: anywhere; }
  header { display: flex; flex-wrap: wrap; align-items: center; gap: 12px; margin-bottom: 4px; }
  header div { flex: 1 1 16em; }
  header p, .empty { color: var(--portico-text-muted); }
  .on-call { min-height: 1lh; }
  #title { margin: 0; font-size: 1.6em; line-height: 1.25; letter-spacing: -0.015em; outline: 0; }
  a { color: var(--portico-accent); text-decoration: none; }
  a:hover { text-decoration: underline; }
  .back { justify-self: start; font-weight: 600; }

  .empty { padding: 64px 20px; text-align: center; }
  .problem { padding: 12px 20px; box-shadow: inset 3px 0 var(--portico-danger); }
  .problem button { margin-left: 8px; }

  .filters { display: flex; flex-wrap: wrap; gap: 8px; }
  .filters select { min-height: 40px; padding: 7px 10px; color: inherit; font: inherit; background: var(--portico-surface);
    border: 1px solid var(--portico-border); border-radius: var(--portico-radius); }
  .filters button { margin-inline-start: auto; font-weight: normal; }
  [aria-pressed=true] { border-color: var(--portico-accent); background: var(--portico-accent-soft); }
  .compact li { padding-block: 4px; }
  .compact small { display: inline-block; margin-inline-start: 8px; }

  li { display: grid; grid-template-columns: auto 1fr auto; align-items: center; gap: 6px 16px; padding: 12px 20px; }
  li + li { border-top: 1px solid var(--portico-border); }
  li a { font-weight: 600; color: inherit; }
  li:has(:checked) a { font-weight: normal; color: var(--portico-text-muted); }
  li input { width: 20px; height: 20px; margin: 0; accent-color: var(--portico-accent); cursor: pointer; }

  ul[inert] { opacity: 0.6; transition: opacity 0.15s 0.15s; }
  .pager { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; }
  .pager p { flex: 1; color: var(--portico-text-muted); }
  .pager [aria-disabled=true] { background: none; color: var(--portico-text-muted); font-weight: normal; cursor: default; }

  .badges { display: flex; flex-wrap: wrap; gap: 6px; font-size: 0.8em; font-weight: 600; }
  .badges span { padding: 2px 10px; border-radius: 1em; background: color-mix(in srgb, currentColor 10%, transparent); }
  .open { color: var(--portico-text-muted); }
  .in-progress { color: var(--portico-accent); }
  .done { color: var(--portico-success); }
  .permit { color: var(--portico-warning); }
  .high { color: var(--portico-danger); }

  form { display: grid; grid-template-columns: 1fr 1fr; gap: 16px; padding: 20px; }
  .wide { grid-column: 1 / -1; }
  .actions { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 12px; }
  .primary, .primary:hover { border-color: transparent; background: var(--portico-accent); color: var(--portico-on-accent); }

  @container (width < 560px) {
    li { grid-template-columns: auto 1fr; padding-inline: 16px; }
    li .badges { grid-column: 2; }
  }
`;
