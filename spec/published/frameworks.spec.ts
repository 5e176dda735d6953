// Mocks and strict collectors under real code, which reads, probes and checks its dependencies in its own ways.
import 'reflect-metadata';
import { paginateListQueues, SQSClient } from '@aws-sdk/client-sqs';
import { Test } from '@nestjs/testing';
import { any, collect, combine, containing, first, ignored, tuple } from 'event-combiner';
import express, { type Request, type Response } from 'express';
import knex, { type Knex } from 'knex';
import { pino, type DestinationStream, type Logger } from 'pino';
import { expect, test, vi } from 'vitest';
import { offline } from './offline.js';

test('an AWS paginator takes a mock for the client that is its base', async () => {
  const base = new SQSClient({ region: 'none', requestHandler: { handle: offline } });
  const listed = combine<SQSClient>()
    .capture(0)
    .call((l) => l.send(any()))
    .returns(
      async () => ({ QueueUrls: ['a'], NextToken: 'more' }),
      async () => ({ QueueUrls: ['b'] }),
    )
    .into(tuple);
  using calls = collect(listed, { strict: true, base });

  const urls = [];
  for await (const page of paginateListQueues({ client: calls.target }, {})) urls.push(...(page.QueueUrls ?? []));

  expect([urls, calls.size]).toEqual([['a', 'b'], 2]);
});

test('a knex instance keeps its members, and a stub on it is recorded', async () => {
  const db = knex({ client: 'pg' });
  const updated = combine<{ db: Knex }>()
    .capture<[id: number]>(1)
    .call((l, c) => l.db('users').where({ id: c[0] }).update(any()))
    .returns(async () => 1)
    .into(first);
  using calls = collect(updated, { strict: true, base: { db } });
  const spy = vi.spyOn(calls.target, 'db');

  expect(await calls.target.db('users').where({ id: 7 }).update({ seen: calls.target.db.fn.now() })).toBe(1);

  expect([calls.events, calls.target.db.raw('select 1').toString()]).toEqual([[7], 'select 1']);
  expect(spy).toHaveBeenCalledWith('users');
});

test("Express's router, with a middleware and an error handler, runs on a strict response", async () => {
  const failed = combine<Response>()
    .capture(1)
    .call((l, c) => l.status(500).json(c[0]))
    .into(first);
  using replies = collect(failed, {
    strict: true,
    base: {
      set() {
        return this;
      },
    },
  });
  const router = express.Router();
  router.use((_, response, next) => {
    response.set('x-id', '1').locals.user = 'ann';
    next();
  });
  router.get('/', (_, response) => Promise.reject(new Error(`${response.locals.user} failed`)));
  router.use(
    (error: Error, _: Request, response: Response, next: () => void) => (
      response.status(500).json(error.message),
      next()
    ),
  );

  router({ method: 'GET', url: '/' } as Request, replies.target, () => {});

  expect(await replies.next()).toBe('ann failed');
});

test('Nest starts and stops a module whose providers are a strict mock and ignored()', async () => {
  const sent = combine<{ send(to: string): void }>().captureAll('send').into(first);
  using mails = collect(sent, { strict: true });
  const module = await Test.createTestingModule({
    providers: [
      { provide: 'mailer', useValue: mails.target },
      { provide: 'made', useFactory: async () => mails.target },
      { provide: 'log', useValue: ignored() },
    ],
  }).compile();

  await module.init();
  module.get('made').send('ann');
  await module.close();

  expect(mails.events).toEqual(['ann']);
});

test('pino can log a strict mock, write to one, and be watched by a strict collector', () => {
  const written = combine<DestinationStream>()
    .captureAll('write')
    .into((line) => JSON.parse(line).msg);
  const probing = collect(written, { strict: true });
  expect(() => pino({}, probing.target)).toThrow('put it in `base`: { emit: () => … }');
  expect(() => probing.dispose()).toThrow('no chain expects emit(');

  using lines = collect(written, { strict: true, plain: true });
  using other = collect(written, { strict: true });
  const log = pino({}, lines.target);
  const warned = combine<Logger>()
    .capture<[string]>(1)
    .call((l, c) => l.child(containing({ id: 1 })).warn(c[0]))
    .into(first);
  using warnings = collect(warned, { strict: true, spyOn: log });

  log.info({ other: other.target }, 'started');
  log.child({ id: 1 }).warn('slow');

  expect([lines.events, warnings.events, other.events]).toEqual([['started', 'slow'], ['slow'], []]);
});
