import { copyForm } from '../../support/copy-form.ts';
import { CALL_HEADERS, headerRecord } from '../operators/headers.ts';
import type { FetchRequestInit } from '../types.ts';

/** Text and blobs cannot change, and a stream can be read only once, so those need no copy. */
function copyOf(body: BodyInit): BodyInit {
  if (body instanceof URLSearchParams) return new URLSearchParams(body);
  if (body instanceof ArrayBuffer) return body.slice(0);
  if (ArrayBuffer.isView(body)) return new Uint8Array(body.buffer, body.byteOffset, body.byteLength).slice();
  return body instanceof FormData ? copyForm(body) : body;
}

/** A call's options as they are now. It is sent later, and the caller may change or reuse its objects meanwhile. */
function snapshot<T>(init?: FetchRequestInit<T> | null): FetchRequestInit<T> {
  const copy = { ...init };
  if (copy.body) copy.body = copyOf(copy.body);
  if (Array.isArray(copy.scopes)) copy.scopes = [...copy.scopes];
  if (copy.headers) CALL_HEADERS.set(copy, Object.keys((copy.headers = headerRecord(copy.headers))));
  return copy;
}

/** Turns a method's own options into plain ones. */
export type Prepare<T> = (init?: FetchRequestInit<T>) => FetchRequestInit<T>;

/** Takes a call's options now, and gives them when asked. A fault in them is thrown only then, to fail the call. */
export function take<T>(
  init?: FetchRequestInit<T> | null,
  prepare: Prepare<T> = (plain = {}) => plain,
): () => FetchRequestInit<T> {
  try {
    const taken = prepare(snapshot(init));
    return () => taken;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
