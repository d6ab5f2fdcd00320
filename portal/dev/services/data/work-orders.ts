import type { Facility } from './portfolio.ts';
import { seeded } from './random.ts';

export const STATUSES = ['open', 'in-progress', 'done'] as const;
export const PRIORITIES = ['low', 'normal', 'high'] as const;

const DAY = 86_400_000;
const TASKS = [
  ['Mechanical', 'Replace seal on cooling pump'],
  ['Mechanical', 'Inspect 2" drain line'],
  ['Mechanical', 'Service overhead crane'],
  ['Instruments', 'Calibrate pressure transmitter'],
  ['Instruments', 'Check fire dampers'],
  ['Electrical', 'Test emergency lighting'],
  ['Electrical', 'Change transformer oil filter'],
  ['Electrical', 'Tighten busbar connections'],
  ['Electrical', 'Load-test backup generator'],
  ['Civil', 'Repair façade cladding'],
  ['Civil', 'Clean intake screens'],
  ['Civil', 'Renew operator’s walkway grating'],
] as const;

export interface WorkOrder {
  id: string;
  title: string;
  status: (typeof STATUSES)[number];
  priority: (typeof PRIORITIES)[number];
  crew: string;
  /** A calendar date, such as 2030-01-31. */
  due: string;
  awaitingPermit: boolean;
  notes: string;
  attachment?: { name: string; size: number };
}

/** Work orders are made when a facility is first asked for, and keep their edits until the server stops. */
export class WorkOrderStore {
  readonly #orders = new Map<Facility, WorkOrder[]>();

  of(facility: Facility): WorkOrder[] {
    const orders = this.#orders.get(facility) ?? createOrders(facility);
    this.#orders.set(facility, orders);
    return orders;
  }
}

function createOrders(facility: Facility): WorkOrder[] {
  const random = seeded(`orders ${facility.id}`);
  return random.sample(TASKS, random.between(6, 10)).map(([crew, title], index) => ({
    id: `WO-${facility.code.replace(/\D/g, '')}${index}`,
    title,
    // Every facility starts with an order that can be closed and one that cannot, to try both outcomes on.
    status: index < 2 ? 'open' : random.pick(STATUSES),
    awaitingPermit: index === 1,
    priority: random.pick([...PRIORITIES, 'normal']),
    crew,
    due: new Date(Date.now() + (index * 4 + random.between(1, 4)) * DAY).toISOString().slice(0, 10),
    notes: '',
  }));
}
