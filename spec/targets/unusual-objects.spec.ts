import childProcess from 'node:child_process';
import { promisify } from 'node:util';
import { collect } from 'event-combiner';
import { JSDOM } from 'jsdom';
import { isObservableProp, makeAutoObservable, observable } from 'mobx';
import { describe, expect, test, vi } from 'vitest';
import { throwing, thrownBy, untyped } from '../support/fixtures.js';

type Doubler = { double(n: number): number };
const doubler = (): Doubler => ({ double: (n) => n * 2 });

test.each<[string, () => Doubler]>([
  ['a proxy with no traps', () => new Proxy(doubler(), {})],
  ['a proxy that binds methods', () => new Proxy(doubler(), { get: (o, key) => untyped(o)[key]?.bind(o) })],
  ["MobX's observable()", () => observable(doubler())],
  [
    "MobX's makeAutoObservable()",
    () =>
      makeAutoObservable(
        new (class {
          double = (n: number) => n * 2;
        })(),
      ),
  ],
  ['an inherited getter', () => Object.create(Object.defineProperty({}, 'double', { get: () => doubler().double }))],
])('the calls on %s are seen, and it works as before afterwards', (_, create) => {
  const object = create();
  const before = Object.getOwnPropertyDescriptors(object);
  const [one, other] = [collect.spyOn(object, 'double'), collect.spyOn(object, 'double')];
  expect(object.double(1)).toBe(2);
  one.dispose();
  expect(object.double(2)).toBe(4);
  other.dispose();
  expect(object.double(3)).toBe(6);
  expect(one.events).toEqual([[1]]);
  expect(other.events).toEqual([[1], [2]]);
  expect(Object.getOwnPropertyDescriptors(object)).toEqual(before);
});

test("MobX's observable is still observed, and has its own method back", () => {
  const store = observable(doubler());
  const method = store.double;
  collect.spyOn(store, 'double').dispose();
  expect(isObservableProp(store, 'double')).toBe(true);
  expect(store.double).toEqual(method);
});

const { double } = doubler();
const SUPPLIES = 'the object is a proxy that supplies the method itself';
test.each<[string, ProxyHandler<object>, string]>([
  ['supplies one method', { get: () => double }, SUPPLIES],
  ['supplies a new method each time', { get: () => (n: number) => n * 2 }, SUPPLIES],
  ['ignores what it is given', { get: () => double, defineProperty: () => true }, SUPPLIES],
  ['throws', { get: () => double, defineProperty: throwing(new Error('no')) }, 'the object refused with [Error: no]'],
])('a proxy that %s is refused, and nothing is left on it', (_, traps, reason) => {
  const behind = {};
  const proxy = new Proxy(behind, traps) as Doubler;
  expect(thrownBy(() => collect.spyOn(proxy, 'double')).message).toBe(
    `cannot spy on double, because ${reason}: pass the object as \`base\` instead, and pass collector.target to the code under test`,
  );
  expect(proxy.double(1)).toBe(2);
  expect(Reflect.ownKeys(behind)).toEqual([]);

  const calls = collect.methods<Doubler>({ base: proxy });
  expect(calls.target.double(2)).toBe(4);
  expect(calls.size).toBe(1);
});

test('a Storage is followed apart from the others, and keeps no item of the spy', () => {
  const { localStorage, sessionStorage, Storage } = new JSDOM('', { url: 'http://localhost/' }).window;
  const { setItem } = Storage.prototype;
  const local = collect.spyOn(localStorage, 'setItem');
  const session = collect.spyOn(sessionStorage, 'setItem', { base: { setItem() {} } });
  const both = collect.spyOn(Storage.prototype, 'setItem');

  localStorage.setItem('a', '1');
  sessionStorage.setItem('b', '2');

  expect(local.events).toEqual([['a', '1']]);
  expect(session.events).toEqual([['b', '2']]);
  expect(both.size).toBe(2);
  expect({ ...localStorage }).toEqual({ a: '1' });
  expect({ ...sessionStorage }).toEqual({});
  for (const spy of [local, session, both]) spy.dispose();
  expect(localStorage.setItem).toBe(setItem);
});

describe('an accessor', () => {
  class Button {
    #handler: ((n: number) => unknown) | null = () => 'first';
    get handler() {
      return this.#handler;
    }
    set handler(handler) {
      this.#handler = handler;
    }
  }

  test('goes on working, and each function that it gives is followed', () => {
    const [button, second] = [new Button(), () => 'second'];
    const calls = collect.spyOn(button, 'handler');
    expect(button.handler?.(1)).toBe('first');
    expect(button.handler === button.handler).toBe(true);
    button.handler = null;
    expect(button.handler).toBe(null);
    button.handler = second;
    expect(untyped(button).handler(2)).toBe('second');
    expect(calls.events).toEqual([[1], [2]]);
    calls.dispose();
    expect(button.handler).toEqual(second);
    expect(Reflect.ownKeys(button)).toEqual([]);
  });

  test('that is saved and put back is not followed twice', () => {
    const button = new Button();
    const original = button.handler;
    const calls = collect.spyOn(button, 'handler');
    const saved = button.handler;
    button.handler = saved;
    button.handler?.(1);
    calls.dispose();
    expect(calls.size).toBe(1);
    expect(button.handler).toEqual(original);
  });
});

describe('a class', () => {
  class Client {
    readonly madeAs: unknown;
    constructor(readonly name: string) {
      this.madeAs = new.target;
    }
  }
  class Fake extends Client {}

  test('is followed through new, and through a subclass', () => {
    const sdk = { Client };
    using made = collect.spyOn(sdk, 'Client');
    class Special extends sdk.Client {}
    expect(new sdk.Client('a').madeAs).toEqual(Client);
    expect(new Special('b').madeAs).toEqual(Special);
    expect(new Client('c') instanceof sdk.Client).toBe(true);
    expect(made.events).toEqual([['a'], ['b']]);
  });

  test('is replaced by the class in base, or by what a method there returns', () => {
    const [sdk, fake] = [{ Client }, new Fake('fake')];
    using byClass = collect.spyOn(sdk, 'Client', { base: { Client: Fake } });
    expect(new sdk.Client('a').madeAs).toBe(Fake);
    using byMethod = collect.spyOn(sdk, 'Client', { base: untyped({ Client: () => fake }) });
    expect(new sdk.Client('b') === fake).toBe(true);
    expect(byClass.size).toBe(2);
    expect(byMethod.size).toBe(1);
  });

  test.each([{}, { base: { Client } }])('is recorded on a mock with the options %o', (options) => {
    for (const names of [undefined, ['Client'] as const]) {
      const calls = collect.methods<{ Client: typeof Client }>(names, options);
      expect(new calls.target.Client('a').madeAs).toBe(options.base?.Client);
      expect(calls.events).toEqual([{ type: 'Client', value: ['a'] }]);
    }
  });
});

describe('a method with a promise form', () => {
  test('is followed through promisify, which gives what it always does', async () => {
    using runs = collect.spyOn(childProcess, 'execFile');
    const result = await promisify(childProcess.execFile)(process.execPath, ['-p', '1']);
    expect(result).toEqual({ stdout: '1\n', stderr: '' });
    expect(runs.events).toEqual([[process.execPath, ['-p', '1']]]);
    expect(childProcess.execFile.name).toBe('execFile');
  });

  const withPromiseForm = () => {
    const read = vi.fn((n: number, done: (error: unknown, n?: number) => void) => done(null, n));
    const custom = (n: number) => new Promise((resolve) => disk.read(n, () => resolve('custom')));
    const disk = { read: Object.assign(read, { [promisify.custom]: custom }) };
    return { disk, read };
  };

  test('is counted once if that form calls the method', async () => {
    const { disk } = withPromiseForm();
    using reads = collect.spyOn(disk, 'read');
    expect(await promisify(disk.read)(1)).toBe('custom');
    disk.read(2, () => {});
    expect(reads.events.map(([n]) => n)).toEqual([1, 2]);
  });

  test('does not run when base replaces it', async () => {
    const { disk, read } = withPromiseForm();
    const fake = (n: number, done: (error: unknown, n?: number) => void) => done(n > 1 && new Error('no'), -n);
    using reads = collect.spyOn(disk, 'read', { base: untyped({ read: fake }) });
    expect(await promisify(disk.read)(1)).toBe(-1);
    await expect(promisify(disk.read)(2)).rejects.toThrow('no');
    expect(reads.size).toBe(2);
    expect(read.mock.calls).toEqual([]);
  });

  test('is followed as the base of a function', async () => {
    const reads = collect.fn({ base: withPromiseForm().disk.read });
    expect(await promisify(reads.target)(1)).toBe('custom');
    expect(reads.events).toEqual([[1]]);
  });
});

describe("where a base's method returns the base, the caller gets the target", () => {
  class Reply {
    status(code: number) {
      return code > 0 ? this : undefined;
    }
    json(body: unknown) {
      return body;
    }
    get and() {
      return this;
    }
  }

  test('of a mock', () => {
    const calls = collect.methods<Reply>({ base: new Reply() });
    expect(calls.target.status(201)?.and.json('body')).toBe('body');
    expect(calls.events.map(({ type }) => type)).toEqual(['status', 'json']);
  });

  test('of a spy', () => {
    const reply = new Reply();
    using calls = collect.spyOn(reply, ['status', 'json'], { base: new Reply() });
    expect(reply.status(201)).toBe(reply);
    expect(reply.status(0)).toBeUndefined();
    expect(calls.size).toBe(2);
  });

  test('of a function', () => {
    const again = (): unknown => again;
    const calls = collect.fn({ base: again });
    expect(calls.target()).toBe(calls.target);
  });
});

describe('an accessor', () => {
  test('is not assigned to, whatever symbols its object has', () => {
    const set = vi.fn();
    const object = Object.defineProperty({ [Symbol('own')]: 1 }, 'double', {
      get: () => doubler().double,
      set,
      configurable: true,
    }) as unknown as Doubler;
    const calls = collect.spyOn(object, 'double');
    object.double(2);
    calls.dispose();
    expect(calls.events).toEqual([[2]]);
    expect(set.mock.calls).toEqual([]);
  });

  test('is restored even while it gives no function', () => {
    let double: unknown = doubler().double;
    const get = () => double;
    const object = Object.defineProperty({}, 'double', { get, configurable: true }) as Doubler;
    const calls = collect.spyOn(object, 'double');
    double = undefined;
    calls.dispose();
    expect(Object.getOwnPropertyDescriptor(object, 'double')?.get).toBe(get);
  });
});

test('a base replaces the promise form, though another spy on the method has none', async () => {
  const real = vi.fn(async () => 'real');
  const api = {
    read: Object.assign((done: (e: null, value: string) => void) => done(null, 'real'), { [promisify.custom]: real }),
  };
  using plain = collect.spyOn(api, 'read');
  using replacing = collect.spyOn(api, 'read', {
    base: untyped({ read: (done: (e: null, value: string) => void) => done(null, 'fake') }),
  });
  expect(await promisify(api.read)()).toBe('fake');
  expect(plain.size).toBe(1);
  expect(replacing.size).toBe(1);
  expect(real.mock.calls).toEqual([]);
});

test("a base's data replaces nothing, and a function's own methods may serve as a base", () => {
  for (const base of [{ label: 'fake', double: () => 0 }, Object.assign(() => {}, { double: () => 0 })]) {
    const object = { ...doubler(), label: 'real' };
    using calls = collect.spyOn(object, 'double', { base: untyped(base) });
    expect(object.double(2)).toBe(0);
    expect(object.label).toBe('real');
    expect(calls.events).toEqual([[2]]);
  }
});

test('a base that returns itself gives the object on which the method was called', () => {
  const parent = { chain: (): unknown => undefined };
  const base = { chain: (): unknown => base };
  using calls = collect.spyOn(parent, 'chain', { base });
  const heir = Object.create(parent);
  expect(heir.chain() === heir).toBe(true);
  expect((0, parent.chain)() === parent).toBe(true);
  expect(calls.size).toBe(2);
});

test("a proxy that describes its methods without a value, as Prisma's models do, is restored and can be spied on again", () => {
  const create = () => 'real';
  const model: { create(): string } = new Proxy(untyped({}), {
    get: (target, key) => (key in target ? target[key] : key === 'create' ? create : undefined),
    getOwnPropertyDescriptor(target, key) {
      const own = Reflect.getOwnPropertyDescriptor(target, key);
      return own?.configurable === false ? own : { configurable: true, enumerable: true, writable: true };
    },
  });
  const calls = collect.spyOn(model, 'create');
  expect([model.create(), calls.size]).toEqual(['real', 1]);
  calls.dispose();
  expect(model.create).toBe(create);
  model.create = () => 'other';
  expect(model.create()).toBe('other');
});
