import { css } from 'lit';

export const comboboxStyles = css`
  .combobox { display: flex; flex: none; align-items: center; gap: 10px; padding: 0 16px;
    border-bottom: 1px solid var(--portico-border); color: var(--portico-text-muted) }
  .combobox input { flex: 1; min-width: 0; height: 48px; padding: 0; border: 0; outline: 0; background: none;
    font-size: 16px; color: var(--portico-text) }
  .outcome { padding: 24px 20px; text-align: center; color: var(--portico-text-muted); overflow-wrap: anywhere }
  .outcome b { display: block; color: var(--portico-text) }
`;
