import type { EventEmitter } from 'node:events';
import type { Readable } from 'node:stream';
import { collect, tuple } from 'event-combiner';
import type { Store } from 'redux';
import type { BehaviorSubject, Observable } from 'rxjs';
import { expectError, expectType } from 'tsd';
import type { StoreApi, UseBoundStore } from 'zustand';

type Any = ReturnType<typeof JSON.parse>;
type State = { count: number };
declare function some<Source>(): Source;

expectType<Promise<number[]>>(collect.from(some<Observable<number>>()).toArray());
expectType<string | null>(collect.from(some<BehaviorSubject<string | null>>()).last());
// Needs TypeScript 5.5, which takes a comparison for a type guard.
expectType<string>(collect.from(some<Observable<string | null>>(), { filter: (text) => text !== null }).last());
expectType<number>(collect.from(some<{ subscribe(observer: { next?(value: number): void }): void }>()).last());

expectType<State>(collect.from(some<StoreApi<State>>()).last());
expectType<State>(collect.from(some<UseBoundStore<StoreApi<State>>>()).last());
expectType<State>(collect.from(some<Store<State>>()).last());
// It may be a Redux store under a smaller type, which would deliver its states.
expectType<unknown>(collect.from(some<{ subscribe(listener: () => void): () => void }>()).last());
expectType<number>(
  collect.from(some<AsyncIterable<string> & { subscribe(listener: (n: number) => void): void }>()).last(),
);

expectType<Date>(collect.from(some<AsyncGenerator<Date>>()).last());
expectType<string>(collect.from(some<ReadableStream<string>>()).last());
expectType<Any>(collect.from(some<Readable>()).last());

expectType<URL>(collect.from(some<(listener: (uri: URL) => unknown, self?: unknown) => { dispose(): void }>()).last());
expectType<State>(
  collect.from((listener: (state: State) => void) => some<StoreApi<State>>().subscribe(listener)).last(),
);
expectType<Any>(collect.from((listener) => some<StoreApi<State>>().subscribe(listener)).last());
expectType<Any>(collect.from((listener) => some<StoreApi<State>>().subscribe(listener)).last().count);

expectError(collect.from([1, 2]));
expectError(collect.from(Promise.resolve(1)));
expectError(collect.from(some<Observable<number>>(), { endOn: 'close' }));

const amounts = some<Observable<{ amount: number }>>();
expectType<number>(collect.from(amounts, { into: ({ amount }) => amount, filter: (n) => n > 0 }).last());
expectType<readonly [value: { amount: number }]>(collect.from(amounts, { into: tuple }).last());
expectError(collect.from(amounts, { into: (text: string) => text }));

type ExtensionEvent = Record<'addListener' | 'removeListener', (listener: (tab: number, why: string) => void) => void>;
expectType<number>(collect.from(some<ExtensionEvent>()).last());
expectError(collect.from(some<EventEmitter>()));
