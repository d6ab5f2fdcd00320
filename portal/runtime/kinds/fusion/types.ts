// The parts of a bundle's own Fusion modules that the host uses, written out so that neither needs the other.
import type { Observable } from 'rxjs';
import type { ContextItem, Current } from '../../../../modules/context/types.ts';

export interface BundleEvent<TDetail = unknown> {
  readonly type: string;
  readonly detail: TDetail;
  readonly source?: unknown;
  readonly canceled: boolean;
  preventDefault(): void;
}

export interface BundleContext {
  readonly currentContext: Current;
  /** Takes an item without asking anyone. */
  readonly contextClient: { setCurrentContext(item: ContextItem | null): void };
  setCurrentContext(item: Current): unknown;
  validateContext(item: ContextItem): boolean;
  resolveContextAsync(item: ContextItem): Promise<ContextItem>;
  queryContext(search: string): Observable<ContextItem[]>;
}

export interface BundleModules {
  readonly event: { dispatchEvent(type: string, init: object): Promise<BundleEvent> };
  readonly context?: BundleContext;
  dispose(): Promise<void>;
}
