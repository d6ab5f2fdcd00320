import * as v from 'valibot';
import type { Portfolio } from '../data/portfolio.ts';
import { PRIORITIES, STATUSES, type WorkOrder, type WorkOrderStore } from '../data/work-orders.ts';
import { readBody, readBytes } from '../http/json.ts';
import { ApiError, type Call, type Service } from '../http/route.ts';
import { find } from './find.ts';

const PAGE_SIZE = 5;
const MAX_ATTACHMENT_BYTES = 50_000_000;

const text = (limit: number): v.GenericSchema<string> =>
  v.pipe(v.string('should be text'), v.maxLength(limit, `should have at most ${limit} characters`));

const EDITABLE = {
  title: v.optional(v.pipe(text(120), v.trim(), v.nonEmpty('should not be empty'))),
  status: v.optional(v.picklist(STATUSES, `should be one of: ${STATUSES.join(', ')}`)),
  priority: v.optional(v.picklist(PRIORITIES, `should be one of: ${PRIORITIES.join(', ')}`)),
  notes: v.optional(text(2000)),
};

interface Page {
  orders: WorkOrder[];
  page: number;
  pages: number;
  total: number;
}

const rankOf = ({ priority }: WorkOrder): number => PRIORITIES.indexOf(priority);

/** A page past the last gives the last, since orders may have left the filter after the caller counted them. */
function pageOf(all: WorkOrder[], query: URLSearchParams): Page {
  const asked = query.get('page') ?? '';
  if (!/^[1-9]\d*$/.test(asked))
    throw new ApiError(400, `"page" should be a whole number from 1, not "${asked}".`);
  const matching = all.filter((order) =>
    (['id', 'status', 'priority'] as const).every(
      (field) => !query.get(field) || query.get(field) === order[field],
    ),
  );
  if (query.get('sort') === 'priority') matching.sort((a, b) => rankOf(b) - rankOf(a));
  const pages = Math.max(Math.ceil(matching.length / PAGE_SIZE), 1);
  const page = Math.min(Number(asked), pages);
  return {
    orders: matching.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE),
    page,
    pages,
    total: matching.length,
  };
}

export function workOrderService(portfolio: Portfolio, store: WorkOrderStore): Service {
  const files = new Map<WorkOrder, Buffer>();
  const ordersOf = ({ params }: Call): WorkOrder[] => store.of(find(portfolio, params.facility, 'facility'));
  const list = (call: Call): WorkOrder[] | Page =>
    call.query.has('page') ? pageOf(ordersOf(call), call.query) : ordersOf(call);

  function orderOf(call: Call): WorkOrder {
    const order = ordersOf(call).find(({ id }) => id === call.params.id);
    if (order) return order;
    throw new ApiError(404, `This facility has no work order "${call.params.id}". Check its list.`);
  }

  async function update(call: Call): Promise<WorkOrder> {
    const order = orderOf(call);
    const changes = await readBody(call.request, EDITABLE);
    if (order.awaitingPermit && (changes.status ?? 'open') !== 'open') {
      throw new ApiError(
        409,
        'The order is waiting for its work permit. Leave it open until that is issued.',
      );
    }
    return Object.assign(order, changes);
  }

  async function attach(call: Call): Promise<WorkOrder> {
    const order = orderOf(call);
    const name = call.query.get('name');
    if (!name) throw new ApiError(400, 'The attachment needs a name. Add "?name=" to the address.');
    const bytes = await readBytes(call.request, MAX_ATTACHMENT_BYTES);
    files.set(order, bytes);
    return Object.assign(order, { attachment: { name, size: bytes.length } });
  }

  function sendAttachment(call: Call): void {
    const bytes = files.get(orderOf(call));
    if (!bytes) throw new ApiError(404, `${call.params.id} has no attachment.`);
    call.response.writeHead(200, {
      'Content-Type': 'application/octet-stream',
      'Content-Length': bytes.length,
    });
    call.response.end(bytes);
  }

  return {
    key: 'work-orders',
    name: 'Work orders (fictional)',
    routes: [
      { method: 'GET', path: '/facilities/:facility/orders', answer: list },
      { method: 'PATCH', path: '/facilities/:facility/orders/:id', role: 'planner', answer: update },
      { method: 'PUT', path: '/facilities/:facility/orders/:id/attachment', role: 'planner', answer: attach },
      { method: 'GET', path: '/facilities/:facility/orders/:id/attachment', answer: sendAttachment },
    ],
  };
}
