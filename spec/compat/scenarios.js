import { defineValueScenarios } from './ordinary-values.js';
import { defineHelperScenarios } from './helpers.js';

/**
 * What must hold under every runner. A runner lends its own `test`, assertion, spies and fake timers,
 * and whatever else it has: another realm, the other build, a DOM, asymmetric matchers.
 */
export function defineScenarios({
  test,
  afterEach,
  equal,
  library,
  createSpy,
  fakeTimers,
  loadAnew,
  evaluateElsewhere,
  otherBuild,
  click,
  expect,
}) {
  const { any, collect, combine, containing, eventsOf, first, matching, mock, tuple } = library;
  const pawnMoved = combine()
    .capture(2)
    .call((l, c) => l.moved('pawn', c[0], c[1]))
    .into(tuple);
  const closed = combine().captureAll('closed').into(first);
  const called = (using = library) => using.combine().captureAll().into(using.first);
  const failureOf = (promise) =>
    promise.then(
      () => 'resolved',
      (error) => error,
    );

  defineHelperScenarios({ test, afterEach, equal, library, otherBuild, failureOf });
  defineValueScenarios({ test, equal, library });

  test('waits are resolved in order, from before and after', async () => {
    const numbers = collect(called());
    numbers.target(1);
    setTimeout(() => [2, 3].forEach(numbers.target));
    equal(await Promise.all([numbers.take(2), numbers.next()]), [[1, 2], 3]);
    await numbers.quietFor(1);
  });

  test('a timeline is drained by for await', async () => {
    const game = collect({ pawnMoved, closed });
    game.target.moved('pawn', 4, 2);
    game.target.closed('mate');
    game[Symbol.dispose ?? Symbol.for('Symbol.dispose')]();
    const events = [];
    for await (const event of game) events.push(event);
    equal(events, [
      { type: 'pawnMoved', value: [4, 2] },
      { type: 'closed', value: 'mate' },
    ]);
  });

  test('a timeout explains itself, and its stack leads to the test', async () => {
    const moves = collect(pawnMoved);
    moves.target.moved('pawn', 4, 2);
    moves.target.moved('rook', { at: new Date(0) }, new Map([[1, 2]]));
    const error = await failureOf(moves.take(2, { timeout: 5 }));
    equal(error instanceof library.EventTimeoutError, true);
    equal(error.message.split('\n'), [
      "waited 5 ms for 2 events from moved('pawn', c[0], c[1]), got 1",
      '  received:',
      '    [4, 2]',
      '  other calls:',
      "    moved('rook', { at: 1970-01-01T00:00:00.000Z }, Map {1 => 2})    argument 1 is not 'pawn'",
    ]);
    equal(/scenarios\.c?js/.test(error.stack), true);
  });

  test('an abort rejects with the reason', async () => {
    const controller = new AbortController();
    const waiting = failureOf(collect(called()).next({ signal: controller.signal }));
    controller.abort('enough');
    equal(await waiting, 'enough');
  });

  test("the mock can be awaited, and compared and printed by the runner's assertion", async () => {
    for (const target of [collect(pawnMoved).target, collect(called()).target, mock()]) {
      equal((await target) === target, true);
      equal([target], [target]);
      const error = await failureOf((async () => equal([target], [{ somethingElse: 1 }]))());
      equal(`${error.name} ${error.message}`.includes('TypeError') || error === 'resolved', false);
    }
  });

  test("two mocks are never equal in the runner's assertion", async () => {
    const compare = async () => equal([collect.methods().target], [collect.methods().target]);
    equal((await failureOf(compare())) === 'resolved', false);
  });

  test('spyOn and listenTo leave things as they were', () => {
    const [source, board] = [
      new EventTarget(),
      new (class {
        closed(reason) {
          return reason;
        }
      })(),
    ];
    const [events, closes] = [collect(called()).listenTo(source, 'ping'), collect(closed, { spyOn: board })];
    for (const round of ['first', 'second']) {
      source.dispatchEvent(new Event('ping'));
      equal(board.closed(round), round);
      for (const collector of [events, closes]) collector.dispose();
    }
    equal([events.size, closes.events, Reflect.ownKeys(board)], [1, ['first'], []]);
  });

  test("a base gets its caller's this, also where that is undefined", () => {
    const { target } = collect.fn({
      base() {
        'use strict';
        return this;
      },
    });
    equal([target(), target.call(7)], [undefined, 7]);
  });

  test("eventsOf reads the runner's spy", () => {
    const moved = createSpy();
    moved('pawn', 1, 2);
    moved('rook', 3, 4);
    equal(eventsOf(pawnMoved, { moved }), [[1, 2]]);
  });

  test('values from another realm compare by their contents', () => {
    const source = (n) =>
      `[{ n: ${n} }, [${n}], new Map([[1, ${n}]]), new Set([${n}]), new Date(${n}), new Error('${n}'), new Uint8Array([${n}]).buffer]`;
    const here = [
      { n: 1 },
      [1],
      new Map([[1, 1]]),
      new Set([1]),
      new Date(1),
      new Error('1'),
      new Uint8Array([1]).buffer,
    ];
    const [same, different] = [evaluateElsewhere(source(1)), evaluateElsewhere(source(2))];
    equal(same instanceof Array, false);
    here.forEach((literal, index) => {
      const calls = collect(
        combine()
          .capture(1)
          .call((l, c) => l(literal, c[0]))
          .into(first),
      );
      calls.target(same[index], `same ${index}`);
      calls.target(different[index], `different ${index}`);
      equal(calls.events, [`same ${index}`]);
    });
  });

  for (const [name, fake] of Object.entries(fakeTimers)) {
    for (const when of ['after', 'before']) {
      test(`timeouts are real under ${name} fake timers, installed ${when} the import`, async () => {
        const restore = fake();
        try {
          const using = when === 'before' ? await loadAnew() : library;
          equal(using.collect === library.collect, when === 'after');
          let hasFakeClockMoved = false;
          setTimeout(() => (hasFakeClockMoved = true), 1);
          const numbers = using.collect(called(using));
          const waiting = numbers.next({ timeout: 600_000 });
          numbers.target(1);
          equal(
            [await waiting, (await failureOf(numbers.next({ timeout: 30 }))).name, hasFakeClockMoved],
            [1, 'EventTimeoutError', false],
          );
        } finally {
          restore();
        }
      });
    }
  }

  if (expect) {
    test("the runner's matchers work in a pattern, and a captor in the runner's assertion", () => {
      const calls = collect(
        combine()
          .capture(1)
          .call((l, c) => l(expect.any(Number), [expect.objectContaining({ a: 1 })], c[0]))
          .into(first),
      );
      calls.target(1, [{ a: 1, b: 2 }], 'yes');
      calls.target('1', [{ a: 1 }], 'no');
      calls.target(1, [{ a: 2 }], 'no');
      equal(calls.events, ['yes']);

      const [spy, [captor]] = [createSpy(), called().getCaptors()];
      spy(7, 'north');
      expect(spy).toHaveBeenCalledWith(captor.capture(), any());
      equal(captor.getValue(), 7);
    });
  }

  if (otherBuild) {
    test("the ESM and CommonJS builds accept each other's objects", async () => {
      equal(otherBuild.collect === collect, false);
      for (const [ours, theirs] of [
        [library, otherBuild],
        [otherBuild, library],
      ]) {
        const combiner = theirs
          .combine()
          .capture(1)
          .call((l, c) => l.paid(ours.any(), ours.containing({ id: c[0], total: matching((n) => n > 0) })))
          .into(ours.fields('id'));
        const shop = { paid() {} };
        const original = shop.paid;
        const spies = [ours.collect(combiner, { spyOn: shop }), theirs.collect({ combiner }, { spyOn: shop })];
        shop.paid(0, { id: 7, total: 1 });
        for (const spy of spies) spy.dispose();
        equal([spies[0].events, spies[1].size, shop.paid === original], [[{ id: 7 }], 1, true]);

        const target = ours.mock();
        combiner.accept(target);
        target.paid(0, { id: 8, total: 1 });
        equal(combiner.getValue(), { id: 8 });
        equal((await failureOf(spies[0].take(2))) instanceof theirs.NoEventError, true);
      }
    });
  }

  if (click) {
    test('a click on a button is collected', async () => {
      const button = globalThis.document.body.appendChild(globalThis.document.createElement('button'));
      button.textContent = 'Resign';
      const trusted = combine()
        .capture(1)
        .call((l, c) => l(containing({ type: 'click', target: button, isTrusted: c[0] })))
        .into(first);
      const clicks = collect(trusted).listenTo(button, 'click');

      const isReal = await click(button);

      equal(await clicks.next(), isReal);
      equal((await failureOf(clicks.next({ timeout: 0 }))).message.includes('target: <button>Resign</button>'), true);
      clicks.dispose();
    });
  }
}
