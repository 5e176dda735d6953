// A collector in a file that also uses its runner's own stubs.
import { createRequire } from 'node:module';
import { mock as nodeMock } from 'node:test';
import { setImmediate as nextTask } from 'node:timers/promises';
import { collect, mock } from 'event-combiner';
import { ModuleMocker } from 'jest-mock';
import sinon from 'sinon';
import { describe, expect, test, vi } from 'vitest';
import * as analytics from '../support/analytics.js';
import { rejectionOf, thrownBy } from '../support/fixtures.js';
import { pathOf, type Anything } from '../support/paths.js';

const jest = new ModuleMocker(globalThis);

/** Each puts a spy on `send`, which answers 'stub' or else passes the call on. It returns a function that restores it. */
const RUNNERS: Record<string, (object: Anything, isStub: boolean) => () => void> = {
  Vitest(object, isStub) {
    const spy = vi.spyOn(object, 'send');
    if (isStub) spy.mockReturnValue('stub');
    return () => spy.mockRestore();
  },
  Jest(object, isStub) {
    const spy = jest.spyOn(object, 'send');
    if (isStub) spy.mockReturnValue('stub');
    return () => spy.mockRestore();
  },
  Sinon(object, isStub) {
    const spy = isStub ? sinon.stub(object, 'send').returns('stub') : sinon.spy(object, 'send');
    return () => spy.restore();
  },
  'node:test'(object, isStub) {
    const spy = isStub ? nodeMock.method(object, 'send', () => 'stub') : nodeMock.method(object, 'send');
    return () => spy.mock.restore();
  },
};

const send = pathOf(1, (l, c) => l.send(c[0]));
const deep = pathOf(1, (l, c) => l.mailer.send(c[0]));
const afterCall = pathOf(1, (l, c) => l.open().send(c[0]));
const real = () => ({ send: () => 'real' });
const answered = (declare: (l: Anything, c: Anything) => unknown) => pathOf(1, declare, () => 'real');

/** Each gives a collector, and the object whose `send` it records. */
type Make = () => [Anything, Anything];
const at = (collector: Anything, find = (target: Anything) => target): ReturnType<Make> => [
  collector,
  find(collector.target),
];

const MOCKS: Record<string, Make> = {
  'a mock': () => at(collect(answered((l, c) => l.send(c[0])))),
  'a mock with a base': () => at(collect(send, { base: real() })),
  'a plain mock': () => at(collect(send, { base: real(), plain: true })),
  'a strict mock': () =>
    at(
      collect(
        answered((l, c) => l.send(c[0])),
        { strict: true },
      ),
    ),
  'a strict mock with a base': () => at(collect(send, { base: real(), strict: true })),
  'any method': () => at(collect.methods({ base: real() })),
  'named methods': () => at(collect.methods(['send'], { base: real() })),
  'a property on a path': () => at(collect(deep, { base: { mailer: real() } }), (l) => l.mailer),
  'a result on a path': () => at(collect(afterCall, { base: { open: real } }), (l) => l.open()),
};

class Mailer {
  send() {
    return 'real';
  }
}
const REAL: Record<string, Make> = {
  'an object': () => at(collect.spyOn(real(), 'send')),
  'an instance': () => at(collect(send, { spyOn: new Mailer() })),
  'a real property on a path': () => at(collect(deep, { spyOn: { mailer: real() } }), (l) => l.mailer),
  'a real result on a path': () => at(collect(afterCall, { spyOn: { open: real } }), (l) => l.open()),
};

describe.each(Object.entries(RUNNERS))('a spy of %s', (runner, spyOn) => {
  test.each(Object.entries(MOCKS))(
    'that is a stub on %s gives the result, and the call is recorded',
    async (_, make) => {
      const [calls, object] = make();
      const restore = spyOn(object, true);
      const waiting = calls.take(2);
      expect([object.send('a'), object.send('a')]).toEqual(['stub', 'stub']);
      await waiting;
      restore();
      expect([object.send('a'), calls.size]).toEqual(['real', 3]);
    },
  );

  test.each(Object.entries(REAL))('that is a stub on %s makes every read and wait throw', async (_, make) => {
    const [calls, object] = make();
    const restore = spyOn(object, true);
    const [quiet, all] = [rejectionOf(calls.quietFor(1)), rejectionOf(calls.toArray())];
    object.send('a');
    const reads = [() => calls.events, () => calls.size, () => calls.single(), () => calls.assertDrained()];
    const errors = [...reads.map(thrownBy), await quiet, await rejectionOf(calls.waitFor(() => true, { timeout: 0 }))];
    restore();
    calls.dispose();
    for (const { message } of [...errors, await all, ...reads.map(thrownBy), await rejectionOf(calls.next())]) {
      expect(message).toMatch(/a stub has replaced send .*`base`/);
    }
  });

  // node:test reads nothing of the method that it replaces, so the spy has no cause to look. The manual states that limit.
  test.each(runner === 'node:test' ? [] : Object.entries(REAL))(
    'that is a stub on %s is noticed after an await, also if it is removed',
    async (_, make) => {
      const [calls, object] = make();
      const restore = spyOn(object, true);
      await object.send('a');
      restore();
      expect(() => calls.assertDrained()).toThrow('a stub has replaced send');
      calls.dispose();
    },
  );

  describe.each(Object.entries({ ...MOCKS, ...REAL }))('on %s', (_, make) => {
    test('that passes calls through has each call recorded once', () => {
      const [calls, object] = make();
      const restore = spyOn(object, false);
      expect([object.send('a'), object.send('a'), calls.size]).toEqual(['real', 'real', 2]);
      restore();
      object.send('a');
      calls.dispose();
      expect(calls.size).toBe(3);
    });

    test('that is never called changes nothing, also after the collector is disposed', () => {
      const [calls, object] = make();
      const restore = spyOn(object, true);
      calls.assertDrained();
      calls.dispose();
      object.send('late');
      expect(calls.events).toEqual([]);
      restore();
    });
  });
});

describe.each(Object.entries({ ...MOCKS, ...REAL }))('a wrapper on %s', (name, make) => {
  const valuesOf = (calls: Anything) => calls.events.map((event: Anything) => (event.value ?? event)[0]);

  test('has the arguments that it passes on recorded', () => {
    const [calls, object] = make();
    const original = object.send;
    object.send = (text: string) => [original(`${text}1`), original(`${text}2`)];
    expect(object.send('a')).toEqual(['real', 'real']);
    // A strict collector hears the call before the wrapper runs, so it has the arguments that the code gave.
    expect(valuesOf(calls)).toEqual([name.includes('strict') ? 'a' : 'a1', 'a2']);
  });

  test.each([
    ['written by hand', (wrapper: unknown) => wrapper],
    ['in vi.fn', (wrapper: Anything) => vi.fn(wrapper)],
  ])('that is asynchronous and %s has each call recorded once', async (_, wrap) => {
    const [calls, object] = make();
    const original = object.send;
    object.send = wrap(async (text: string) => (await nextTask(), original(text)));
    const results = Promise.all(['a', 'a', 'b'].map((text) => object.send(text)));
    await calls.take(3);
    expect(await results).toEqual(['real', 'real', 'real']);
    expect(valuesOf(calls)).toEqual(['a', 'a', 'b']);
  });

  test('around another wrapper has each call recorded once', () => {
    const [calls, object] = make();
    for (const mark of ['1', '2']) {
      const inner = object.send;
      object.send = (text: string) => inner(text) + mark;
    }
    expect([object.send('a'), calls.size]).toEqual(['real12', 1]);
  });
});

describe('on a mock', () => {
  test.each([vi.fn(() => 'stub'), () => 'stub'])(
    'an assigned function gives the result, and the call is recorded',
    (stub) => {
      const calls = collect(send);
      calls.target.send = stub;
      expect([calls.target.send('a'), calls.events]).toEqual(['stub', [['a']]]);
    },
  );

  test("the stub is still the runner's spy", () => {
    const { target } = collect(send);
    target.send = vi.fn();
    target.send.mockReturnValue(7);
    expect(target.send('a')).toBe(7);
    expect(target.send).toHaveBeenCalledExactlyOnceWith('a');
  });

  test('a stub that throws has its call recorded, and one that calls the mock keeps the order', () => {
    const steps = collect({ begun: pathOf(0, (l) => l.transaction()), send });
    steps.target.transaction = (work: Anything) => work(steps.target);
    steps.target.send = () => {
      throw new Error('down');
    };
    expect(() => steps.target.transaction((tx: Anything) => tx.send('a'))).toThrow('down');
    expect(steps.events.map(({ type }) => type)).toEqual(['begun', 'send']);
  });

  test('a path goes on through a stub in its middle, and through a replaced property', () => {
    const calls = collect({ afterCall, deep });
    vi.spyOn(calls.target, 'open').mockReturnValue({ send: () => 1 });
    calls.target.mailer = { send: vi.fn(() => 2) };
    expect([calls.target.open().send('a'), calls.target.mailer.send('b'), calls.size]).toEqual([1, 2, 2]);
  });

  test("collect.methods records a runner's stub under any name, and leaves a stored handler as it is", () => {
    const calls = collect.methods();
    const handler = () => {};
    Object.assign(calls.target, { send: vi.fn(), onmessage: handler });
    calls.target.send('a');
    expect(calls.events).toEqual([{ type: 'send', value: ['a'] }]);
    expect(calls.target.onmessage).toBe(handler);
  });

  test("a runner's stub sees its own call as recorded, and a stub may call itself or be called with new", () => {
    const calls = collect(send);
    calls.target.send = vi.fn(() => calls.size);
    expect(calls.target.send('a')).toBe(1);
    calls.target.send = (n: number) => n > 0 && calls.target.send(n - 1);
    calls.target.send(1);
    class Message {}
    calls.target.send = Message;
    expect(new calls.target.send('b')).toBeInstanceOf(Message);
    expect(calls.events.flat()).toEqual(['a', 1, 0, 'b']);
  });

  test('a member reads the same each time, and is the original again once that is put back', () => {
    const { target } = collect({ send, deep });
    const { send: method, mailer } = target;
    Object.assign(target, { send() {}, mailer: real() });
    expect([target.send === target.send, target.mailer === target.mailer]).toEqual([true, true]);
    target.mailer = { send: () => 'second' };
    expect(target.mailer.send()).toBe('second');
    Object.assign(target, { send: method, mailer });
    expect([target.send === method, target.mailer === mailer]).toEqual([true, true]);
    Object.assign(target, { send: 7, mailer: null });
    expect([target.send, target.mailer]).toEqual([7, null]);
  });

  test("a runner's stub does not hide a call with other arguments through an earlier reference, and no stub hides another method's", () => {
    const calls = collect({ send, closed: pathOf(1, (l, c) => l.close(c[0])) });
    const { send: original, close } = calls.target;
    calls.target.send = vi.fn();
    calls.target.send('a', 1);
    for (const args of [['a'], ['a', 2], ['a', 1, 2]]) original(...args);
    close('a', 1);
    expect(calls.events.map(({ type }) => type)).toEqual(['send', 'send', 'send', 'send', 'closed']);
    calls.target.send = () => {};
    calls.target.send('b');
    close('c');
    expect(calls.size).toBe(7);
  });

  test('a wrapper that passes on other arguments later has its call recorded once, also if another method is stubbed', async () => {
    const calls = collect(send);
    const original = calls.target.send;
    calls.target.send = async (text: string) => (await nextTask(), original(`${text}!`));
    const sending = calls.target.send('a');
    calls.target.close = vi.fn();
    await sending;
    expect(calls.events).toEqual([['a']]);
  });

  test('a spy in the middle of a path gives the mock that the method gave', () => {
    const calls = collect(afterCall);
    const open = vi.spyOn(calls.target, 'open');
    const result = calls.target.open();
    result.send('a');
    expect([result === open.mock.results[0]?.value, calls.size]).toEqual([true, 1]);
  });

  test('mockReturnThis() in the middle of a path goes on with the same mock', () => {
    const calls = collect(afterCall);
    vi.spyOn(calls.target, 'open').mockReturnThis();
    expect(calls.target.open()).toBe(calls.target);
    calls.target.send('a');
    expect(calls.events).toEqual([['a']]);
  });

  test('a stub for a member that one chain calls and another reads from serves both', () => {
    const calls = collect({ called: pathOf(0, (l) => l.mailer()), deep });
    calls.target.mailer = Object.assign(() => 'called', real());
    expect([calls.target.mailer(), calls.target.mailer.send('a'), calls.size]).toEqual(['called', 'real', 2]);
  });

  test('a member can still be deleted, and the mock can be frozen', () => {
    const { target } = collect({ send, deep }, { plain: true });
    delete target.mailer;
    const stub = (target.send = () => 'stub');
    Object.freeze(target);
    expect([target.mailer, target.send]).toEqual([undefined, stub]);
  });

  test('accept(mock()) captures through a stub', () => {
    const [target, combiner] = [mock<Anything>(), pathOf(1, (l, c) => l.send(c[0]))];
    combiner.accept(target);
    vi.spyOn(target, 'send').mockReturnValue('stub');
    expect([target.send('a'), combiner.getValue()]).toEqual(['stub', ['a']]);
  });
});

describe('on a real object', () => {
  test('a stub that was made before the collector is recorded', () => {
    const mailer = { send: vi.fn() };
    mailer.send('before');
    using calls = collect.spyOn(mailer, 'send');
    vi.spyOn(mailer, 'send').mockReturnValue('stub');
    expect([mailer.send('a'), calls.events]).toEqual(['stub', [['a']]]);
  });

  test('one stubbed call among passed ones is noticed, also after the spy was cleared', () => {
    const mailer = real();
    using calls = collect.spyOn(mailer, 'send');
    const spy = vi.spyOn(mailer, 'send');
    mailer.send();
    spy.mockClear().mockReturnValueOnce('stub');
    expect(calls.size).toBe(1);
    mailer.send();
    expect(() => calls.size).toThrow('a stub has replaced send');
    calls.clear();
    mailer.send();
    expect(calls.size).toBe(1);
  });

  test("a stub of Jasmine's is noticed too", () => {
    const { jasmine } = createRequire(import.meta.url)('jasmine-core').noGlobals();
    const mailer = real();
    using calls = collect.spyOn(mailer, 'send');
    mailer.send = new jasmine.Spy('send', {});
    expect(calls.size).toBe(0);
    mailer.send();
    expect(() => calls.size).toThrow('a stub has replaced send');
  });

  test("a stub on a module's export is noticed, and a spy that passes calls through is not", () => {
    using calls = collect.spyOn(analytics, 'track');
    using spy = vi.spyOn(analytics, 'track');
    analytics.track('a');
    expect(calls.events).toEqual([['a']]);
    spy.mockReturnValue('stub');
    analytics.track('b');
    expect(() => calls.events).toThrow('a stub has replaced track');
  });

  test('a timeout says that a plain function has replaced the method', async () => {
    const mailer = real();
    using calls = collect.spyOn(mailer, 'send', { timeout: 0 });
    expect((await rejectionOf(calls.next())).message).not.toContain('replaced');
    mailer.send = () => 'other';
    expect((await rejectionOf(calls.next())).message).toContain(
      'send has been replaced since the collector spied on it',
    );
  });
});

describe("Jasmine's spyOn on a mock", () => {
  const { jasmine } = createRequire(import.meta.url)('jasmine-core').noGlobals();
  const registry = () =>
    new jasmine.SpyRegistry({
      createSpy: (name: string, originalFn: unknown) => new jasmine.Spy(name, {}, { originalFn }),
    });

  test.each(Object.entries(MOCKS))('answers on %s, and each call is recorded once', (_, make) => {
    const [calls, object] = make();
    const spy = registry().spyOn(object, 'send').and.returnValue('stub');
    expect(object.send('a')).toBe('stub');
    spy.and.callThrough();
    expect([object.send('b'), calls.size]).toEqual(['real', 2]);
    expect([jasmine.isSpy(object.send), object.send.calls.allArgs()]).toEqual([true, [['a'], ['b']]]);
  });

  test('is not needed for the first call to an assigned spy to be recorded', () => {
    const calls = collect(send);
    calls.target.send = new jasmine.Spy('send', {});
    calls.target.send('a');
    expect(calls.events).toEqual([['a']]);
  });
});

test.each(Object.entries(RUNNERS))('a stub of %s stays while a path goes through `return this`', (_, spyOn) => {
  const base = { ...real(), open: () => base };
  const calls = collect(afterCall, { base });
  const restore = spyOn(calls.target, true);
  expect([calls.target.open().send('a'), calls.target.open().send('b')]).toEqual(['stub', 'stub']);
  restore();
  expect([calls.target.open().send('c'), calls.events]).toEqual(['real', [['a'], ['b'], ['c']]]);
});

test.each(Object.entries(RUNNERS))('%s can stub a method whose base is its own kind of spy', (_, spyOn) => {
  const base = real();
  const restoreBase = spyOn(base, false);
  const calls = collect(send, { base });
  const restore = spyOn(calls.target, true);
  expect([calls.target.send('a'), base.send()]).toEqual(['stub', 'real']);
  restore();
  expect([calls.target.send('b'), calls.size]).toEqual(['real', 2]);
  restoreBase();
});

describe('a call through a stub on a mock', () => {
  const sends = () => collect(pathOf(1, (l, c) => l.send(c[0])));

  test("is recorded once if a runner's stub passes on other arguments", () => {
    const calls = sends();
    const { send } = calls.target;
    vi.spyOn(calls.target, 'send').mockImplementation((text) => send(`${String(text)}!`));
    calls.target.send('a');
    expect(calls.events).toEqual([['a']]);
  });

  test('is not recorded again if the stub clears the collector before it passes the call on', () => {
    const calls = sends();
    const { send } = calls.target;
    vi.spyOn(calls.target, 'send').mockImplementation((text) => (calls.clear(), send(text)));
    calls.target.send('a');
    expect(calls.events).toEqual([]);
  });

  test('from before clear() is not mistaken for a later call with the same arguments', () => {
    const calls = sends();
    const { send } = calls.target;
    vi.spyOn(calls.target, 'send').mockReturnValue('stub');
    calls.target.send('a');
    calls.clear();
    send('a');
    expect(calls.events).toEqual([['a']]);
  });

  test('is kept apart from the calls to the same name on another step', async () => {
    const calls = collect({
      mail: pathOf(1, (l, c) => l.mail.send(c[0])),
      sms: pathOf(1, (l, c) => l.sms.send(c[0])),
    });
    const { mail, sms } = calls.target;
    const { send } = mail;
    mail.send = async (text: string) => {
      sms.send(text);
      await nextTask();
      send(text);
    };
    const sending = mail.send('a');
    vi.spyOn(sms, 'send');
    sms.send('a');
    await sending;
    expect(calls.events.map(({ type }) => type)).toEqual(['mail', 'sms', 'sms']);
  });

  test('is recorded for both steps if a stub calls the stub of the same name on another step', () => {
    const calls = collect({
      mail: pathOf(1, (l, c) => l.mail.send(c[0])),
      sms: pathOf(1, (l, c) => l.sms.send(c[0])),
    });
    const { mail, sms } = calls.target;
    vi.spyOn(sms, 'send').mockReturnValue('stub');
    vi.spyOn(mail, 'send').mockImplementation(() => sms.send('b'));
    mail.send('a');
    expect(calls.events.map(({ type }) => type)).toEqual(['mail', 'sms']);
  });

  test("leaves the stub's own getters their `this`", () => {
    const calls = sends();
    const stub = () => 'stub';
    const notes = new WeakMap([[stub, 'note']]);
    calls.target.send = Object.defineProperty(stub, 'note', {
      get(this: typeof stub) {
        return notes.get(this);
      },
    });
    expect(calls.target.send.note).toBe('note');
  });
});

test("a runner's spy in the base does not make a declared method pass for a spy", () => {
  const calls = collect(
    pathOf(1, (l, c) => l.send(c[0])),
    { base: { send: vi.fn() } },
  );
  expect([calls.target.send.mock, calls.target.send.getMockName]).toEqual([undefined, undefined]);
});

test('deleting a function that the code has stored under a declared name does not bring the method back', () => {
  const { target } = collect(
    pathOf(1, (l, c) => l.send(c[0])),
    { plain: true },
  );
  target.send = () => 'handler';
  delete target.send;
  expect('send' in target).toBe(false);
});
