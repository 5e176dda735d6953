import { spawn } from 'node:child_process';
import * as http from 'node:http';
import * as net from 'node:net';
import { parse } from 'csv-parse';
import { collect, first } from 'event-combiner';
import OpenAI from 'openai';
import { expect, onTestFinished, test } from 'vitest';

async function portOf(server: net.Server) {
  onTestFinished(() => void server.close());
  await collect.once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as net.AddressInfo).port;
}

async function socketPair() {
  const server = net.createServer({ allowHalfOpen: true });
  const client = net.connect({ port: await portOf(server), host: '127.0.0.1', allowHalfOpen: true });
  const [[peer]] = await Promise.all([collect.once(server, 'connection'), collect.once(client, 'connect')]);
  onTestFinished(() => [client, peer].forEach((socket) => socket.destroy()));
  return { client, peer };
}

test('a half-open socket can answer once its request has ended', async () => {
  const { client, peer } = await socketPair();
  using request = collect.from(peer, { into: String });
  using reply = collect.from(client, { into: String });

  client.end('ping');
  expect(await request.toArray()).toEqual(['ping']);

  peer.end('pong');
  expect(await reply.toArray()).toEqual(['pong']);
});

test('data that reached the socket in time counts, though the thread was busy past the deadline', async () => {
  const { client, peer } = await socketPair();
  using chunks = collect.from(peer, { into: String });
  const sendAndWork = (text: string) => {
    client.write(text);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60);
  };

  const chunk = chunks.next({ timeout: 20 });
  sendAndWork('in time');
  expect(await chunk).toBe('in time');

  const quiet = chunks.quietFor(20);
  sendAndWork('noise');
  await expect(quiet).rejects.toThrow('noise');
});

test('an HTTP response that breaks off gives its chunks, and then its error', async () => {
  const server = http.createServer((_, response) => response.write('first', () => response.destroy()));
  const response = await collect.once(http.get(`http://127.0.0.1:${await portOf(server)}`), 'response', {
    into: first,
  });
  using body = collect.from(response, { into: String });

  expect(await body.next()).toBe('first');
  await expect(body.next()).rejects.toMatchObject({ code: 'ECONNRESET' });
});

test('a response that never ends is closed by the end of the block', async () => {
  const server = http.createServer((_, response) => response.write('tick'));
  const requested = collect.once(server, 'request');
  const { body } = await fetch(`http://127.0.0.1:${await portOf(server)}`);
  const closed = collect.once((await requested)[1], 'close');
  {
    using chunks = collect.from(body!, { into: (bytes) => new TextDecoder().decode(bytes) });
    expect(await chunks.next()).toBe('tick');
  }
  expect(await closed).toEqual([]);
});

test("a child's output is whole when it has closed", async () => {
  const child = spawn(process.execPath, ['-e', 'process.stdout.write("x".repeat(300000)); process.exitCode = 3']);
  using output = collect.from(child.stdout);

  expect(await collect.once(child, 'close', { timeout: 30_000 })).toEqual([3, null]);
  expect(Buffer.concat(await output.toArray())).toHaveLength(300_000);
});

test('a CSV parser gives the rows before the bad one', async () => {
  const parser = parse();
  using rows = collect.from(parser);
  parser.end('a,b\n1,2\n3,4,5\n6,7\n');

  expect(await rows.take(2)).toEqual([
    ['a', 'b'],
    ['1', '2'],
  ]);
  await expect(rows.next()).rejects.toThrow('Invalid Record Length');
});

test("an LLM's streamed reply cannot have more than the test took", async () => {
  const server = http.createServer((_, response) => {
    const events = ['Hel', 'lo', '!'].map((content) => JSON.stringify({ choices: [{ index: 0, delta: { content } }] }));
    response.setHeader('content-type', 'text/event-stream');
    response.end([...events, '[DONE]'].map((data) => `data: ${data}\n\n`).join(''));
  });
  const client = new OpenAI({ baseURL: `http://127.0.0.1:${await portOf(server)}`, apiKey: 'unused' });
  const reply = await client.chat.completions.create({ model: 'any', messages: [], stream: true });
  using words = collect.from(reply, { into: (chunk) => chunk.choices[0]?.delta.content });

  expect(await words.take(2)).toEqual(['Hel', 'lo']);
  expect(() => words.assertDrained()).toThrow("'!'");
  expect(await words.toArray()).toEqual(['!']);
});
