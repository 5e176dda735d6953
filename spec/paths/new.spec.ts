import { any, collect, eventsOf, mock } from 'event-combiner';
import { describe, expect, test, vi } from 'vitest';
import { thrownBy, untyped } from '../support/fixtures.js';
import { pathOf, type Anything } from '../support/paths.js';
import { refusalOf, strict } from '../support/strict.js';

const sdk = (): Anything => ({
  Client: class {
    constructor(readonly stage: string) {}
    send() {
      return `real ${this.stage}`;
    }
  },
});
const live = (answer?: () => unknown) => pathOf(1, (l, c) => new l.Client('live').send(c[0]), answer);

describe.each<[string, () => object]>([
  ['a mock', () => ({})],
  ['a plain mock', () => ({ plain: true })],
  ['a mock with a base', () => ({ base: sdk() })],
  ['a real object', () => ({ spyOn: sdk() })],
])('new on %s', (name, options) => {
  const real = /base|real/.test(name) ? 'real live' : undefined;

  test('is a step, whose arguments are matched and captured', () => {
    using calls = collect({ live: live(), all: pathOf(2, (l, c) => new l.Client(c[0]).send(c[1])) }, options());
    expect(new calls.target.Client('live').send(1)).toBe(real);
    new calls.target.Client('test').send(2);
    expect([calls.all('live'), calls.all('all')]).toEqual([
      [[1]],
      [
        ['live', 1],
        ['test', 2],
      ],
    ]);
  });

  test('can have returns after it, and can end a path', () => {
    using answered = collect(
      live(() => 'stub'),
      options(),
    );
    expect(new answered.target.Client('live').send(1)).toBe('stub');
    using made = collect(
      pathOf(
        1,
        (l, c) => new l.Client(c[0]),
        (stage) => ({ stage, isStub: true }),
      ),
      options(),
    );
    expect([new made.target.Client('a'), made.events]).toEqual([{ stage: 'a', isStub: true }, [['a']]]);
  });

  test('is judged by a strict collector', () => {
    const calls = strict(live(), options());
    new calls.target.Client('live').send(1);
    expect(calls.size).toBe(1);
    const send = () => new calls.target.Client('test').send(2);
    if (name === 'a real object') send();
    else expect(send).toThrow('no chain expects');
    expect(() => calls.dispose()).toThrow(
      "no chain expects new Client('test').send(2)\n  nearest chain:\n    new Client('live').send(c[0])",
    );
  });
});

test('a declared new matches only new, also through a stub, and a declared call matches both', () => {
  const calls = collect({ made: pathOf(1, (l, c) => new l.Client(c[0])), called: pathOf(1, (l, c) => l.Client(c[0])) });
  calls.target.Client(1);
  new calls.target.Client(2);
  calls.target.Client = vi.fn();
  calls.target.Client(3);
  new calls.target.Client(4);
  expect([calls.all('made').flat(), calls.all('called').flat()]).toEqual([
    [2, 4],
    [1, 2, 3, 4],
  ]);
});

test('the target itself, and the result of a call, can be the class', () => {
  const saved = collect(
    pathOf(
      1,
      (l, c) => new l(c[0]).save(),
      async () => 'saved',
    ),
  );
  const ofModel = collect(pathOf(2, (l, c) => new (l.model(c[0]))(c[1]).save()));
  void new saved.target({ name: 'ann' }).save();
  new (ofModel.target.model('User'))(7).save();
  expect([saved.events, ofModel.events]).toEqual([[[{ name: 'ann' }]], [['User', 7]]]);
});

test('a failure prints new, and says when it is missing', () => {
  const calls = collect(pathOf(0, (l) => new (l.model('User').Class)(1).save()));
  calls.target.model('User').Class(1).save();
  expect(thrownBy(() => calls.last()).message.split('\n')).toEqual([
    "there is no event from new (model('User').Class)(1).save()",
    '  other calls:',
    "    model('User').Class(1).save()    Class has no `new`",
  ]);
  expect(refusalOf(strict(pathOf(0, (l) => new l.Client())), (l) => l.Client())).toContain(
    'new Client()    the call has no `new`',
  );
  expect(refusalOf(strict(live()), (l) => new l.aws.Other(1))).toContain('no chain expects new aws.Other(1)');
});

test('with spyOn, a new without arguments in the middle watches every instance, and any() watches the new ones', () => {
  const real = sdk();
  const earlier = new real.Client('earlier');
  using every = collect(
    pathOf(1, (l, c) => new l.Client().send(c[0])),
    { spyOn: real },
  );
  using ofClass = collect(
    pathOf(1, (l, c) => new l().send(c[0])),
    { spyOn: real.Client },
  );
  using made = collect(
    { last: pathOf(0, (l) => new l.Client()), sent: pathOf(1, (l, c) => new l.Client(any()).send(c[0])) },
    { spyOn: real },
  );
  earlier.send(1);
  new real.Client('later').send(2);
  expect([every.events.flat(), ofClass.size, made.all('sent'), made.all('last')]).toEqual([[1, 2], 2, [[2]], [[]]]);
});

test("accept(mock()) follows new, and eventsOf takes a spy's calls for either", () => {
  const [target, combiner, Client] = [mock<Anything>(), live(), vi.fn()];
  combiner.accept(target);
  new target.Client('live').send(7);
  expect(combiner.getValue()).toEqual([7]);
  Client(1);
  new (untyped(Client))(2);
  expect(
    eventsOf(
      pathOf(1, (l, c) => new l.Client(c[0])),
      { Client },
    ),
  ).toEqual([[1], [2]]);
});

test('a call without new does not match a chain that has new as its only step', () => {
  const calls = collect(pathOf(1, (l, c) => new l.Client(c[0])));
  calls.target.Client('a');
  new calls.target.Client('b');
  expect(calls.events).toEqual([['b']]);
});

test('with spyOn, a chain for every instance also hears the instances of a class that another chain replaces', () => {
  const spyOn = sdk();
  const every = pathOf(
    1,
    (l, c) => new l.Client().send(c[0]),
    () => 'every',
  );
  using calls = collect({ live: live(() => 'live'), every }, { spyOn, strict: true });
  expect(['live', 'test'].map((stage) => new spyOn.Client(stage).send(stage))).toEqual(['live', 'every']);
  expect([calls.all('live'), calls.all('every')]).toEqual([[['live']], [['live'], ['test']]]);
});

describe.each<[string, () => object]>([
  ['a mocked class', () => ({})],
  ['a class of a strict mock', () => ({ strict: true })],
  ['a class of a plain mock', () => ({ plain: true })],
  ['a replaced class', () => ({ spyOn: sdk() })],
])('%s', (_, options) => {
  const chains = {
    'goes on': live(() => 'stub'),
    'gives an object': pathOf(
      0,
      (l) => new l.Client('live'),
      () => ({ send: () => 'stub' }),
    ),
  };

  test.each(Object.entries(chains))('knows its instances, if the chain %s', (_, chain) => {
    using calls = collect(chain, options());
    const { Client } = calls.target;
    class Other extends Client {}
    const client = new Client('live');
    expect([client instanceof Client, client instanceof Other, {} instanceof Client]).toEqual([true, false, false]);
  });

  test.each(Object.entries(chains))('can be extended, if the chain %s', (_, chain) => {
    using calls = collect(chain, options());
    class Doubler extends calls.target.Client {
      times = 2;
      twice() {
        return this.send(1).repeat(this.times);
      }
    }
    class Shouter extends Doubler {
      get loud() {
        return this.twice().toUpperCase();
      }
    }
    const client = new (untyped(Shouter))('live');
    expect([client.loud, calls.size]).toEqual(['STUBSTUB', 1]);
    expect([Shouter, Doubler, calls.target.Client].map((type) => client instanceof type)).toEqual([true, true, true]);
  });

  test('answers a declared method itself, also if a subclass overrides it', () => {
    using calls = collect(chains['goes on'], options());
    class Overriding extends calls.target.Client {
      send() {
        return `${super.send()}!`;
      }
    }
    expect(new (untyped(Overriding))('live').send(1)).toBe('stub');
  });
});

test('a real method does not run on the instance of a replaced class that gives nothing', () => {
  const spyOn = sdk();
  using calls = collect(
    pathOf(
      0,
      (l) => new l.Client('live'),
      () => {},
    ),
    { spyOn },
  );
  const client = new spyOn.Client('test');
  expect([client instanceof spyOn.Client, client.send, calls.size]).toEqual([true, undefined, 0]);
});
