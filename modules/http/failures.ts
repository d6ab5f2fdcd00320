import { HttpNetworkError } from './errors.ts';

/** A rejection handler that names the URL, which the platform's "Failed to fetch" does not. */
export function networkFailure(url: string): (cause: unknown) => never {
  return (cause) => {
    if (!(cause instanceof TypeError)) throw cause;
    throw new HttpNetworkError(
      `The request to ${url} failed: ${cause.message}. Check the network, the server and its CORS headers.`,
      { cause },
    );
  };
}

/** How every message about a response begins. */
export function answered(response: Response): string {
  return `${response.url || 'The server'} answered with status ${response.status}`;
}
