import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { collect } from 'event-combiner';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { expect, onTestFinished, test } from 'vitest';

test('the server acknowledges what the client sends', async () => {
  const http = createServer().listen(0, '127.0.0.1');
  const server = new Server(http);
  server.on('connection', (socket) => socket.on('divide', (a, b, ack) => ack(a / b, a % b)));
  await collect.on(http, 'listening', { rejectOn: 'error' }).next();
  const client = io(`http://127.0.0.1:${(http.address() as AddressInfo).port}`, { transports: ['websocket'] });
  onTestFinished(() => (client.close(), server.close()));
  const acks = collect.fn({ timeout: 30_000 });

  client.emit('divide', 8, 4, acks.target);

  expect(await acks.next()).toEqual([2, 0]);
});
