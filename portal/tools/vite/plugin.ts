import type { Plugin, UserConfig } from 'vite';
import { buildPlugin, type BuildPluginOptions } from './build-plugin.ts';
import { type DevPluginOptions, devPlugin } from './dev-plugin.ts';

export interface PorticoOptions extends BuildPluginOptions, DevPluginOptions {}

/** The `portico` command adds the plugin too. Where the project's config has it, that one is used. */
function once(plugin: Plugin, command: 'build' | 'serve'): Plugin {
  const isFirst = ({ plugins = [] }: UserConfig): boolean =>
    ((plugins as unknown[]).flat(Infinity) as (Plugin | undefined)[]).find(
      (other) => other?.name === plugin.name,
    ) === plugin;
  plugin.apply = (config, env) => env.command === command && !env.isPreview && isFirst(config);
  return plugin;
}

/** Makes a Vite project an app: `vite build` writes its bundle and manifest, `vite` runs it in a portal. */
export function portico(options: PorticoOptions = {}): Plugin[] {
  return [once(buildPlugin(options), 'build'), once(devPlugin(options), 'serve')];
}
