import { readFile } from 'node:fs/promises';
import { parseJsonDocument } from '../../../modules/documents/json-document.ts';
import { isRecord } from '../../../modules/support/is-record.ts';

export const CONFIG_PATH = '/portal.config.json';

/**
 * The config in `folder`, with feeds and manifests after its own that only a local server has. One that is faulty
 * stays as it is, for the portal to explain.
 */
export async function configWith(folder: string, localApps: unknown[]): Promise<Buffer | string> {
  const file = await readFile(folder + CONFIG_PATH);
  try {
    const config = parseJsonDocument(file, CONFIG_PATH);
    if (!isRecord(config) || !config.apps) return file;
    return JSON.stringify({ ...config, apps: [config.apps, localApps].flat() }, null, 2);
  } catch {
    return file;
  }
}
