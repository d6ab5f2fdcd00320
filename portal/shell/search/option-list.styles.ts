import { css } from 'lit';

export const optionStyles = css`
  [role=listbox] { padding: 0 6px 6px; overflow: auto; overscroll-behavior: contain; scroll-padding: 40px 0 6px;
    scrollbar-width: thin }
  [role=listbox] .caption { padding: 12px 10px 4px }
  [role=option] { display: flex; align-items: center; gap: 12px; padding: 6px 10px; min-height: 44px;
    border-radius: var(--inner-radius); cursor: pointer }
  [role=option] > svg { color: var(--portico-accent) }
  [role=listbox] .note { font-weight: 400 }
  .lines .tall { display: -webkit-box; height: 2lh; white-space: normal; -webkit-box-orient: vertical; -webkit-line-clamp: 2 }
  .step-in { width: 40px; height: 40px; margin: -4px -6px; color: var(--portico-text-muted) }
  .step-in:hover { background: var(--portico-border) }
  .trail { flex: none; padding-block: 8px; border-bottom: 1px solid var(--portico-border); border-radius: 0; text-align: start }
  [aria-disabled] { opacity: .55; transition: opacity .15s .2s; pointer-events: none }
  [aria-selected=true] { background: var(--portico-surface-hover); box-shadow: inset 2px 0 var(--portico-accent) }
  @media (forced-colors: active) {
    [aria-selected=true] { outline: 2px solid Highlight; outline-offset: -2px }
  }
`;
