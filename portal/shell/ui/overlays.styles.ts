import { css } from 'lit';

export const overlayStyles = css`
  dialog::backdrop { background: #0b0e1470 }
  #palette { width: min(620px, 100vw - 16px); max-width: none; max-height: min(600px, 80dvh);
    margin-top: clamp(8px, 10vw - 32px, 12vh); flex-direction: column }
  #palette[open] { display: flex }
  #palette input { height: 54px }
  .keys { display: flex; gap: 18px; padding: 10px 16px; font-size: 12px; color: var(--portico-text-muted) }

  #leave { width: 420px; padding: 24px }
  #leave h2 { font-size: 18px; font-weight: 650 }
  #leave p { margin: 4px 0 24px; color: var(--portico-text-muted) }
  #leave .buttons { justify-content: end }
  .button.danger { color: var(--portico-danger) }

  #account { --width: 288px }
  .identity { padding: 14px 16px; border-bottom: 1px solid var(--portico-border) }
  .identity ul { display: flex; flex-wrap: wrap; gap: 4px; margin-top: 10px; list-style: none }
  .themes { padding: 12px 16px 6px }
  .segments { display: flex; margin-top: 6px; padding: 3px; border-radius: var(--inner-radius);
    background: var(--portico-surface-hover) }
  .segments label { position: relative; flex: 1; padding: 3px 0; border: 1px solid transparent;
    border-radius: calc(var(--inner-radius) * .75); font-size: 14px; text-align: center;
    color: var(--portico-text-muted) }
  .segments input { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; appearance: none;
    border-radius: inherit; cursor: pointer }
  .segments label:has(:checked) { border-color: var(--portico-border); background: var(--portico-surface);
    color: var(--portico-text); font-weight: 600 }
  .items { padding: 4px 6px 6px }
  slot[name=menu]::slotted(:is(a, button)) { display: flex; align-items: center; gap: 10px; box-sizing: border-box;
    width: 100%; min-height: 38px; padding: 0 11px; border: 0; border-radius: var(--inner-radius);
    background: none; font: inherit; color: inherit; text-decoration: none; cursor: pointer }
  slot[name=menu]::slotted(:is(a, button):hover) { background: var(--portico-surface-hover) }

  #notifications { position: fixed; z-index: 2; inset-inline-end: var(--gutter);
    inset-block-end: calc(var(--portico-inspector-height, 0px) + 16px);
    display: grid; justify-items: end; gap: 8px; width: min(380px, 100vw - 2 * var(--gutter)) }
  .toast { display: flex; align-items: start; gap: 10px; width: 100%; padding: 12px 8px 12px 14px; font-size: 14px }
  .toast p { flex: 1; min-width: 0; overflow-wrap: anywhere; color: var(--portico-text-muted) }
  .toast b { display: block; color: var(--portico-text) }
  .toast .round { margin-block: -6px }
  .toast > svg { color: var(--portico-accent) }
  .toast.success > svg { color: var(--portico-success) }
  .toast.warning > svg { color: var(--portico-warning) }
  .toast.error > svg { color: var(--portico-danger) }

  /* Here they span the screen, so they lengthen the page, whose end can then be scrolled clear of them. */
  @media (width < 640px) {
    #notifications:has(.toast) { position: sticky; margin: 0 auto 16px }
  }
  @media (hover: none), (width < 640px) {
    .keys { display: none }
  }
  @media (forced-colors: active) {
    .segments label:has(:checked) { outline: 2px solid Highlight }
  }
`;
