import { once } from 'node:events';
import { createServer, type Server as HttpServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createClient, type SupabaseClient } from '@supabase/supabase-js';
import { collect, combine, first, tuple } from 'event-combiner';
import express, { type Response } from 'express';
import { MongoClient, type Db } from 'mongodb';
import OpenAI from 'openai';
import { Server } from 'socket.io';
import { io as connect } from 'socket.io-client';
import { describe, expect, expectTypeOf, onTestFinished, test } from 'vitest';

interface Problem {
  error: string;
}
interface Out {
  said(text: string): void;
  left(id: number): void;
}

const asked = combine<OpenAI>()
  .capture(1)
  .call((l, c) => l.chat.completions.create(c[0]))
  .into(first);
const replied = combine<Response<Problem>>()
  .capture(2)
  .call((l, c) => l.status(c[0]).json(c[1]))
  .into(tuple);
const said = combine<Server<object, Out>>()
  .capture(2)
  .call((l, c) => l.to(c[0]).emit('said', c[1]))
  .into(tuple);
const inserted = combine<Db>()
  .capture(1)
  .call((l, c) => l.collection('users').insertOne(c[0]))
  .into(first);

const ask = (openai: OpenAI) => openai.chat.completions.create({ model: 'small', messages: [] });

async function listen(server: HttpServer) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

describe.each([false, true])('with plain: %s', (plain) => {
  test('OpenAI', async () => {
    const bare = collect(asked, { plain });
    await ask(bare.target);
    expect(bare.single().model).toBe('small');

    const base = { chat: { completions: { create: async () => ({ choices: [{ message: { content: 'hi' } }] }) } } };
    const stubbed = collect(asked, { plain, base });
    expect((await ask(stubbed.target)).choices[0]?.message.content).toBe('hi');
    expect(stubbed.size).toBe(1);
  });

  test('Express', () => {
    const bare = collect(replied, { plain });
    const stubbed = collect(replied, {
      plain,
      base: {
        status() {
          return this;
        },
        locals: {},
      },
    });
    for (const replies of [bare, stubbed]) {
      replies.target.status(400).json({ error: 'no' });
      expect(replies.single()).toEqual([400, { error: 'no' }]);
    }
    expectTypeOf(bare.single()).toEqualTypeOf<readonly [number, Problem | undefined]>();
  });

  test('socket.io', () => {
    const bare = collect(said, { plain });
    const stubbed = collect(said, { plain, base: { to: () => ({ emit: () => true }) } });
    expect([bare, stubbed].map(({ target }) => target.to('a').emit('said', 'hi'))).toEqual([undefined, true]);
    bare.target.to('a').emit('left', 1);
    expect([bare.single(), stubbed.single()]).toEqual([
      ['a', 'hi'],
      ['a', 'hi'],
    ]);
    expectTypeOf(bare.single()).toEqualTypeOf<readonly [string | string[], string]>();
  });

  test('MongoDB', async () => {
    const bare = collect(inserted, { plain });
    const stubbed = collect(inserted, {
      plain,
      base: { collection: () => ({ insertOne: async () => ({ acknowledged: true }) }) },
    });
    await bare.target.collection('users').insertOne({ name: 'pawn' });
    expect(await stubbed.target.collection('users').insertOne({ name: 'pawn' })).toEqual({ acknowledged: true });
    expect([bare.single(), stubbed.single()]).toEqual([{ name: 'pawn' }, { name: 'pawn' }]);
  });
});

describe('spyOn', () => {
  test('follows a real Express response, and the client gets its answer', async () => {
    const responses = collect.fn<(status: number, body?: Problem) => void>();
    const app = express().get('/', (_, res: Response<Problem>) => {
      using replies = collect(replied, { spyOn: res });
      expect(res.status(400)).toBe(res);
      res.set('a', 'b');
      res.json({ error: 'no' });
      responses.target(...replies.single());
    });
    const answer = await fetch(await listen(createServer(app)));
    expect([answer.status, await answer.json()]).toEqual([400, { error: 'no' }]);
    expect(responses.single()).toEqual([400, { error: 'no' }]);
  });

  test('follows a real socket.io server, and the client gets its message', async () => {
    const http = createServer();
    const io = new Server<object, Out>(http).on('connection', (socket) => socket.join('a'));
    const client = connect(await listen(http), { transports: ['websocket'] });
    onTestFinished(() => void client.close());
    using heard = collect.on(client, 'said');
    await collect.once(client, 'connect', { timeout: 20_000 });

    const sent = collect(said, { spyOn: io });
    const [a, b] = [io.to('a'), io.to('b')];
    b.emit('said', 'one');
    a.emit('said', 'two');
    sent.dispose();

    expect(sent.events).toEqual([
      ['b', 'one'],
      ['a', 'two'],
    ]);
    expect(await heard.next({ timeout: 20_000 })).toEqual(['two']);
    expect([Object.hasOwn(io, 'to'), Object.hasOwn(a, 'emit')]).toEqual([false, false]);
  });

  test('follows a real OpenAI client to a server of its own', async () => {
    const baseURL = await listen(createServer(express().use((_, res) => void res.json({ id: 'one' }))));
    const openai = new OpenAI({ apiKey: 'none', baseURL });
    using requests = collect(asked, { spyOn: openai });
    expect((await ask(openai).withResponse()).data.id).toBe('one');
    expect(requests.single().model).toBe('small');
  });

  test('with base keeps a real MongoDB client from connecting', async () => {
    const db = new MongoClient(await listen(createServer()).then((url) => url.replace('http', 'mongodb'))).db('shop');
    using documents = collect(inserted, { spyOn: db, base: { collection: () => ({}) } });
    await db.collection('users').insertOne({ name: 'pawn' });
    expect(documents.single()).toEqual({ name: 'pawn' });
  });
});

test("Supabase's result needs no cast, and no second spelling of the path", async () => {
  const alice = { id: 7, name: 'Alice' };
  const lookup = combine<SupabaseClient>()
    .capture(1)
    .call((l, c) => l.from('users').select().eq('id', c[0]).single())
    .returns(async () => ({ data: alice, error: null }))
    .into(first);
  // Node 20 has no WebSocket, which the client wants for a feature that this test does not use.
  const real = createClient(await listen(createServer()), 'none', { realtime: { transport: class {} as never } });

  for (const options of [{}, { spyOn: real }]) {
    using ids = collect(lookup, options);
    const { data } = await ids.target.from('users').select().eq('id', 7).single();
    expect([data, ids.single()]).toEqual([alice, 7]);
  }
});
