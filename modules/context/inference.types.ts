import { map, type Observable, of } from 'rxjs';
import { ModulesConfigurator } from '../core/index.ts';
import type { IEventModuleProvider } from '../event/index.ts';
import contextModule, { type ContextItem, type ContextStatus, enableContext } from './index.ts';

declare const item: ContextItem;
declare const event: IEventModuleProvider;

const configurator = new ModulesConfigurator([contextModule]);

enableContext(configurator, async (builder) => {
  const client = (await builder.requireInstance('http')).createClient('contexts');
  builder.setContextClient({
    get: ({ id }) => client.json$<ContextItem>(`/${id}`),
    query: ({ search }, signal) => client.json(`/?q=${search}`, { signal }),
    resolve: (context, filter) => client.json$(`/${context.id}`, { body: JSON.stringify(filter) }),
  });
  builder.setContextClient<{ text: string }>({
    get: () => undefined,
    query: ({ text }) => of([{ ...item, title: text }]),
  });
  builder.setContextParameterFn(({ search, type }) => ({ search, filter: { type, externalId: '4711' } }));
  builder.setValidateContext((context) => context.title?.match(/a/));
  builder.setResolveContext(function (context) {
    return this.relatedContexts({ item: context }).pipe(
      map((related) => related.find((other) => this.validateContext(other))),
    );
  });
  builder.setResolveInitialContext(({ ref }) => ref?.context?.currentContext);
  // @ts-expect-error Types come as a list.
  builder.setContextType('project');
  // @ts-expect-error A search gives a list.
  builder.setContextClient({ get: () => item, query: () => item });
});

const { context } = await configurator.initialize();

context.status$ satisfies Observable<ContextStatus>;
context.setCurrentContext(item) satisfies Observable<ContextItem>;
(await context.setCurrentContextAsync(item, { validate: true })) satisfies ContextItem;
(await context.setCurrentContextAsync(null)) satisfies null;
// @ts-expect-error There may be no context.
context.currentContext satisfies ContextItem;
// @ts-expect-error An id goes to setCurrentContextById.
context.setCurrentContext('p1');

event.addEventListener('onCurrentContextChanged', ({ detail, source }) => {
  detail.next satisfies ContextItem | null;
  source.status satisfies ContextStatus;
  // @ts-expect-error Only the event before a change has `context`.
  return detail.context;
});
event.addEventListener('onSetContextResolved', ({ detail }) => detail.resolved satisfies ContextItem);
