// That these are errors. What each one says, and where, is in spec/builder/compile-errors.spec.ts.
import { any, combine, containing, fields, first, matching, tuple } from 'event-combiner';
import { expectError } from 'tsd';
import type { Feed, Listener, Shop } from './fixtures.js';

const listener = combine<Listener>();
const one = listener.capture(1);
const shop = combine<Shop>().capture(1);
declare const count: number;

expectError(one.call((l, c) => l.opened(c[0])));
expectError(listener.captureAll('name'));
expectError(one.call((l, c) => l.moved(7, c[0], any())));
expectError(
  one.call((l, c) =>
    l.moved(
      matching((id: number) => id > 0),
      c[0],
      any(),
    ),
  ),
);
expectError(one.call((l, c) => l.closed(c[0], any())));
expectError(listener.capture(2).call((l, c) => l.closed(c[0])));
expectError(one.call((l, c) => l.moved('pawn', c[0], c[0])));
expectError(listener.capture(-1));
expectError(listener.capture(33));
expectError(listener.capture(count));
expectError(
  one.call((l, c) => {
    l.closed(c[0]);
  }),
);
expectError(one.call((l, c) => l.closed(c[0])).into((reason: number) => reason));
expectError(one.call((l, c) => l.closed(c[0])).into(fields('reason', 'code')));
expectError(listener.captureAll('moved').into(fields('id')));
expectError(one.into(tuple));
expectError(one.call((l, c) => l.closed(c[0].as<number>())).into(first));
expectError(
  combine<Feed>()
    .capture(1)
    .call((l, c) => l.on('tock', c[0])),
);
expectError(shop.call((l, c) => l.paid(containing({ id: c[0], byer: any() }))));
expectError(shop.call((l, c) => l.paid(containing({ id: c[0], buyer: containing({ agee: 1 }) }))));
expectError(shop.call((l, c) => l.paid(containing({ id: c[0], buyer: containing({ age: 'old' }) }))));
expectError(shop.call((l, c) => l.paid(containing({ id: c[0], position: [1, 2] }))));
