// Each row of the tables in switching.md and java.md is shown here, under the words of its first cell.
import { EventEmitter, on, once } from 'node:events';
import {
  any,
  collect,
  combine,
  disposeAll,
  EventCombiner,
  first,
  matching,
  mock,
  NoEventError,
  strictMock,
  tuple,
  type BiConsumer,
  type Consumer3,
  type Tuple2,
} from 'event-combiner';
import { pEvent, pEventMultiple } from 'p-event';
import { concat, of, throwError } from 'rxjs';
import { afterEach, describe, expect, expectTypeOf, test, vi } from 'vitest';
import { mock as extendedMock, mockDeep } from 'vitest-mock-extended';
import { closed, moved, rejectionOf, thrownBy, type Listener } from '../support/fixtures.js';
import { fluent, pathOf } from '../support/paths.js';
import { read } from './pages.js';

afterEach(disposeAll);

interface Deps {
  port: number;
  find(id: number): Promise<string>;
  user: { create(id: number): Promise<string> };
}

/** A spy and a collector that have had the same calls. */
function both(...list: unknown[][]) {
  const [spy, calls] = [vi.fn(), collect.fn()];
  for (const args of list) for (const fn of [spy, calls.target]) fn(...args);
  return { spy, calls };
}

/** An emitter that sends these events in a moment. */
function sending(...events: [string, ...unknown[]][]) {
  const emitter = new EventEmitter();
  setTimeout(() => events.forEach((event) => emitter.emit(...event)));
  return emitter;
}

function closing(...reasons: string[]) {
  const collector = collect(closed);
  for (const reason of reasons) collector.target.closed(reason);
  return collector;
}

function valueAfterMove<Event>(combiner: EventCombiner<Listener, Event>) {
  const listener = mock<Listener>();
  combiner.accept(listener);
  listener.moved('pawn', 4, 2);
  return combiner.getValue();
}

async function inOrder() {
  const calls = collect.methods(['opened', 'closed']);
  for (const name of ['opened', 'closed'] as const) calls.target[name]();
  await calls.skipTo({ type: 'closed' });
  await expect(calls.skipTo({ type: 'opened' }, { timeout: 0 })).rejects.toThrow('an earlier wait consumed it');
}

function inTurn() {
  const spy = vi.fn().mockReturnValueOnce('a').mockReturnValue('b');
  const { target } = collect(
    combine<() => string>()
      .captureAll()
      .returns(
        () => 'a',
        () => 'b',
      )
      .into(tuple),
  );
  expect([target(), target(), target()]).toEqual([spy(), spy(), spy()]);
}

async function deep() {
  const calls = collect(
    pathOf(
      1,
      (l, c) => l.user.create(c[0]),
      () => Promise.resolve('user'),
    ),
  );
  expect([await calls.target.user.create(1), calls.events]).toEqual(['user', [[1]]]);
}

async function drained() {
  const items = collect.from(of(1));
  expect(() => items.assertDrained()).toThrow('got 1 unconsumed event');
  await items.next();
  items.assertDrained();
}

const SWITCHING: Record<string, () => unknown> = {
  'vi.fn(), vi.fn(implementation)'() {
    expect([collect.fn().target(1), collect.fn({ base: String }).target(1)]).toEqual([vi.fn()(1), vi.fn(String)(1)]);
  },
  '{ opened: vi.fn(), closed: vi.fn() }'() {
    const calls = collect.methods<Listener>();
    calls.target.closed('mate');
    expect([calls.all('closed'), calls.all('moved')]).toEqual([[['mate']], []]);
  },
  "vi.spyOn(db, 'save').mockImplementation(fake)"() {
    const db = fluent('save');
    const calls = collect.spyOn(db, 'save', { base: () => 'fake' });
    expect([db.save(1), calls.events, db.ran]).toEqual(['fake', [[1]], []]);
  },
  async '{ user: { create: vi.fn().mockResolvedValue(user) } }'() {
    const deps = strictMock<Deps>();
    deps.allow((l) => l.user.create(any())).resolves('user');
    expect([await deps.target.user.create(1), await deps.target.user.create(2)]).toEqual(['user', 'user']);
  },
  async 'mockResolvedValueOnce(a).mockResolvedValueOnce(b)'() {
    const [deps, spy] = [strictMock<Deps>(), vi.fn().mockResolvedValueOnce('a').mockResolvedValueOnce('b')];
    for (const answer of ['a', 'b']) deps.expect((l) => l.find(7)).resolves(answer);
    expect([await deps.target.find(7), await deps.target.find(7)]).toEqual([await spy(), await spy()]);
    thrownBy(() => deps.target.find(7));
    expect(deps.verify).toThrow('too many');
  },
  'mockReturnValueOnce(a).mockReturnValue(b)': inTurn,
  '{ status: vi.fn().mockReturnThis(), json: vi.fn() }'() {
    const chain = pathOf(2, (l, c) => l.status(c[0]).json(c[1]));
    const collectors = [collect(chain), collect(chain, { base: fluent('status') })];
    for (const { target } of collectors) {
      target.status(200).json('a');
      target.status(400);
      target.json('b');
    }
    expect(collectors.map(({ size }) => size)).toEqual([1, 2]);
  },
  'toHaveBeenCalledOnce(), and then mock.calls[0]'() {
    const { spy, calls } = both(['a']);
    expect(calls.single()).toEqual(spy.mock.calls[0]);
    expect(() => both([], []).calls.single()).toThrow('got 2');
  },
  'toHaveBeenCalledTimes(2)'() {
    const { spy, calls } = both([1], [2]);
    expect(calls.events).toHaveLength(spy.mock.calls.length);
  },
  "toHaveBeenCalledWith('a', 1)"() {
    const { spy, calls } = both(['a', 1], ['b', 1, 2]);
    expect(spy).not.toHaveBeenCalledWith('b', 1);
    expect(calls.events).not.toContainEqual(['b', 1]);
    expect(calls.events).toContainEqual(['a', 1]);
  },
  "toHaveBeenLastCalledWith('a', 1)"() {
    const { spy, calls } = both(['b'], ['a', 1]);
    expect(spy).toHaveBeenLastCalledWith(...calls.last());
  },
  'not.toHaveBeenCalled()'() {
    const [lenient, strict] = [false, true].map((strict) =>
      collect(
        pathOf(0, (l) => l.save(1)),
        { strict },
      ),
    );
    lenient!.target.save(2);
    thrownBy(() => strict!.target.save(2));
    expect([both().calls.events, lenient!.events]).toEqual([[], []]);
    expect(() => strict!.events).toThrow('no chain expects save(2)');
  },
  async "vi.waitFor(() => expect(spy).toHaveBeenCalledWith('a'))"() {
    const { calls } = both(['b']);
    setTimeout(calls.target, 0, 'a');
    expect(await calls.waitFor(['a'])).toEqual(['a']);
  },
  async 'A done callback'() {
    const calls = collect.fn();
    setTimeout(calls.target, 0, null);
    expect(await calls.next()).toEqual([null]);
  },
  'mock.invocationCallOrder': inOrder,
  "mock.calls.find(([name]) => name === 'data')[1]"() {
    const handlers = collect(pathOf(1, (l, c) => l.on('data', c[0])));
    handlers.target.on('end', Number);
    handlers.target.on('data', String);
    expect(handlers.single()).toEqual([String]);
  },
  'mockClear(), mockRestore(), restoreAllMocks()'() {
    const db = fluent('a', 'b');
    const originals = { ...db };
    const [one, other] = [collect.spyOn(db, 'a'), collect.spyOn(db, 'b')];
    db.a().b();
    other.clear();
    one.dispose();
    expect([one.size, other.size, db.a === originals.a, db.b === originals.b]).toEqual([1, 0, true, false]);
    disposeAll();
    expect(db.b).toBe(originals.b);
  },
  'mock<Deps>(), mockDeep<Deps>()'() {
    const deps = strictMock<Deps>();
    expect(mockDeep<Deps>().user.create(1)).toBeUndefined();
    thrownBy(() => deps.target.user.create(1));
    expect(deps.verify).toThrow('does not expect user.create(1)');
  },
  'mock<Deps>({ port: 80 })': () =>
    expect([extendedMock<Deps>({ port: 80 }).port, strictMock<Deps>({ base: { port: 80 } }).target.port]).toEqual([
      80, 80,
    ]),
  async 'find.calledWith(7).mockResolvedValue(user)'() {
    const [theirs, deps] = [extendedMock<Deps>(), strictMock<Deps>()];
    theirs.find.calledWith(7).mockResolvedValue('user');
    deps.allow((l) => l.find(7)).resolves('user');
    expect([await theirs.find(7), await deps.target.find(7)]).toEqual(['user', 'user']);
    deps.expect((l) => l.find(7));
    expect(deps.verify).toThrow('was expected once');
  },
  'anyNumber(), captor()'() {
    const deps = strictMock<Deps>();
    deps.expect((l) => l.find(expect.any(Number)));
    const ids = deps.expect(
      combine<Deps>()
        .capture(1)
        .call((l, c) => l.user.create(c[0]))
        .into(first),
    );
    void [deps.target.find(7), deps.target.user.create(8)];
    expect(ids.single()).toBe(8);
  },
  'mockReset(deps) in beforeEach'() {
    const deps = strictMock<Deps>();
    deps.allow((l) => l.find(7));
    disposeAll();
    thrownBy(() => deps.target.find(7));
    expect(deps.verify).toThrow('does not expect find(7)');
  },
  async "once(emitter, 'exit', { signal })"() {
    const [exiting, failing, signal] = [
      sending(['exit', 0]),
      sending(['error', new Error('no')]),
      AbortSignal.abort('why'),
    ];
    const [ours, theirs, ourError, theirError] = await Promise.all([
      collect.once(exiting, 'exit'),
      once(exiting, 'exit'),
      rejectionOf(collect.once(failing, 'exit')),
      rejectionOf(once(failing, 'exit')),
    ]);
    expect([ours, ourError.cause, await rejectionOf(collect.once(exiting, 'exit', { signal }))]).toEqual([
      theirs,
      theirError,
      'why',
    ]);
  },
  async "pEvent(emitter, 'data', filter)"() {
    const [emitter, filter] = [sending(['data', 1], ['data', 2]), (n: unknown) => n === 2];
    expect(
      await Promise.all([collect.once(emitter, 'data', { into: first, filter }), pEvent(emitter, 'data', filter)]),
    ).toEqual([2, 2]);
  },
  async "pEvent(emitter, ['load', 'abort'])"() {
    const emitter = sending(['abort', 1]);
    const results = await Promise.all([collect.once(emitter, ['load', 'abort']), pEvent(emitter, ['load', 'abort'])]);
    expect(results).toEqual([{ type: 'abort', value: [1] }, 1]);
  },
  async "pEventMultiple(emitter, 'data', { count: 3 })"() {
    const emitter = sending(['data', 1], ['data', 2], ['data', 3], ['data', 4]);
    const [ours, theirs] = await Promise.all([
      collect.on(emitter, 'data', { into: first }).take(3),
      pEventMultiple(emitter, 'data', { count: 3 }),
    ]);
    expect([ours, theirs]).toEqual([
      [1, 2, 3],
      [1, 2, 3],
    ]);
  },
  async "on(emitter, 'line', { close }), pEventIterator"() {
    async function linesOf(last: string, iterate: (emitter: EventEmitter) => AsyncIterable<unknown>) {
      const [emitter, lines] = [new EventEmitter(), [] as unknown[]];
      const iterable = iterate(emitter);
      emitter.emit('line', 'a');
      emitter.emit(last, new Error('no'));
      await (async () => {
        for await (const line of iterable) lines.push(line);
      })().catch(() => lines.push('threw'));
      return lines;
    }
    const ours = (emitter: EventEmitter) => collect.on(emitter, 'line', { endOn: ['close'], rejectOn: 'error' });
    const theirs = (emitter: EventEmitter) => on(emitter, 'line', { close: ['close'] });
    expect([await linesOf('close', ours), await linesOf('close', theirs)]).toEqual([[['a']], [['a']]]);
    expect([await linesOf('error', ours), await linesOf('error', theirs)]).toEqual([['threw'], [['a'], 'threw']]);
  },
  'flow.test { … }'() {
    const unsubscribe = vi.fn();
    {
      using items = collect.from((listener: (n: number) => void) => (listener(1), unsubscribe));
      expect(items.events).toEqual([1]);
    }
    expect(unsubscribe).toHaveBeenCalledOnce();
  },
  async 'awaitItem(), skipItems(2)'() {
    const items = collect.from(of(1, 2, 3));
    expect([await items.take(2), await items.next()]).toEqual([[1, 2], 3]);
  },
  async 'awaitComplete()'() {
    expect([await collect.from(of()).toArray(), await collect.from(of(1)).toArray()]).toEqual([[], [1]]);
  },
  async 'awaitError()'() {
    const items = collect.from(
      concat(
        of(1),
        throwError(() => new Error('no')),
      ),
    );
    await items.next();
    await expect(items.next()).rejects.toThrow('no');
  },
  'expectMostRecentItem()'() {
    const items = collect.from(of(1, 2));
    expect([items.last(), items.clear(), items.size]).toEqual([2, undefined, 0]);
  },
  'ensureAllEventsConsumed()': drained,
};

const JAVA: Record<string, () => unknown> = {
  'forCaptors(int, BiConsumer, Function)'() {
    expect(
      valueAfterMove(
        EventCombiner.forCaptors(
          1,
          (l: Listener, [x]) => l.moved(any(), x.capture(), any()),
          ([x]: [number]) => x + 1,
        ),
      ),
    ).toBe(5);
  },
  'forValues(int, BiConsumer, Function)'() {
    expect(
      valueAfterMove(
        EventCombiner.forValues(
          2,
          (l: Listener, [y, x]) => l.moved(any(), x, y),
          ([y, x]: [number, number]) => y - x,
        ),
      ),
    ).toBe(-2);
  },
  'create(BiConsumer) to create(Consumer5)'() {
    expect(valueAfterMove(EventCombiner.create((l: Listener, id: string, x: number) => l.moved(id, x, any())))).toEqual(
      ['pawn', 4],
    );
  },
  'accept(Target)': () => expect(valueAfterMove(moved)).toEqual(['pawn', 4, 2]),
  'forCaptor(BiConsumer), getCaptors(), getMethodCall(), getCombiner()'() {
    const [combiner, spy] = [
      EventCombiner.forCaptor<(text: string) => void, string>((l, text) => l(text.capture())),
      vi.fn(),
    ];
    combiner.getMethodCall()(spy, combiner.getCaptors());
    expect([spy.mock.calls[0]![0] === combiner.getCaptors()[0], combiner.getCombiner()(['a'])]).toEqual([true, 'a']);
  },
  'getValue()': () => expect(() => pathOf(1, (l, c) => l(c[0])).getValue()).toThrow(NoEventError),
  'toString()': () => expect(String(pathOf(2, (l, c) => l(...c)))).toBe('EventCombiner(2 captors)'),
  'Tuple2 to Tuple4'() {
    expectTypeOf<Tuple2<1, 2>>().toEqualTypeOf<readonly [1, 2]>();
    expect(valueAfterMove(moved)).toStrictEqual(['pawn', 4, 2]);
  },
  'BiConsumer, Consumer3 to Consumer5'() {
    expectTypeOf<[BiConsumer<1, 2>, Consumer3<1, 2, 3>]>().toEqualTypeOf<
      [(a: 1, b: 2) => void, (a: 1, b: 2, c: 3) => void]
    >();
  },
  'Make it for a combiner': () => expect(collect(closed).events).toEqual([]),
  'Attach it to a mock': () => expect(closing('mate').size).toBe(1),
  async 'Wait for the next event, or for several'() {
    const collector = closing('a', 'b', 'c');
    expect([await collector.next(), await collector.take(2)]).toEqual(['a', ['b', 'c']]);
  },
  'Read what it has gathered': () => expect(closing('a', 'b').events).toEqual(['a', 'b']),
  'mock(Listener.class)': () =>
    expect([mock<Listener>(), collect(moved).target].map((l) => l.closed('a'))).toEqual([undefined, undefined]),
  'spy(real)'() {
    const real = fluent('closed', 'moved');
    const collectors = [collect.spyOn(real, 'closed'), collect(closed, { spyOn: real })];
    real.closed('mate');
    expect([real.ran, ...collectors.map(({ size }) => size)]).toEqual([['closed'], 1, 1]);
  },
  'ArgumentCaptor.forClass(…)'() {
    expect(
      valueAfterMove(
        combine<Listener>()
          .capture<[string]>(1)
          .call((l, c) => l.moved(c[0], any(), any()))
          .into(first),
      ),
    ).toBe('pawn');
  },
  'captor.getAllValues()': () => expect(closing('a', 'b').events).toEqual(['a', 'b']),
  'verify(mock).event(…), then captor.getValue()'() {
    expect(closing('a').single()).toBe('a');
    for (const wrong of [closing(), closing('a', 'b')]) expect(() => wrong.single()).toThrow();
  },
  'any(), argThat(…), eq(value)'() {
    const calls = collect(
      pathOf(0, (l) =>
        l(
          any(),
          matching((n: number) => n > 1),
          { id: 1 },
        ),
      ),
    );
    for (const [n, id] of [
      [2, 1],
      [1, 1],
      [2, 2],
    ])
      calls.target(null, n, { id });
    expect(calls.size).toBe(1);
  },
  async 'verify(mock, timeout(500).atLeast(2))'() {
    expect(await closing('a', 'b', 'c').take(2, { timeout: 500 })).toEqual(['a', 'b']);
    await expect(closing('a').take(2, { timeout: 0 })).rejects.toThrow('got 1');
  },
  'verify(mock, times(2))': () =>
    expect([closing('a', 'b').events.length, closing('a', 'b', 'c').events.length]).toEqual([2, 3]),
  async 'verify(mock, after(500).never())'() {
    const collector = closing();
    await collector.quietFor(1);
    setTimeout(() => collector.target.closed('late'));
    await expect(collector.quietFor(500)).rejects.toThrow('got 1 unconsumed event');
  },
  'verifyNoMoreInteractions(mock)'() {
    const collector = collect(closed, { strict: true });
    collector.target.closed('mate');
    collector.single();
    expect(() => collector.assertDrained()).toThrow('got 1 unconsumed event');
    thrownBy(() => collector.target.moved('pawn', 4, 2));
    expect(() => collector.dispose()).toThrow("no chain expects moved('pawn', 4, 2)");
  },
  'inOrder(…)': inOrder,
  'when(…).thenReturn(a, b), thenAnswer(…)': inTurn,
  RETURNS_DEEP_STUBS: deep,
};

describe.each([
  ['docs/switching.md', SWITCHING],
  ['docs/java.md', JAVA],
])('%s', (page, rows) => {
  test('has a spec for each row', () => {
    const firstCells = [...read(page).matchAll(/^\| (?!---)(.*?) \|.*\n(?!\| ---)/gm)].map(([, cell]) =>
      cell!.replaceAll('`', ''),
    );
    expect(firstCells).toEqual(Object.keys(rows));
  });

  test.each(Object.entries(rows))('%s', async (_, show) => void (await show()));
});

test('a translated test can mean something else', async () => {
  let state = 'saving';
  const [calls, states] = [collect.fn(), collect.fn({ into: () => state })];
  for (const { target } of [calls, states]) target('a', 2);
  state = 'saved';
  expect([await calls.waitFor(['a']), await states.next(), state]).toEqual([['a', 2], 'saving', 'saved']);
  expect(() => expect(calls.target).toHaveBeenCalled()).toThrow('not a spy');
});
