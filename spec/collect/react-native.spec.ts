// The shapes of React Native's emitters and animated values.
import { collect } from 'event-combiner';
import { expect, expectTypeOf, test, vi } from 'vitest';
import { untyped } from '../support/fixtures.js';

type Listener = (code: string) => void;

function createScanner() {
  const listeners = new Set<Listener>();
  const subscribe = (_: 'scan', listener: Listener) => (
    listeners.add(listener),
    { remove: () => listeners.delete(listener) }
  );
  return { listeners, subscribe };
}

test.each(['addListener', 'addEventListener'] as const)(
  'a lone %s that returns { remove() } is an emitter',
  (method) => {
    const { listeners, subscribe } = createScanner();
    const scans = collect.on(
      method === 'addListener' ? { addListener: subscribe } : untyped({ addEventListener: subscribe }),
      'scan',
    );
    listeners.forEach((listener) => listener('4711'));
    scans.dispose();
    expect([scans.events, listeners.size]).toEqual([[['4711']], 0]);
  },
);

test('their events have types', () => {
  const { subscribe } = createScanner();
  using one = collect.on({ addListener: subscribe }, 'scan');
  using other = collect.on({ addEventListener: subscribe }, 'scan');
  expectTypeOf([one.events, other.events]).toEqualTypeOf<(readonly (readonly [code: string])[])[]>();
  expect(one.size + other.size).toBe(0);
});

test('a lone addListener that returns the emitter is refused, and the emitter is not removed', () => {
  const emitter = { addListener: (): unknown => emitter, remove: vi.fn() };
  expect(() => collect.on(untyped(emitter), 'scan')).toThrow(
    'is enough if it returns an unsubscribe function or { remove() }',
  );
  expect(() => collect.from(untyped(emitter))).toThrow('for an emitter, use collect.on(emitter, name)');
  expect(emitter.remove).not.toHaveBeenCalled();
});

test.each(['0', 0, Symbol('id')])('a listener whose id is %s is removed by that id', (id) => {
  const listeners = new Map<unknown, (state: { value: number }) => void>();
  const values = collect.from({
    addListener: (listener: (state: { value: number }) => void) => (listeners.set(id, listener), id),
    removeListener: (key: unknown) => listeners.delete(key),
  });
  listeners.get(id)?.({ value: 1 });
  values.dispose();
  expect([values.single().value, listeners.size]).toEqual([1, 0]);
});

test('the result of a push is not taken for an id', () => {
  const listeners: unknown[] = [];
  const source = { addListener: (listener: Listener) => listeners.push(listener), removeListener: vi.fn() };
  collect.from(source).dispose();
  expect(source.removeListener.mock.calls).toEqual([listeners]);
});
