import { EventEmitter } from 'node:events';
import { collect, combine, disposeAll, eventsOf, fields, first, matching, mock } from 'event-combiner';
import { expect, test, vi } from 'vitest';
import { closed, disposeLeftovers, numbers, rejectionOf, thrownBy, throwing, untyped } from '../support/fixtures.js';

const NOW = { timeout: 0 };
const chain = untyped(combine());
const topFrameOf = (error: Error) => error.stack?.slice(String(error).length).split('\n')[1];

/** Makes the event come from a timer, so that no line of the test is on the stack then. */
function sendsLater(name: string, payload?: unknown) {
  const emitter = new EventEmitter();
  setTimeout(emitter.emit.bind(emitter), 1, name, payload);
  return emitter;
}
const afterwards = async <Value>(value: Value) => (await new Promise((resolve) => setTimeout(resolve, 5)), value);
const failed = () => afterwards(collect.on(sendsLater('error'), 'data', { rejectOn: 'error' }));
const capturing = (declaration: (l: (arg: unknown) => void, c: unknown[]) => void) =>
  chain.capture(1).call(declaration).into(first);
const deep = (depth: number, value: unknown): unknown => (depth === 0 ? value : [deep(depth - 1, value)]);
const twiceInside = capturing((l, c) => l(deep(5, { a: c[0], b: c[0] })));
const never = matching(untyped(async () => false));

const CASES: Record<string, () => unknown> = {
  'a timeout': () => numbers(NOW).next(),
  'a timeout in for await': () => numbers(NOW)[Symbol.asyncIterator]().next(),
  'an end': () => collect.on(sendsLater('end'), 'data', { endOn: 'end' }).next(),
  'an event while quiet': () => collect.on(sendsLater('data'), 'data').quietFor(1000),
  'an event of another type': () => collect.on(sendsLater('b'), ['a', 'b']).next('a'),
  'rejectOn in a pending wait': () => collect.on(sendsLater('error'), 'data', { rejectOn: 'error' }).next(),
  'rejectOn of listenTo': () => numbers().listenTo(sendsLater('error'), 'data', { rejectOn: 'error' }).next(),
  'an async filter': () => collect.on(sendsLater('data'), 'data', untyped({ filter: async () => true })).next(),
  'an async matcher': () => collect.on(sendsLater('data'), 'data').waitFor([never]),
  'a broken iterator': () => collect.from(untyped({ [Symbol.asyncIterator]: () => ({ next: () => 1 }) })).next(),
  'no event': () => numbers().last(),
  'no capture': () => chain.captureAll('closed').into(first).getValue(),
  'a captor used twice inside a literal': () => collect(twiceInside),
  'a declaration with no call': () => chain.capture(1).call(String).into(first).accept(mock()),
  'a bad count': () => chain.capture(-1),
  'a step out of order': () => chain.into(first),
  'bad names': () => fields('a', 'a'),
  'a bad option': () => numbers().next({ timeout: -1 }),
  'a bad emitter': () => collect.on(untyped({}), 'data'),
  'a bad source': () => collect.from(untyped(1)),
  'a bad spy': () => eventsOf(closed, {}),
  'a refused spy': () => collect.spyOn(Object.freeze({ run() {} }), 'run'),
};

test.each(Object.entries(CASES))("the stack of %s begins at the test's line", async (name, act) => {
  const error = await rejectionOf((async () => act())());
  expect(topFrameOf(error)).toMatch(new RegExp(`at ${name} \\(.*stack\\.spec\\.ts`));
});

test.each<[string, (collector: Awaited<ReturnType<typeof failed>>) => unknown]>([
  ['a read', (collector) => collector.events],
  ['a wait', (collector) => collector.next()],
  ['dispose', (collector) => collector.dispose()],
  ['disposeAll', () => disposeAll()],
])('a failure from earlier begins at the line of %s, and stays there', async (_, act) => {
  const collector = await failed();
  const error = await rejectionOf((async () => act(collector))());
  const top = topFrameOf(error);
  expect(top).toContain('stack.spec.ts');
  expect(topFrameOf(await rejectionOf(collector.next()))).toBe(top);
});

test('too many events fail the wait at its line', async () => {
  const emitter = sendsLater('data');
  const events = collect.on(emitter, 'data', { maxEvents: 1 });
  emitter.emit('data');
  expect(topFrameOf(await rejectionOf(events.take(2)))).toContain('stack.spec.ts');
});

test("an exception of the user's own keeps its stack, and the engine its limit", async () => {
  const [error, limit] = [new Error('mine'), Error.stackTraceLimit];
  const { stack } = error;
  await rejectionOf(collect.on(sendsLater('data'), 'data', { onEvent: throwing(error) }).next());
  await rejectionOf((async () => numbers().last())());
  expect(error.stack).toEqual(stack);
  expect(Error.stackTraceLimit).toEqual(limit);
});

test.each([
  [
    'the ESM build',
    ['    at f (file:///lib/dist/index.js:1:1)', '    at async Promise.all (index 12)', '    at <anonymous>'],
    '    at run (file:///native/a (1).js:2:3)',
    'file:///native/a (1).js:2:3',
  ],
  [
    'the CommonJS build on Windows',
    ['    at f (C:\\lib\\dist\\index.cjs:1:1)', '    at g (C:\\lib\\src\\waits.ts:1:1)'],
    '    at C:\\unknown.test.js:2:3',
    'C:\\unknown.test.js:2:3',
  ],
  [
    "Vite's copy in Safari",
    ['f@http://localhost/deps/event-combiner.js?v=1:1:1', 'forEach@[native code]'],
    'run@http://localhost/@fs/a.js:2:3',
    'http://localhost/@fs/a.js:2:3',
  ],
  ['a path with brackets', [], '    at /srv/app (copy)/p.cjs:2:31', '/srv/app (copy)/p.cjs:2:31'],
  ['an async function', [], '    at async file:///a (1)/@b.js:2:3', 'file:///a (1)/@b.js:2:3'],
  ['a bundle that holds the test too', [], '    at run (/all.js:2:3)', '/all.js:2:3'],
  ['an engine that gives no frames', [], '', 'an unknown line'],
])("the test's line is found in the stack of %s", async (_, above, frame, line) => {
  vi.resetModules();
  const library = await import('event-combiner');
  const { prepareStackTrace } = Error;
  disposeLeftovers();
  Error.prepareStackTrace = () => ['Error', ...above, frame].join('\n');
  void library.collect.fn().next();
  const error = thrownBy(library.disposeAll);
  Object.assign(Error, { prepareStackTrace });
  expect(error.message).toContain(`nothing awaited the wait at ${line}\n`);
  expect(error.stack).toBe(`${String(error)}\n${frame}`.trimEnd());
});
