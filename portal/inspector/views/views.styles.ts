import { css } from 'lit';

export const viewStyles = css`
  .muted { color: var(--portico-text-muted) }
  .good { color: var(--portico-success) }
  .warning { color: var(--portico-warning) }
  .bad { color: var(--portico-danger) }
  code, .code { font: 12px/20px ui-monospace, Menlo, Consolas, monospace }
  .figure { font-variant-numeric: tabular-nums; white-space: nowrap }
  .tag { display: inline-block; padding: 0 8px; border-radius: 10px; font-size: 12px; font-weight: 600;
    white-space: nowrap; background: color-mix(in srgb, currentColor 11%, var(--portico-surface)) }
  .note { max-width: 60ch; margin: 0 auto; padding: 32px 16px; text-align: center; color: var(--portico-text-muted) }
  .link { min-height: 24px; margin-block: -2px; font-weight: 600; color: var(--portico-accent); outline-offset: 1px;
    text-align: start }
  .link:hover { text-decoration: underline }

  table { width: 100%; border-spacing: 0 }
  th, td { padding: 5px 10px; border-bottom: 1px solid var(--portico-border); font-weight: 400; text-align: start;
    vertical-align: top }
  tr > :first-child { padding-left: 16px }
  thead th { position: sticky; top: 0; z-index: 1; background: var(--portico-surface); font-size: 12px;
    font-weight: 600; color: var(--portico-text-muted); white-space: nowrap }
  .wide { width: 42%; overflow-wrap: anywhere }
  .whole, .time { width: 1%; white-space: nowrap }
  .services .wide { width: auto }
  [data-label=client] { min-width: 9em; overflow-wrap: anywhere }
  .modules { width: 24%; overflow-wrap: anywhere }
  .modules > * { display: inline-block; margin-right: 6px; vertical-align: top }
  summary { width: fit-content; min-height: 24px; margin-block: -2px; line-height: 24px; cursor: pointer }
  .troubled, .why { background: color-mix(in srgb, var(--portico-danger) 5%, var(--portico-surface)) }
  tr:has(+ .why) > * { border-bottom: 0 }
  .why td { padding-top: 0; overflow-wrap: anywhere }
  .branch { display: flex; column-gap: 8px; align-items: start }
  .indent { flex: none; width: 10px; height: 11px }
  th .indent:last-of-type { margin-left: 3px; width: 7px; border: solid var(--portico-text-muted); opacity: .6;
    border-width: 0 0 1px 1px; border-bottom-left-radius: 3px }

  .cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); gap: 20px 40px;
    padding: 16px }
  h2 { font-size: 14px; font-weight: 600 }
  .fields { display: flex; flex-wrap: wrap; align-items: end; gap: 8px; margin: 10px 0 8px }
  .fields label { display: grid; gap: 2px; max-width: 100%; font-size: 12px; font-weight: 600 }
  .fields :is(input, select) { width: 100%; font-size: 13px; font-weight: 400 }
  .fields .grow { flex: 1 1 140px }
  .fields .grow:has([name=scopes]) { flex: .5 1 90px }
  form p { overflow-wrap: anywhere }
  li { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 8px; margin-top: 8px; padding: 6px 6px 6px 12px;
    border: 1px solid var(--portico-border); border-radius: var(--corner) }
  li p { flex: 1 1 300px }

  @media (width < 800px) {
    table, tbody { display: block }
    thead { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%) }
    tbody tr { display: flex; flex-wrap: wrap; gap: 2px 10px; padding: 8px 12px;
      border-bottom: 1px solid var(--portico-border) }
    tbody tr:has(+ .why) { padding-bottom: 4px; border: 0 }
    tbody .why { padding-top: 0 }
    tbody tr > :is(th, td):nth-child(n) { width: auto; min-width: 0; padding: 0; border: 0; overflow-wrap: anywhere }
    tbody .wide, .instances tbody th { flex-basis: 100% }
    td:empty { display: none }
    .whole, .tag { white-space: normal }
    [data-label]::before { content: attr(data-label) ' '; color: var(--portico-text-muted) }
  }
`;
