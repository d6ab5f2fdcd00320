import { check } from '../check.ts';
import { bothSides } from './support/library.ts';
import { timeWarm } from './support/timing.ts';

export const { portico, fusion } = bothSides(async ({ ModulesConfigurator, eventModule }) => {
  const parent = await new ModulesConfigurator([eventModule]).initialize();
  const child = await new ModulesConfigurator([eventModule]).initialize(parent);
  const heard = { parent: 0, child: 0 };
  parent.event.addEventListener('onPing', () => heard.parent++);
  child.event.addEventListener('onPing', () => heard.child++);

  const sample = await timeWarm(200_000, (detail) =>
    child.event.dispatchEvent('onPing', { detail, canBubble: true }),
  );
  check('Events at the child', heard.child, sample.runs);
  check('Events at the parent', heard.parent, sample.runs);
  return sample;
});
