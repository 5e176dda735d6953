import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { collect, combine, first, type EventCollector } from 'event-combiner';
import { Subject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { closed, numbers, rejectionOf, sent, thrownBy, untyped, type Listener } from '../support/fixtures.js';

type AnyCollector = Pick<EventCollector<object, unknown>, 'take' | 'dispose'>;
const timeoutOf = async (collector: AnyCollector) => {
  const { message } = await rejectionOf(collector.take(1, { timeout: 0 }));
  collector.dispose();
  return message.replace('waited 0 ms for 1 event from ', '').split('\n');
};

class Reader extends EventEmitter {}
const all = combine<(line: string) => void>().captureAll().into(first);
const SUBSCRIPTION = 'is the name misspelt, or was the event sent before the collector subscribed?';

test.each<[string, string, () => AnyCollector]>([
  ["Reader ('lien')", SUBSCRIPTION, () => collect.on(new Reader(), 'lien')],
  ["Reader ('a', 'b')", SUBSCRIPTION, () => collect.on(new Reader(), ['a', 'b'])],
  ["an emitter ('a')", SUBSCRIPTION, () => collect.on({ on() {}, off() {} } as unknown as Reader, 'a')],
  ["Reader ('lien')", SUBSCRIPTION, () => collect(all).listenTo(new Reader(), 'lien')],
  [
    "callback(c[0]) on Reader ('a'), EventTarget ('b')",
    SUBSCRIPTION,
    () => numbers().listenTo(new Reader(), 'a').listenTo(new EventTarget(), 'b'),
  ],
  ['collect.fn()', 'does the code under test have the target?', () => collect.fn()],
  ['any method of collect.methods()', 'does the code under test have the target?', () => collect.methods()],
  ['moved(), closed()', 'have the target?', () => collect.methods(['moved', 'closed'])],
  ['emit() on Reader', 'a reference from before the spy?', () => collect.spyOn(new Reader(), 'emit')],
  ['collect.from(Subject)', 'was it sent before the collector subscribed?', () => collect.from(new Subject())],
  ['collect.from(PassThrough)', 'is another reader taking its values?', () => collect.from(new PassThrough())],
])('a timeout names its source, %s, with a hint that matches', async (source, hint, create) => {
  expect(await timeoutOf(create())).toEqual([`${source}, got 0`, expect.stringContaining(hint)]);
});

describe('a name that was read and never called', () => {
  const FIX =
    '    a mock has a method under any name: give data in `base`, or use `plain` to leave other names undefined';

  test('is listed, with the fix', async () => {
    const closes = collect(closed);
    const listener = untyped(closes.target);
    if (!listener.isMuted || !listener.isPaused) listener.closed('mate');
    expect(thrownBy(() => closes.last()).message).toContain('read but never called:\n    isMuted, isPaused\n');
    expect((await timeoutOf(closes)).slice(1)).toEqual([
      '  no call came: does the code under test have the target?',
      '  read but never called:',
      '    isMuted, isPaused',
      FIX,
    ]);
  });

  test('is not one that is declared, in the base, called later, or read by tools', async () => {
    const closes = collect(closed, { base: untyped({ id: 1, moved() {} }) });
    const { closed: declared, id, moved, later, then } = untyped(closes.target);
    later(declared, id, moved, then);
    expect((await timeoutOf(closes)).join()).not.toContain('never called');
  });

  test('is listed for collect.methods() too', async () => {
    const calls = collect.methods<Listener>();
    expect(untyped(calls.target).isMuted).toBeTruthy();
    expect(await timeoutOf(calls)).toContain('    isMuted');
  });
});

test.each<[string, () => AnyCollector]>([
  ['run() on an object', () => collect.spyOn({ run: () => {} }, 'run')],
  ['collect.from(a source)', () => collect.from({ subscribe() {} })],
  [
    'collect.from(an iterable)',
    () => collect.from({ [Symbol.asyncIterator]: () => ({ next: () => new Promise<never>(() => {}) }) }),
  ],
  [
    'collect.from(onUser)',
    () =>
      collect.from(function onUser(listener) {
        void listener;
      }),
  ],
  ['collect.from(a source)', () => collect.from((listener) => void listener)],
  ["Reader ('a')", () => collect.fn().listenTo(new Reader(), 'a')],
  ["callback(...c), callback(c[0]) on Reader ('a')", () => collect({ all, one: sent() }).listenTo(new Reader(), 'a')],
])('a source with no class to speak of is named %s', async (source, create) => {
  expect((await timeoutOf(create()))[0]).toBe(`${source}, got 0`);
});
