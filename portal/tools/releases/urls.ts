import { unescape } from 'node:querystring';

/** A build's URLs are resolved as a portal would, against a host that cannot exist. */
export const FOLDER = 'https://build.invalid/builds/app/version/digest/';

/** Whether a URL means the same in whichever folder it is written. */
export const isElsewhere = (url: string): boolean => url.startsWith('/') || URL.canParse(url);

/** The path that a relative URL names. As for a server, a stray "%" stands for itself. */
export const pathOf = (url: string): string => unescape(url.replace(/[?#].*/s, ''));

export const urlOf = (path: string): string => path.split('/').map(encodeURIComponent).join('/');
