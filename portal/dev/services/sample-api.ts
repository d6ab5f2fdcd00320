import { createPortfolio } from './data/portfolio.ts';
import { WorkOrderStore } from './data/work-orders.ts';
import { type ApiOptions, createApi, type Middleware } from './http/api.ts';
import { activityService } from './routes/activity.ts';
import { bookmarkService } from './routes/bookmarks.ts';
import { contextService } from './routes/context.ts';
import { handoverService } from './routes/handover.ts';
import { projectService } from './routes/projects.ts';
import { rosterService } from './routes/roster.ts';
import { settingsService } from './routes/settings.ts';
import { workOrderService } from './routes/work-orders.ts';

export interface LocalServices {
  handle: Middleware;
  /** Ends the open event streams, which would keep a server from closing. */
  close(this: void): void;
}

/** Everything under `/api`, over data of its own. */
export function createSampleApi(options: ApiOptions): LocalServices {
  const portfolio = createPortfolio();
  const orders = new WorkOrderStore();
  const activity = activityService(portfolio);
  const services = [
    contextService(portfolio),
    projectService(portfolio, orders),
    workOrderService(portfolio, orders),
    activity,
    handoverService(portfolio),
    rosterService(),
    settingsService(),
    bookmarkService(),
  ];
  return { handle: createApi(services, options), close: () => activity.close() };
}
