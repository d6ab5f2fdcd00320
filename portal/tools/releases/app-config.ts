import { readFileSync, statSync } from 'node:fs';
import { type AppManifest, appConfigSchema, parseManifest } from '../../../modules/app/manifest.ts';
import { DocumentError, parseJsonDocument } from '../../../modules/documents/json-document.ts';
import { validate } from '../../../modules/documents/validate.ts';

export type ChannelConfig = AppManifest['config'];

const KEYS = ['environment', 'endpoints'];

/** Reads the file that `--config` names: what a manifest has in its `config`. */
export function readAppConfig(file: string, warn: (message: string) => void): ChannelConfig {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new DocumentError(file, 'is not a file. Check the path after --config.');
  }
  const origin = { source: file, baseUrl: 'https://store.invalid/' };
  const onWarning = ({ message }: Error): void => warn(message);
  const content = parseJsonDocument(readFileSync(file), file);
  const config = validate<NonNullable<ChannelConfig>>(appConfigSchema, content, { ...origin, onWarning });
  // Taking the wrong file for an empty config would leave the app with no settings.
  const keys = Object.keys(config);
  if (keys.length > 0 && !keys.some((key) => KEYS.includes(key))) {
    throw new DocumentError(
      file,
      `should have "environment" or "endpoints", but has "${keys[0]}". Put the app's settings in "environment".`,
    );
  }
  // A portal would leave the app out over an endpoint that is no http or https URL.
  const standIn = { appKey: 'app', displayName: 'App', build: { version: '1', entryPoint: 'app.js' } };
  parseManifest({ ...standIn, config }, origin);
  return config;
}
