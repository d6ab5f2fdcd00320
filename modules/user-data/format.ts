import { isRecord } from '../support/is-record.ts';
import { messageOf } from '../support/message-of.ts';
import { UserDataError } from './errors.ts';

/** Of every record, in the browser and in a service. */
export const FORMAT_VERSION = 1;

export type Fields = Record<string, unknown>;

export function isNewer(record: unknown): boolean {
  return isRecord(record) && typeof record.version === 'number' && record.version > FORMAT_VERSION;
}

export function refuseNewer(record: unknown): void {
  if (!isNewer(record)) return;
  throw new UserDataError(
    'newer',
    'A newer version of this portal or app stored it, so it was left as it is. Reload the page.',
  );
}

/** A value as it will come back from storage. `what` names it in the error for one that cannot be stored. */
export function asStored<T>(value: T, what: string): T {
  try {
    return value === undefined ? value : JSON.parse(JSON.stringify(value));
  } catch (cause) {
    throw new TypeError(`${what} cannot be stored: ${messageOf(cause)}. Use only what JSON can hold.`, {
      cause,
    });
  }
}

/** A key may be any text, such as "constructor". */
export const ownValue = (values: Readonly<Fields>, key: string): unknown =>
  Object.hasOwn(values, key) ? values[key] : undefined;

export const isSameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
