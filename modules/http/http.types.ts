import { from, map, type Observable } from 'rxjs';
import { ModulesConfigurator } from '../core/index.ts';
import {
  type BlobResult,
  configureHttpClient,
  HttpClient,
  httpModule,
  type ServerSentEvent,
} from './index.ts';
import { capitalizeRequestMethodOperator, requestValidationOperator, sseMap } from './operators/index.ts';
import { createSseSelector, jsonSelector, type ResponseSelector } from './selectors/index.ts';

/** `is<A>()(value)` compiles only if the value's type is exactly `A`. */
declare function is<TExpected>(): <TActual>(
  value: TActual,
  ...mismatch: [TActual, TExpected] extends [TExpected, TActual] ? [] : [never]
) => void;

interface User {
  name: string;
}

class UserClient extends HttpClient {
  me(): Promise<User> {
    return this.json('/me');
  }
}

const configurator = new ModulesConfigurator([httpModule]);
configurator.addConfig(
  configureHttpClient('users', { ctor: UserClient, onCreate: (created) => is<UserClient>()(created) }),
);
const { http } = await configurator.initialize();
const client = http.createClient('users');

// A function that asks for the class takes what the provider makes.
is<HttpClient>()(client);
is<Promise<User>>()(http.createCustomClient<UserClient>('users').me());
is<UserClient>()(http.createClient({ ctor: UserClient }));

is<Promise<Response>>()(client.fetch('/'));
is<Promise<unknown>>()(client.json('/', { method: 'PATCH', body: { name: 'a' } }));
is<Observable<User>>()(client.json$<User>('/'));
is<Promise<BlobResult>>()(client.blob('/'));
is<Promise<User[]>>()(client.execute<User[]>('json', '/'));
is<Observable<Response>>()(client.execute('fetch$', '/'));

// A selector's result decides the call's.
const userSelector: ResponseSelector<User> = (response) => jsonSelector<User>(response);
is<Promise<User>>()(client.fetch('/', { selector: userSelector }));
is<Promise<boolean>>()(client.fetch('/', { selector: (response) => response.ok }));
is<Promise<string[]>>()(client.fetch('/', { selector: async (response) => [await response.text()] }));
is<Observable<number>>()(
  client.fetch$('/', { selector: (response) => from(response.text()).pipe(map(Number)) }),
);

is<Observable<ServerSentEvent<User>>>()(client.sse$<User>('/', undefined, { reconnect: true }));
is<Observable<ServerSentEvent<number>>>()(client.sse$('/', undefined, { dataParser: Number }));
is<Observable<ServerSentEvent<User>>>()(client.fetch$('/', { selector: createSseSelector<User>() }));
is<Observable<ServerSentEvent<User>>>()(client.fetch$('/').pipe(sseMap<User>()));

client.requestHandler
  .add('method', capitalizeRequestMethodOperator())
  .set('strict', requestValidationOperator({ parse: true, strict: true }))
  .add('log', (request) => is<string>()(request.uri))
  .setHeader('X-App', 'users');

// @ts-expect-error Only a JSON call takes an object as its body.
void client.fetch('/', { body: { name: 'a' } });
// @ts-expect-error A response handler cannot turn a response into something else.
client.responseHandler.add('status', (response) => response.status);
