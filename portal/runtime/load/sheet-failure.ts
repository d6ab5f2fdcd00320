import { probeScript } from '../../../modules/support/script-download.ts';
import type { SheetAddress } from './app-style-sources.ts';

/** Asks the server why a sheet did not arrive. */
export async function sheetFailure({ url, credentials }: SheetAddress): Promise<Error> {
  // The probe expects a script, so it finds fault with a good stylesheet too.
  const { problem, response } = (await probeScript(url, credentials)) ?? {};
  const isThere = response?.ok && response.headers.get('content-type')?.includes('css');
  const explanation = isThere
    ? "was refused. Check the page's Content Security Policy, and deploy it together with the app's entry."
    : `${problem?.replace('not JavaScript', 'not CSS') ?? 'is not CSS'}. Check its address, and that its server allows this origin (CORS).`;
  // These two fields tell an outlet whether to try again by itself.
  return Object.assign(new Error(`the stylesheet ${url} ${explanation}`), {
    response,
    transient: !response || (response.ok && !isThere) ? true : undefined,
  });
}
