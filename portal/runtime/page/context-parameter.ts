/** The part of the page's query that is the portal's, and that apps' routers must leave in place. */
export const PARAMETER = 'context';

export function parameterIn(search: string): string | null {
  return new URLSearchParams(search).get(PARAMETER) || null;
}
