import type { IncomingMessage, ServerResponse } from 'node:http';
import * as v from 'valibot';
import { ApiError } from './route.ts';

const MAX_BODY_BYTES = 64_000;

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { 'Content-Type': 'application/json; charset=utf-8' });
  response.end(JSON.stringify(body));
}

export async function readBytes(request: IncomingMessage, limit = MAX_BODY_BYTES): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  // Reads to the end even when over the limit: leaving early would close the socket before the answer.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= limit) chunks.push(chunk);
  }
  if (size > limit) throw new ApiError(413, `The body is over ${limit} bytes. Shorten it.`);
  return Buffer.concat(chunks);
}

/** The request's body: a JSON object with no field but those of `fields`. */
export async function readBody<TFields extends v.ObjectEntries>(
  request: IncomingMessage,
  fields: TFields,
): Promise<v.InferOutput<v.StrictObjectSchema<TFields, undefined>>> {
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? '')) {
    throw new ApiError(415, 'The body should be JSON. Send it with "Content-Type: application/json".');
  }
  const bytes = await readBytes(request);
  let body: unknown;
  try {
    body = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    throw new ApiError(400, `The body is not JSON in UTF-8: ${(error as Error).message}`);
  }
  const known = `Its fields are: ${Object.keys(fields).join(', ')}.`;
  if (typeof body !== 'object' || !body || Array.isArray(body)) {
    throw new ApiError(400, `The body should be an object. ${known}`);
  }
  const result = v.safeParse(v.strictObject(fields), body);
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = v.getDotPath(issue);
  if (issue.type !== 'strict_object') throw new ApiError(400, `"${field}" ${issue.message}.`);
  throw new ApiError(
    400,
    `The body ${issue.expected === 'never' ? 'cannot have' : 'needs'} "${field}". ${known}`,
  );
}
