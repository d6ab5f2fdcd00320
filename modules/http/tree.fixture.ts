import type { Observable } from 'rxjs';
import { ModulesConfigurator } from '../core/configurator.ts';
import type { AnyModule, ModulesInstance, ModulesRef } from '../core/types.ts';
import type { TokenSource } from './client/host.ts';
import { enableHttp, type HttpBuilder } from './index.ts';

type TokenRequest = Parameters<TokenSource['acquireAccessToken']>[0];

/** An auth module that records what it is asked. By default its tokens are `secret-1`, `secret-2`, … */
export function fakeAuth(
  token: (count: number, request: TokenRequest) => unknown = (count) => `secret-${count}`,
): AnyModule & { asked: TokenRequest[] } {
  const asked: TokenRequest[] = [];
  return {
    name: 'auth',
    asked,
    initialize: () => ({
      acquireAccessToken: async (request: TokenRequest) => token(asked.push(request), request),
    }),
  };
}

export function start(
  configure?: (http: HttpBuilder) => unknown,
  { auth, parent }: { auth?: AnyModule; parent?: ModulesRef } = {},
): Promise<ModulesInstance> {
  const configurator = new ModulesConfigurator<AnyModule[]>(auth ? [auth] : []);
  enableHttp(configurator, configure);
  return configurator.initialize(parent);
}

/** What a promise rejects with. */
export function failure(promise: Promise<unknown>): Promise<Error> {
  return promise.then(
    () => Promise.reject(new Error('Expected a rejection.')),
    (error: Error) => error,
  );
}

/** Subscribes, and records what comes. `ended` gives the error, or `'complete'`. */
export function watch<T>(source: Observable<T>): { values: T[]; ended: Promise<unknown>; stop(): void } {
  const values: T[] = [];
  let settle: (outcome: unknown) => void;
  const ended = new Promise((resolve) => (settle = resolve));
  const subscription = source.subscribe({
    next: (value) => values.push(value),
    error: (error) => settle(error),
    complete: () => settle('complete'),
  });
  return { values, ended, stop: () => subscription.unsubscribe() };
}
