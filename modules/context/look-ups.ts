// All the code that only a look-up needs. The script tag downloads it on demand, through look-ups.lazy.ts.
import type { ContextConfig } from './configurator.ts';
import { createDefaultClient, type Neighbours } from './default-client.ts';
import { ContextSource, type Source } from './source.ts';

export { findItem } from './resolve.ts';

/** Where an instance that does not share its parent's source looks items up. */
export function createSource(
  config: ContextConfig,
  neighbours: Neighbours,
  accountLeft?: AbortSignal,
): Source {
  return new ContextSource(
    config.client ?? createDefaultClient(config, neighbours),
    config.expire,
    accountLeft,
  );
}

/** Says that an instance is sure to look items up. Only the stand-in for this file has anything to do. */
export function prepareSource(): void {}
