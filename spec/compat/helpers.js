/* global matchMedia */
export function defineHelperScenarios({ test, afterEach, equal, library, otherBuild, failureOf }) {
  const { collect, containing, disposeAll, first, matching } = library;
  const stackBeginsHere = ({ stack }) => /helpers\.js|scenarios\.cjs/.test(/\n +at .*/.exec(stack)[0]);

  test('collect.fn is a plain function, and waitFor takes a pattern', async () => {
    const sums = collect.fn({ base: (a, b) => a + b });
    setTimeout(() => [sums.target(1, 2), sums.target(3, 4)]);
    equal(await sums.waitFor([matching((a) => a > 1)]), [3, 4]);
    equal([sums.target(5, 6), sums.target.withError, sums.size], [11, undefined, 3]);
    const error = await failureOf(sums.waitFor([1, 3], { timeout: 0 }));
    equal([error.message.split('\n')[4], stackBeginsHere(error)], ['    [1, 2]    has 2 at [1], not 3', true]);
  });

  test('collect.methods is a timeline, read by type', async () => {
    const calls = collect.methods();
    calls.target.moved('pawn', 4);
    calls.target.closed();
    const error = await failureOf(calls.next('closed'));
    equal([error.name, stackBeginsHere(error)], ['UnexpectedEventError', true]);
    equal([await calls.next('moved'), await calls.next('closed')], [['pawn', 4], []]);
  });

  test('collect.spyOn silences the console, and gives it back', () => {
    const { warn } = console;
    const warnings = collect.spyOn(console, 'warn', { base: { warn() {} }, into: first });
    console.warn('this is not printed');
    warnings.dispose();
    equal([warnings.events, console.warn === warn], [['this is not printed'], true]);
  });

  test('collect.on follows an EventTarget to its end, or to its error', async () => {
    const source = new EventTarget();
    const [ending, failing] = [{ endOn: 'close' }, { rejectOn: 'close' }].map((options) =>
      collect.on(source, ['open', 'ping'], options),
    );
    const failure = failureOf(failing.waitFor(containing({ type: 'never' })));
    setTimeout(() => ['open', 'ping', 'close', 'ping'].forEach((name) => source.dispatchEvent(new Event(name))));
    equal((await ending.toArray()).map(({ type }) => type).join(), 'open,ping');
    equal([(await failure).cause.type, stackBeginsHere(await failure)], ['close', true]);
    failing.dispose();
  });

  test('collect.from follows an observable, a store, a function and an endless generator', async () => {
    const failure = new Error('offline');
    const observable = collect.from({ subscribe: (observer) => (observer.next(1), observer.error(failure)) });
    equal([await observable.next(), (await failureOf(observable.next())) === failure], [1, true]);

    let subscribers = 0;
    const subscribe = (listener) => (subscribers++, listener(2), () => subscribers--);
    async function* endless() {
      for (;;) yield 2;
    }
    for (const source of [{ subscribe }, subscribe, endless()]) {
      const values = collect.from(source);
      equal(await values.next(), 2);
      values.dispose();
    }
    equal(subscribers, 0);
  });

  test('assertDrained sees what a generator has ready, and passes for one that is silent', async () => {
    async function* numbers() {
      yield* [1, 2];
      await new Promise(() => {});
    }
    const values = collect.from(numbers());
    await values.next();
    equal((await failureOf((async () => values.assertDrained())())).name, 'UnexpectedEventError');
    await values.next();
    values.assertDrained();
    values.dispose();
  });

  test('collect.once gives one event, and disposeAll names the line of one that nothing awaits', async () => {
    const source = new EventTarget();
    setTimeout(() => source.dispatchEvent(new Event('ping')));
    equal((await collect.once(source, ['ping', 'pong'])).type, 'ping');
    collect.once(source, 'ping');
    const error = await failureOf((async () => disposeAll())());
    equal(/`await` may be missing.*(helpers\.js|scenarios\.cjs)\S*:\d+/.test(error.message), true);
  });

  if (globalThis.ReadableStream) {
    test('collect.from reads a web stream, and cancels it', async () => {
      const cancels = collect.fn();
      const chunks = collect.from(new ReadableStream({ start: (stream) => stream.enqueue(1), cancel: cancels.target }));
      equal(await chunks.next(), 1);
      chunks.dispose();
      await cancels.next();
    });
  }

  if (globalThis.document) {
    test('collect.spyOn follows localStorage alone, and leaves no item in it', () => {
      localStorage.clear();
      localStorage.setItem('before', '0');
      const writes = collect.spyOn(localStorage, 'setItem');
      localStorage.setItem('during', '1');
      sessionStorage.setItem('elsewhere', '2');
      writes.dispose();
      localStorage.setItem('after', '3');
      equal([writes.events, Object.keys(localStorage).sort().join()], [[['during', '1']], 'after,before,during']);
      const again = collect.spyOn(localStorage, 'setItem');
      localStorage.setItem('again', '4');
      again.dispose();
      equal([writes.size, again.size], [1, 1]);
    });
  }

  if (globalThis.matchMedia) {
    test('collect.on follows a media query', async () => {
      const query = matchMedia('(min-width: 1px)');
      const changes = collect.on(query, 'change');
      query.dispatchEvent(new Event('change'));
      equal((await changes.next())[0].type, 'change');
      changes.dispose();
    });
  }

  test('a timeout under real timers does not say that they are faked', async () => {
    equal((await failureOf(collect.fn().next({ timeout: 0 }))).message.includes('faked'), false);
  });

  afterEach(disposeAll);
  const board = { move() {} };
  const { move } = board;
  test('a test leaves spies of both builds behind', () => {
    for (const build of [library, otherBuild ?? library]) build.collect.spyOn(board, 'move');
    equal(board.move === move, false);
  });
  test('and afterEach(disposeAll) has removed them', () => equal(board.move === move, true));
}
