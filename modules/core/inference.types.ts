import {
  BaseConfigBuilder,
  type ConfigBuilderCallback,
  type IModulesConfigurator,
  initializeModules,
  type Module,
  ModulesConfigurator,
} from './index.ts';
import { BaseModuleProvider } from './provider.ts';

interface ClockConfig {
  zone: string;
  format: { seconds: boolean };
}

class ClockBuilder extends BaseConfigBuilder<ClockConfig> {
  setZone(zone: string | ConfigBuilderCallback<string>): void {
    this._set('zone', zone);
    this._set('format.seconds', async () => true);
    // @ts-expect-error The value has the type that the path names.
    this._set('format.seconds', 'yes');
    // @ts-expect-error The path exists in the config.
    this._set('format.minutes', true);
  }
}

class Clock extends BaseModuleProvider<ClockConfig> {
  now = (): number => Date.now();
}

const clockModule: Module<'clock', Clock, ClockBuilder> = {
  name: 'clock',
  configure: () => new ClockBuilder(),
  async initialize({ config }) {
    const init = { config: {}, hasModule: () => false, requireInstance: () => Promise.reject(new Error()) };
    return new Clock({ version: '1.0.0', config: await config.createConfigAsync(init) });
  },
};

const alarmModule: Module<'alarm', { at: number }, undefined, [typeof clockModule]> = {
  name: 'alarm',
  initialize: async (args) => ({ at: args.ref?.clock?.now() ?? (await args.requireInstance('clock')).now() }),
};

const configurator = new ModulesConfigurator([clockModule, alarmModule]);
configurator.addConfig({ module: clockModule, configure: (builder) => builder.setZone('UTC') });
configurator.onConfigured(({ clock }) => clock satisfies ClockBuilder);

const modules = await configurator.initialize();
modules.clock satisfies Clock;
modules.alarm.at satisfies number;
// @ts-expect-error Only the given modules are there.
modules.calendar satisfies unknown;

(await new ModulesConfigurator().initialize<[typeof clockModule]>()).clock satisfies Clock;

(await initializeModules(configurator, modules)).clock satisfies Clock;

// Each of several descriptors gets its own module's builder.
configurator.configure(
  { module: clockModule, configure: (builder) => builder.setZone('UTC') },
  { module: alarmModule, afterInit: (alarm) => alarm.at satisfies number },
);

// A parent needs none of the modules that are known by name.
await new ModulesConfigurator([clockModule]).initialize(modules);

// oxlint-disable-next-line typescript/no-explicit-any -- how Fusion's own `enableX` functions are declared
configurator satisfies IModulesConfigurator<any, any>;
