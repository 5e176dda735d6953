import { EventEmitter, getEventListeners } from 'node:events';
import { collect, combine, first, UnexpectedEventError } from 'event-combiner';
import { expect, test, vi } from 'vitest';
import { moved, numbers, rejectionOf, thrownBy, throwing, untyped } from '../support/fixtures.js';

test.each([
  ['on', 'off'],
  ['addListener', 'removeListener'],
  ['addEventListener', 'removeEventListener'],
])('listenTo subscribes through %s and %s', (add, remove) => {
  const inner = new EventEmitter();
  const emitter = {
    on: throwing(new Error('half a pair')),
    inner,
    [add](name: string, listener: () => void) {
      this.inner.on(name, listener);
    },
    [remove](name: string, listener: () => void) {
      this.inner.off(name, listener);
    },
  };
  const collector = numbers();

  expect(collector.listenTo(untyped(emitter), 'n')).toBe(collector);
  inner.emit('n', 1);
  collector.dispose();

  expect(collector.events).toEqual([1]);
  expect(inner.eventNames()).toEqual([]);
});

test('subscriptions may overlap, and each leaves by itself', () => {
  const [emitter, name, theirs] = [new EventEmitter(), Symbol('n'), vi.fn()];
  emitter.on(name, theirs);
  const one = numbers().listenTo(emitter, name);
  const other = numbers().listenTo(emitter, name).listenTo(emitter, 7);
  emitter.emit(name, 1);
  one.dispose();
  emitter.emit(name, 2);
  emitter.emit('7', 3);
  other.dispose();

  expect(one.events).toEqual([1]);
  expect(other.events).toEqual([1, 2, 3]);
  expect(emitter.eventNames()).toEqual([name]);
  expect(emitter.listeners(name)).toEqual([theirs]);
});

test("the user's own subscription of the target outlives the collector's", () => {
  const [source, collector] = [new EventTarget(), numbers()];
  source.addEventListener('n', collector.target);
  collector.listenTo(source, 'n').dispose();
  expect(getEventListeners(source, 'n')).toEqual([collector.target]);
});

test('a base function gets the emitter as this', () => {
  const [emitter, base] = [new EventEmitter(), vi.fn()];
  numbers({ base }).listenTo(emitter, 'n');
  emitter.emit('n', 1);
  expect(base.mock.contexts[0]).toBe(emitter);
});

test('rejectOn fails the collector, with the payload as the cause', async () => {
  const [emitter, cause] = [new EventEmitter(), new Error('reset')];
  const collector = numbers().listenTo(emitter, 'n', { rejectOn: 'error' });
  const waiting = rejectionOf(collector.next());

  emitter.emit('error', cause);

  const error = await waiting;
  expect(error).toBeInstanceOf(UnexpectedEventError);
  expect(error.message).toBe(
    "the emitter sent 'error' (named by rejectOn) while collecting callback(c[0]): [Error: reset]",
  );
  expect(error.cause).toBe(cause);
  expect(thrownBy(() => collector.events)).toBe(error);
  collector.dispose();
  expect(emitter.eventNames()).toEqual([]);
});

test('a rejectOn event that is under way when the collector is disposed does not fail it', () => {
  const emitter = new EventEmitter().on('error', () => collector.dispose());
  const collector = numbers().listenTo(emitter, 'n', { rejectOn: 'error' });
  emitter.emit('error', new Error('late'));
  expect(collector.events).toEqual([]);
});

test('dispose unsubscribes from the rest when one emitter throws, and then throws that', () => {
  const [emitter, error] = [new EventEmitter(), new Error('stuck')];
  const collector = numbers()
    .listenTo(emitter, 'a')
    .listenTo({ on() {}, off: throwing(error) }, 'b')
    .listenTo(emitter, 'c');
  expect(thrownBy(() => collector.dispose())).toBe(error);
  expect(emitter.eventNames()).toEqual([]);
});

test.each<[unknown[], string]>([
  [
    [{ on() {} }, 'n'],
    'the emitter must be an object with one of the method pairs on/off, addListener/removeListener, addEventListener/removeEventListener, but got { on: [Function on] }',
  ],
  [[undefined, 'n'], 'the emitter must be an object'],
  [[new EventEmitter()], 'the second argument of listenTo() must be the name of an event, but got undefined'],
  [
    [new EventEmitter(), 'n', 'error'],
    "the options of listenTo() must be an object such as { rejectOn }, but got 'error'",
  ],
  [[new EventEmitter(), 'n', { rejectOn: ['error'] }], "rejectOn must be the name of an event, but got ['error']"],
  [[new EventEmitter(), 'n', { rejectOn: 'n' }], "rejectOn must be another event than the one collected, but got 'n'"],
])('bad input is refused: $1', (args, message) => {
  expect(String(thrownBy(() => untyped(numbers()).listenTo(...args)))).toContain(`TypeError: ${message}`);
});

test('an object target and a disposed collector cannot listen', () => {
  const [emitter, disposed] = [new EventEmitter(), numbers()];
  disposed.dispose();
  expect(() => untyped(collect(moved)).listenTo(emitter, 'n')).toThrow('listenTo() needs a function target');
  expect(() => disposed.listenTo(emitter, 'n')).toThrow('listenTo() was called on a disposed collector');
  expect(emitter.eventNames()).toEqual([]);
});

test('a timeline of a callable object listens, and to the named event only', () => {
  const logger = combine<{ (line: string): void; flush(): void }>();
  const emitter = new EventEmitter();
  const log = collect({ line: logger.captureAll().into(first), flushed: logger.captureAll('flush').into(first) });
  log.listenTo(emitter, 'line');
  emitter.emit('line', 'a');
  expect(log.events).toEqual([{ type: 'line', value: 'a' }]);
  expect(emitter.eventNames()).toEqual(['line']);
});

test('rejectOn may be a symbol', () => {
  const [emitter, failed] = [new EventEmitter(), Symbol('failed')];
  const collector = numbers().listenTo(emitter, 'n', { rejectOn: failed });
  emitter.emit(failed);
  expect(() => collector.size).toThrow('the emitter sent Symbol(failed) (named by rejectOn)');
});
