import type { AddressInfo } from 'node:net';
import { collect, combine, disposeAll, type ListenerOf } from 'event-combiner';
import { afterEach, expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';

afterEach(disposeAll);

const options = { rejectOn: 'error', timeout: 30_000 } as const;

async function connectToShoutingServer() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => {
    for (const socket of server.clients) socket.terminate();
    server.close();
  });
  server.on('connection', (socket) =>
    socket.on('message', (data, isBinary) => {
      if (String(data) === 'bye') socket.close(1000);
      else socket.send(isBinary ? data : String(data).toUpperCase());
    }),
  );
  await collect.on(server, 'listening', options).next();
  return new WebSocket(`ws://127.0.0.1:${(server.address() as AddressInfo).port}`);
}

test('an exchange is one timeline', async () => {
  const client = await connectToShoutingServer();
  const socket = collect.on(client, ['open', 'message', 'close'], options);

  await socket.next('open');
  client.send('hello');
  const [data] = await socket.next('message');
  expect(String(data)).toBe('HELLO');
  client.send('bye');
  const [code] = await socket.next('close');
  expect(code).toBe(1000);
});

test('a chain chooses the text messages', async () => {
  const client = await connectToShoutingServer();
  const text = combine<ListenerOf<WebSocket, 'message'>>()
    .capture(1)
    .call((listener, c) => listener(c[0], false))
    .into(String);
  const texts = collect(text, { timeout: 30_000 }).listenTo(client, 'message');

  await collect.on(client, 'open', options).next();
  client.send(Buffer.from([1, 2, 3]));
  client.send('hello');

  expect(await texts.next()).toBe('HELLO');
});
