// Inputs from real projects. The compatibility run also checks every type test with `strict` off, and under other flags.
import { any, collect, combine, first, matching, tuple, type AnsweringCombiner, type StatedCall } from 'event-combiner';
import { expectError, expectType } from 'tsd';

interface Topics {
  paid: { cents: number };
  sent: { to: string };
}
declare class Meter {
  static unit: string;
  constructor(start: number);
  add(amount: number): number;
  reset(): void;
}
type ValuesOf<Input> = Input extends unknown[] ? Input : never;
interface Api {
  count(text: string): number;
  list(options: { limit?: number; after?: string }): void;
  close?(code: number): void;
  open(url?: string): { send(text: string): void };
  publish<Topic extends keyof Topics>(topic: Topic, payload: Topics[Topic]): void;
  read(format: 'text', done: (text: string) => void): string;
  read(format: 'bytes', done: (bytes: Uint8Array) => void): number;
  /** As in pg. */
  query<Input = unknown[]>(text: string, values?: ValuesOf<Input>): Promise<{ rows: object[] }>;
  query<Input = unknown[]>(text: string, values: ValuesOf<Input>, done: (error: Error) => void): void;
  /** As in Drizzle and Prisma. */
  select<Fields extends Record<string, number>>(fields: Fields): Promise<Fields[]>;
  transaction(steps: Promise<unknown>[]): Promise<unknown[]>;
  transaction<Result>(work: (api: Api) => Promise<Result>): Promise<Result>;
  Meter: typeof Meter;
}
const [api, one] = [combine<Api>(), combine<Api>().capture(1)];
const counted = one.call((l, c) => l.count(c[0]));

// These go wrong most easily without strictNullChecks or strictFunctionTypes.
expectType<string>(
  counted
    .returns(() => 1)
    .into(first)
    .getValue(),
);
expectError(counted.returns(() => 'one'));
expectType<number | undefined>(
  one
    .call((l, c) => l.list({ limit: c[0] }))
    .into(first)
    .getValue(),
);
expectType<number>(
  one
    .call((l, c) => l.close(c[0]))
    .into(first)
    .getValue(),
);
expectType<readonly [code: number]>(api.captureAll('close').into(tuple).getValue());
expectType<string>(
  one
    .call((l, c) => l.open().send(c[0]))
    .into(first)
    .getValue(),
);
expectError(one.call((l) => l.open()));
expectType<Topics['paid']>(
  one
    .call((l, c) => l.publish('paid', c[0]))
    .into(first)
    .getValue(),
);

// A parameter that the compiler shows as `never` does not rule out its overload.
const queried = one.call((l, c) => l.query('select', [c[0]]));
queried.returns(async () => ({ rows: [] }));
expectError(queried.returns(async () => ({ rows: 1 })));
expectError(queried.returns(() => 1));

// The answers may come from an array, and may state their own `this`.
const answers = [1, 2].map((count) => () => count);
const answered = counted.returns(...answers).into(first);
api.captureAll('count').returns(...answers);
collect(answered).returns(...answers);
collect({ answered }).returns('answered', ...answers);
expectError(counted.returns(...['one'].map((text) => () => text)));
counted.returns(function (this: { n: number }) {
  return this.n;
});
expectError(
  counted.returns(function (this: { n: string }) {
    return this.n;
  }),
);

// Under isolatedDeclarations, an exported chain needs an annotation that keeps its returns.
export const exported: AnsweringCombiner<Api, string, StatedCall<number>> = answered;
collect(exported).returns(() => 2);
expectError(collect(exported).returns(() => 'two'));

// A class or a function in base may leave out any part of the real class.
class FakeMeter {
  add() {
    return 1;
  }
}
collect(answered, { base: { Meter: FakeMeter } });
collect(answered, { base: { Meter: (start) => ({ add: (amount) => start + amount }) } });
collect(answered, { base: { Meter } });
collect(answered, { base: { Meter: { unit: 'm' } } });
expectError(
  collect(answered, {
    base: {
      Meter: class {
        add = () => 'one';
      },
    },
  }),
);
expectError(collect(answered, { base: { Meter: () => ({ add: () => 'one' }) } }));

// With stated types, any<Type>() shapes the result and chooses the overload.
const stated = api.capture<[]>(0);
const selected = stated.call((l) => l.select(any<{ id: number }>()));
selected.returns(async () => [{ id: 1 }]);
expectError(selected.returns(async () => [{ id: '1' }]));
const begun = stated.call((l) => l.transaction(any<() => Promise<number>>()));
begun.returns(async () => 1);
expectError(begun.returns(async () => []));
expectError(stated.call((l) => l.count(any<number>())));

// In an inferred chain it matches every value, so it chooses nothing. Nor does a predicate that was stored.
const isPaid = matching((topic: 'paid') => topic.length > 0);
expectType<Topics[keyof Topics]>(
  one
    .call((l, c) => l.publish(any<'paid'>(), c[0]))
    .into(first)
    .getValue(),
);
expectType<Topics[keyof Topics]>(
  one
    .call((l, c) => l.publish(isPaid, c[0]))
    .into(first)
    .getValue(),
);
const read = one.call((l, c) => l.read(any<'text'>(), c[0]));
expectType<((text: string) => void) | ((bytes: Uint8Array) => void)>(read.into(first).getValue());
read.returns(() => 1);
