import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { collect, combine } from 'event-combiner';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';

const text = combine<(data: Buffer, isBinary: boolean) => void>()
  .capture(1)
  .call((listener, c) => listener(c[0], false))
  .into(String);

const closed = combine<(code: number, reason: Buffer) => void>()
  .captureAll()
  .into((code, reason) => ({ code, reason: String(reason) }));

async function startShoutingServer() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(async () => {
    for (const socket of server.clients) socket.terminate();
    await new Promise((resolve) => server.close(resolve));
  });
  server.on('connection', (socket) => {
    socket.send('welcome');
    socket.send(Buffer.from([1, 2, 3]));
    socket.on('message', (data) =>
      String(data) === 'bye' ? socket.close(1000, 'done') : socket.send(String(data).toUpperCase()),
    );
  });
  await once(server, 'listening');
  return `ws://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

test('a client gets the text messages, and then the close', async () => {
  const client = new WebSocket(await startShoutingServer());
  using messages = collect(text, { timeout: 30_000 }).listenTo(client, 'message', { rejectOn: 'error' });
  using closes = collect(closed, { timeout: 30_000 }).listenTo(client, 'close');

  expect(await messages.next()).toBe('welcome');
  client.send('hello');
  expect(await messages.next()).toBe('HELLO');
  client.send('bye');
  expect(await closes.next()).toEqual({ code: 1000, reason: 'done' });
  messages.assertDrained();
});
