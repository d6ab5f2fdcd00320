import type { FrameworkEvent, FrameworkEventInit } from 'portico-runtime/event';

export const STATUSES = { open: 'Open', 'in-progress': 'In progress', done: 'Done' } as const;
export const PRIORITIES = { low: 'Low', normal: 'Normal', high: 'High' } as const;

export interface WorkOrder {
  id: string;
  title: string;
  status: keyof typeof STATUSES;
  priority: keyof typeof PRIORITIES;
  crew: string;
  /** A calendar date, such as 2030-01-31. */
  due: string;
  awaitingPermit: boolean;
  notes: string;
  attachment?: { name: string; size: number };
}

/** Some of the orders that pass a filter. `total` counts them all. */
export interface OrdersPage {
  orders: WorkOrder[];
  page: number;
  pages: number;
  total: number;
}

export type Changes = Partial<Pick<WorkOrder, 'title' | 'status' | 'priority' | 'notes'>>;

declare module 'portico-runtime/event' {
  interface FrameworkEventMap {
    /** Before a change is sent. Cancel it to keep the order as it is. */
    onWorkOrderSave: FrameworkEvent<FrameworkEventInit<{ order: WorkOrder; changes: Changes }>>;
    onWorkOrderSaved: FrameworkEvent<FrameworkEventInit<{ order: WorkOrder }>>;
  }
}
