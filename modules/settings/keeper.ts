import { isRecord } from '../support/is-record.ts';
import { UserDataError } from '../user-data/errors.ts';
import { type Fields, FORMAT_VERSION, refuseNewer } from '../user-data/format.ts';
import { keeperFinder, type KeepingService } from '../user-data/service.ts';
import type { StoreScope } from '../user-data/tenure-data.ts';
import { type ValueKeeper, ValueStore, valuesInBrowser } from '../user-data/value-store.ts';

function valuesInService(service: KeepingService, owner: string): ValueKeeper {
  const path = `apps/${owner}/settings`;
  /** Whether the latest answer was one that this release can read. Unset before the first. */
  let understood: boolean | undefined;
  async function read(): Promise<Fields> {
    const record = await service.json(path);
    understood = false;
    refuseNewer(record);
    if (!isRecord(record) || !isRecord(record.values)) {
      const message = `The "settings" service should answer ${path} with { "version": 1, "values": { … } }.`;
      throw new UserDataError('service', message);
    }
    understood = true;
    return record.values;
  }
  return {
    remote: true,
    read,
    async write(key, value): Promise<void> {
      // The store reads before its first write, unless the page is closing.
      if (understood === false) await read();
      await service.json(path, { method: 'PATCH', body: { version: FORMAT_VERSION, key, value } });
    },
  };
}

/** An app's settings, in the discovered service `settings` or else in the browser. */
export function createSettingsStore(args: StoreScope, owner: string): ValueStore {
  const findKeeper = keeperFinder(args, (service) =>
    service ? valuesInService(service, owner) : valuesInBrowser(args, owner),
  );
  return new ValueStore(args, owner, findKeeper);
}
