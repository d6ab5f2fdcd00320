// The sample portal's platform file. The shell, the script tag and `portico dev --portal` all run it.
import type { PortalConfigurator } from 'portico-runtime/portal';
import { rosterModule } from './roster.ts';

export function configure(configurator: PortalConfigurator): void {
  configurator.addConfig({ module: rosterModule });
}
