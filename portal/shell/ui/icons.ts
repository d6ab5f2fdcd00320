import { html, type TemplateResult } from 'lit';

const RING = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z';

const PATHS = {
  logo: 'M4 9.5 12 4.5l8 5zM7 13v3.5M12 13v3.5M17 13v3.5M4 19.5h16',
  search: 'M11 4.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM20 20l-4.3-4.3',
  down: 'm7 10 5 5 5-5',
  next: 'm10 7 5 5-5 5',
  back: 'm14 7-5 5 5 5',
  check: 'm5 12.5 4.5 4.5L19 7.5',
  close: 'M7 7l10 10M17 7 7 17',
  star: 'm12 4 2.5 5.2 5.6.8-4.1 4 1 5.6-5-2.7-5 2.7 1-5.6-4.1-4 5.6-.8z',
  bookmark: 'M6.5 4h11v16L12 16l-5.5 4z',
  apps: 'M5 5h5v5H5zM14 5h5v5h-5zM5 14h5v5H5zM14 14h5v5h-5z',
  context: 'm12 4 8.5 4.5L12 13 3.5 8.5zM3.5 14.5 12 19l8.5-4.5',
  person: 'M12 4.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7zM5 20c.5-3.3 3-5 7-5s6.5 1.7 7 5',
  leave: 'M10 4H5v16h5M10 12h10M16 8l4 4-4 4',
  tree: 'M4 4h7v4H4zM7 8v10h6M7 12h6M13 10h7v4h-7zM13 16h7v4h-7z',
  lock: 'M5.5 11h13v9h-13zM8.5 11V8a3.5 3.5 0 0 1 7 0v3',
  compass: `${RING}M15.5 8.5l-2 5-5 2 2-5z`,
  offline:
    'M4 4l16 16M3 9.5a14 14 0 0 1 3.5-2.4M11 6a14 14 0 0 1 10 3.5M6.5 13.5a9 9 0 0 1 4-2.2M9.5 16.5a4 4 0 0 1 5 0M12 19.5h.01',
  info: `${RING}M12 11v5M12 8h.01`,
  success: `${RING}M8.5 12.3l2.4 2.4 4.6-5`,
  warning: 'M12 4 3 19.5h18zM12 10v4M12 16.8h.01',
  error: `${RING}M12 7.5V13M12 16.2h.01`,
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): TemplateResult {
  return html`<svg viewBox="0 0 24 24" aria-hidden="true"><path d=${PATHS[name]}></path></svg>`;
}
