// A captor or a matcher inside an instance whose constructor makes functions, as the commands of the AWS SDK do.
import { any, collect, containing, matching, mock } from 'event-combiner';
import { expect, test, vi } from 'vitest';
import { thrownBy } from '../support/fixtures.js';
import { pathOf, type Anything } from '../support/paths.js';
import { refusalOf, strict } from '../support/strict.js';

class Command {
  middlewareStack = { add: () => this, use: [this.resolve.bind(this)] };
  constructor(
    readonly input: unknown,
    readonly retries = 1,
  ) {}
  resolve() {}
}
class Send extends Command {}
class Delete extends Command {}
class Job {
  cancel = () => this;
  constructor(
    readonly run: unknown,
    readonly id: unknown,
  ) {}
}

const sent = pathOf(
  1,
  (l, c) => l.send(new Send(c[0])),
  () => 'sent',
);
function eventsOf(declare: (l: Anything, c: Anything) => unknown, ...values: unknown[]) {
  const calls = collect(pathOf(1, declare));
  for (const value of values) calls.target.send(value);
  return calls.events.flat();
}

test('the captor gets the input of that command and of no other, and the data is still compared', () => {
  const values = [new Send('a'), new Delete('b'), new Command('c'), new Send('d', 2), { ...new Send('e') }];
  expect(eventsOf((l, c) => l.send(new Send(c[0])), ...values)).toEqual(['a']);
});

test('a matcher serves too, at any depth', () => {
  const declare = (l: Anything, c: Anything) =>
    l.send({ id: c[0], all: [new Send(containing({ url: matching((url: string) => url.startsWith('q')) }))] });
  const batch = (id: number, url: string) => ({ id, all: [new Send({ url, body: 1 })] });
  expect(eventsOf(declare, batch(1, 'queue'), batch(2, 'other'))).toEqual([1]);
});

test.each<[string, () => unknown]>([
  ['from one factory', () => () => {}],
  ['from vi.fn()', () => vi.fn()],
])('a function that the test passed in must be the very same, also if both are %s', (_, make) => {
  const [save, drop] = [make(), make()];
  expect(eventsOf((l, c) => l.send(new Job(save, c[0])), new Job(save, 1), new Job(drop, 2))).toEqual([1]);
});

test('a function that is made inside the declaration matches no spy, and no function with another source', () => {
  expect(eventsOf((l, c) => l.send(new Job(vi.fn(), c[0])), new Job(vi.fn(), 1))).toEqual([]);
  expect(eventsOf((l, c) => l.send(new Job(() => 'save', c[0])), new Job(() => 'drop', 1))).toEqual([]);
});

test('a command without a captor or a matcher matches by the same rule', () => {
  const values = [new Send(1), new Send(2), new Delete(1), { ...new Send(1) }].map((command, index) => [
    command,
    index,
  ]);
  expect(eventsOf((l, c) => l.send([new Send(1), c[0]]), ...values)).toEqual([0]);
  const [save, drop] = [1, 2].map(() => () => {});
  expect(eventsOf((l, c) => l.send([new Job(save, 1), c[0]]), [new Job(drop, 1), 0], [new Job(save, 1), 1])).toEqual([
    1,
  ]);
});

test('an instance that was made outside the declaration is no command, and passing it runs nothing twice', () => {
  const outside = new Send(1);
  const declare = vi.fn((l: Anything, c: Anything) => l.send([outside, c[0]]));
  expect([eventsOf(declare, [outside, 'same']), declare.mock.calls.length]).toEqual([['same'], 1]);
  expect(eventsOf(declare, [new Send(1), 'other'])).toEqual([]);
});

test.each<[string, (captor: Anything) => unknown]>([
  ['a captor', (captor) => captor],
  ['a matcher', () => any()],
])('an instance that holds %s refuses an unrelated class, and no other value', (_, inner) => {
  class Action {
    constructor(readonly id: unknown) {}
  }
  class Suspend extends Action {}
  class Erase extends Action {}
  const SecondCopy = class Suspend extends Action {};
  const calls = collect(pathOf(2, (l, c) => l.send(new Suspend(inner(c[1])), c[0], inner(undefined) && c[1])));
  const values = [new Erase(7), new (class extends Suspend {})(7), new Action(7), new SecondCopy(7), { id: 7 }];
  values.forEach((value, index) => calls.target.send(value, index));
  expect(calls.events.map(([index]) => index)).toEqual([1, 2, 3, 4]);
});

test('two classes without a name are unrelated, and an instance of literals still ignores the class', () => {
  const [One, Other] = [1, 2].map(
    () =>
      class {
        constructor(readonly id: unknown) {}
      },
  ) as Anything;
  expect(
    eventsOf(
      (l, c) => l.send(new One(c[0])),
      new Other(1),
      new (class extends One {
        constructor() {
          super(2);
        }
      })(),
    ),
  ).toEqual([2]);
  expect(eventsOf((l, c) => l.send([new One(1), c[0]]), [new Other(1), 'yes'])).toEqual(['yes']);
});

test('an instance without a function of its own is compared as any other value is', () => {
  class Put {
    constructor(readonly input: unknown) {}
  }
  expect(eventsOf((l, c) => l.send(new Put([c[0], matching(Boolean)])), { input: ['yes', 1] })).toEqual(['yes']);
});

test('the declaration runs a second time only if such an instance has a function', () => {
  const runsOf = (make: (captor: unknown) => unknown) => {
    const declare = vi.fn((l: Anything, c: Anything) => l.send(make(c[0])));
    collect(pathOf(1, declare));
    return declare.mock.calls.length;
  };
  expect([runsOf((id) => ({ id, run() {} })), runsOf((id) => [id, new Send(1)]), runsOf((id) => new Send(id))]).toEqual(
    [1, 1, 2],
  );
});

test('it works with returns, with a strict collector and with accept(), and a wrong command is named by its class', () => {
  const calls = strict(sent);
  expect(calls.target.send(new Send('a'))).toBe('sent');
  expect(refusalOf(calls, (l) => l.send(new Delete({ id: 1 }))).split('\n')).toEqual([
    'no chain expects send(Delete({ id: 1 }))',
    '  nearest chain:',
    '    send(Send(c[0]))    argument 1 is an instance of Delete, not of Send',
  ]);
  const target = mock<Anything>();
  sent.accept(target);
  target.send(new Send('b'));
  expect(sent.getValue()).toEqual(['b']);
});

test('a wrong command inside an argument is named with its place', () => {
  const calls = collect(pathOf(0, (l) => l.send({ first: new Send(any()), id: 1 })));
  calls.target.send({ first: new Delete(1), id: 2 });
  expect(thrownBy(() => calls.last()).message).toMatch(
    /first +expected Send +got Delete\n[^]*has an instance of Delete, not of Send, at first/,
  );
});

test('a command may hand its input on to an inner command, but a captor that is written twice is still refused', () => {
  class Put extends Command {
    inner = new Send(this.input);
  }
  expect(eventsOf((l, c) => l.send(new Put({ item: c[0] })), new Put({ item: 7 }))).toEqual([7]);
  expect(eventsOf((l, c) => l.send(new Put(c[0])), new Put(8))).toEqual([8]);
  const twice: ((captor: unknown) => unknown)[] = [
    (c) => new Job(c, c),
    (c) => new Job(new Send(c), new Send(c)),
    (c) => [c, new Send(c)],
  ];
  for (const make of twice) expect(() => eventsOf((l, c) => l.send(make(c[0])))).toThrow('is used twice');
});
