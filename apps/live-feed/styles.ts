import { css } from 'lit';

export const styles = css`
  :host { display: block; }
  h1, h2, p, ol { margin: 0; padding: 0; }
  header { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; }
  header div { flex: auto; }
  header div:has(h1) { flex-basis: 20em; }
  h1 { font-size: 1.6em; line-height: 1.25; letter-spacing: -0.015em; }
  h2 { font-size: 1em; }
  header p, small, time, .empty { color: var(--portico-text-muted); }

  button { padding: 4px 12px; border: 1px solid var(--portico-border); border-radius: var(--portico-radius);
    background: var(--portico-surface); color: inherit; font: inherit; font-size: 0.9em; cursor: pointer; }
  button:hover { background: var(--portico-surface-hover); }
  button:focus-visible { outline: 2px solid var(--portico-accent); outline-offset: 2px; }

  .status { margin-right: 4px; font-size: 0.9em; font-weight: 600; color: var(--portico-warning); }
  .status::before { content: ''; display: inline-block; width: 8px; height: 8px; margin-right: 6px;
    border-radius: 50%; background: currentColor; }
  .open { color: var(--portico-success); }
  .stopped, [role='alert'] { color: var(--portico-danger); }
  [role='alert'] { margin-top: 12px; overflow-wrap: anywhere; }

  .sheet { margin-top: 20px; padding: 4px 20px; border: 1px solid var(--portico-border);
    border-radius: var(--portico-radius); background: var(--portico-surface); }
  .empty { padding-block: 60px; text-align: center; }
  li { display: flex; align-items: baseline; gap: 12px; padding: 10px 0; }
  li + li { border-top: 1px solid var(--portico-border); }
  li p { flex: auto; }
  /* Rows of one height, so that the page around the feed does not move as events come. */
  .inset :is(li p, small) { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
  small { display: block; }
  small, time { font-size: 0.85em; font-variant-numeric: tabular-nums; }

  /* Each level has a shape as well as a colour. */
  .level { flex: none; width: 10px; height: 10px; box-sizing: border-box; forced-color-adjust: none; }
  .info { border: 2px solid var(--portico-text-muted); border-radius: 50%; }
  .success { border-radius: 50%; background: var(--portico-success); }
  .warning { clip-path: polygon(50% 0, 100% 100%, 0 100%); background: var(--portico-warning); }

  @media (prefers-reduced-motion: no-preference) {
    li:first-child { animation: arrive 0.4s ease-out; }
    @keyframes arrive { from { translate: 0 -6px; } }
  }
`;
