import { HttpJsonResponseError } from '../errors.ts';
import { answered, networkFailure } from '../failures.ts';

const EXCERPT_LENGTH = 200;

/** The body as JSON, or `undefined` if there is none. Throws for a bad status, and for anything but JSON. */
export async function jsonSelector<TResult = unknown>(response: Response): Promise<TResult> {
  const text = await response.text().catch(networkFailure(response.url));
  let data: unknown;
  let cause: unknown;
  try {
    if (text) data = JSON.parse(text);
  } catch (error) {
    data = text;
    cause = error;
  }
  if (response.ok && !cause) return data as TResult;

  const hint = response.ok ? ' but not with JSON. Check the address, and whether it needs a sign-in' : '';
  const excerpt = text.slice(0, EXCERPT_LENGTH).replace(/\s+/g, ' ');
  throw new HttpJsonResponseError(
    `${answered(response)}${hint}. It sent: ${excerpt || 'nothing'}`,
    response,
    {
      data,
      cause,
    },
  );
}
