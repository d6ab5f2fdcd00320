import { it } from 'node:test';
import { expect } from 'chai';
import { HttpClient } from '../../../modules/http/index.ts';
import { serve, stream, until } from '../../../modules/http/server.fixture.ts';
import { failure, watch } from '../../../modules/http/tree.fixture.ts';
import { watchStreams } from './crowding.ts';

it('a time-out names the six streams that have left no connection, while they are open', async (t) => {
  const { origin } = await serve(
    t,
    (response, { url }) => url === '/events' && stream(response, 'data: 1\n\n'),
  );
  watchStreams();
  const client = new HttpClient(origin);
  const streams = Array.from({ length: 6 }, () => watch(client.sse$('/events')));
  await until(() => streams.every(({ values }) => values.length));
  const timeOut = async () => (await failure(client.json('/', { timeout: 1 }))).message;
  expect(await timeOut())
    .to.include('all 6 connections')
    .and.include(`${origin} over HTTP/1.1`);
  streams[0].stop();
  expect(await timeOut()).to.include('Check the server.');
  client.abort();
});
