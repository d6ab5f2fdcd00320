import assert from 'node:assert/strict';
import { it } from 'node:test';
import { ModulesConfigurator } from './configurator.ts';

const fail = () => Promise.reject(new Error('Away'));

function start(...descriptors) {
  const configurator = new ModulesConfigurator();
  const reports = [];
  configurator.event$.subscribe(({ level, message }) => level === 'error' && reports.push(message));
  configurator.configure(...descriptors);
  return { reports, started: configurator.initialize() };
}

for (const phase of ['configure', 'initialize']) {
  it(`starts without an optional module that fails to ${phase}, and runs none of its later hooks`, async () => {
    const late = () => assert.fail('A hook of the absent module has run');
    const people = { name: 'people', initialize: late, postInitialize: late, dispose: late, [phase]: fail };
    const { reports, started } = start(
      { module: people, optional: true, afterInit: late },
      { module: { name: 'clock', initialize: () => 'clock' } },
    );
    const modules = await started;
    await modules.dispose();
    assert.deepEqual({ ...modules }, { clock: 'clock' });
    assert.deepEqual(reports, [`Module "people" failed to ${phase}: Away`]);
  });

  const people = { module: { name: 'people', initialize: () => ({}), [phase]: fail }, optional: true };
  const teams = { name: 'teams', initialize: ({ requireInstance }) => requireInstance('people') };

  it(`fails a module that requires one which failed to ${phase}, by that module's own rule`, async () => {
    await assert.rejects(start(people, { module: teams }).started, {
      message: `Module "teams" failed to initialize: Module "people" failed to ${phase}: Away`,
    });
    assert.deepEqual({ ...(await start(people, { module: teams, optional: true }).started) }, {});
  });

  it(`lets a module do without one that failed to ${phase}`, async () => {
    const initialize = ({ requireInstance, hasModule }) =>
      requireInstance('people').catch(() => hasModule('people'));
    assert.equal((await start(people, { module: { name: 'teams', initialize } }).started).teams, false);
  });
}
