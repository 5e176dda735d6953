import { collect } from 'event-combiner';
import { expect, test } from 'vitest';
import { createStore } from 'zustand/vanilla';

test('a store goes through loading to its result', async () => {
  const store = createStore(() => ({ isLoading: false, names: [] as string[] }));
  using states = collect.from(store);

  store.setState({ isLoading: true });
  setTimeout(() => store.setState({ isLoading: false, names: ['pawn'] }));

  expect((await states.next()).isLoading).toBe(true);
  expect((await states.next()).names).toEqual(['pawn']);
});
