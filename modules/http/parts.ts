// Code that many portals never run. As with ../context/parts.ts, a site's build downloads it on demand.
import * as streamReader from './client/follow-events.ts';

export const loadStreamReader = async (): Promise<typeof streamReader> => streamReader;
