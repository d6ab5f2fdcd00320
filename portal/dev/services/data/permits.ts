import type { Facility } from './portfolio.ts';
import { seeded } from './random.ts';

export const STATUSES = { requested: 'Requested', issued: 'Issued', closed: 'Closed' };
export type Status = keyof typeof STATUSES;

const JOBS = [
  ['Hot work', 'Weld a bracket on the pipe rack'],
  ['Hot work', 'Grind the corroded handrail'],
  ['Confined space', 'Inspect the drain tank'],
  ['Confined space', 'Clear the cable duct'],
  ['Work at height', 'Replace the mast’s floodlight'],
  ['Work at height', 'Raise a scaffold at the north wall'],
  ['Isolation', 'Lock out the feed pump'],
  ['Isolation', 'Earth the spare busbar'],
  ['Excavation', 'Dig a trench for the new drain'],
] as const;
const AREAS = ['Yard', 'Roof', 'Basement', 'Switch room', 'Loading bay'];

export interface Permit {
  id: string;
  facility: Facility;
  kind: string;
  title: string;
  area: string;
  status: Status;
  precautions: string;
}

/** Permits are made when a facility is first asked for, and keep their edits until the server stops. */
export class PermitStore {
  readonly #permits = new Map<Facility, Permit[]>();

  of(facility: Facility): Permit[] {
    const permits = this.#permits.get(facility) ?? createPermits(facility);
    this.#permits.set(facility, permits);
    return permits;
  }
}

function createPermits(facility: Facility): Permit[] {
  const random = seeded(`permits ${facility.id}`);
  const statuses = Object.keys(STATUSES) as Status[];
  return random.sample(JOBS, random.between(5, 7)).map(([kind, title], index) => ({
    id: `PTW-${facility.id.slice(2)}-${index + 1}`,
    facility,
    kind,
    title,
    area: random.pick(AREAS),
    // Every facility starts with a permit of each status, to try the filter on.
    status: statuses[index] ?? random.pick(statuses),
    precautions: '',
  }));
}
