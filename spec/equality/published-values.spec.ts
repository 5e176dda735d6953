// Value classes from published packages: equal ones match, different ones do not, and comparing changes neither.
import { inspect } from 'node:util';
import { CalendarDate } from '@internationalized/date';
import { reactive, ref } from '@vue/reactivity';
import currency from 'currency.js';
import dayjs from 'dayjs';
import { Decimal } from 'decimal.js';
import { collect } from 'event-combiner';
import { List, Map as ImmutableMap, Set as ImmutableSet } from 'immutable';
import { DateTime, Duration, Interval } from 'luxon';
import { observable } from 'mobx';
import { Temporal } from 'temporal-polyfill';
import { proxy } from 'valtio/vanilla';
import { proxyMap, proxySet } from 'valtio/vanilla/utils';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { untyped } from '../support/fixtures.js';
import { accepts, expectToldApart, failureFor, type Maker } from '../support/matching.js';

/** All that an object holds, read without running any of its code. */
const contentsOf = (value: unknown) => inspect(value, { depth: 6, showHidden: true, customInspect: false });

test.each<[string, Maker]>([
  ["Luxon's DateTime", (n) => DateTime.utc(2024, 1, n)],
  ["Luxon's Duration", (n) => Duration.fromObject({ days: n })],
  ["Luxon's Interval", (n) => Interval.after(DateTime.utc(2024), { days: n })],
  ['Day.js', (n) => dayjs(n)],
  ['CalendarDate', (n) => new CalendarDate(2024, 1, n)],
  ['Temporal', (n) => new Temporal.PlainDate(2024, 1, n)],
  ['decimal.js', (n) => new Decimal(n).div(3)],
  ['currency.js', (n) => currency(n)],
  ["Immutable's List", (n) => List([n])],
  ["Immutable's Map", (n) => ImmutableMap({ n })],
  ["Immutable's Set", (n) => ImmutableSet([n])],
  ["zod's JSON schema", (n) => z.toJSONSchema(z.number().min(n))],
  ["Vue's reactive", (n) => reactive({ list: [n] })],
  ["Vue's ref", (n) => ref(n)],
  ["MobX's observable", (n) => observable({ list: [n] })],
  ["Valtio's proxy", (n) => proxy({ list: [n] })],
  ["Valtio's proxySet", (n) => proxySet([n])],
  ["Valtio's proxyMap", (n) => proxyMap([['n', n]])],
])('%s', (_, make) => {
  expectToldApart(make);
  const values = [make(1), make(1), make(2)];
  const before = values.map(contentsOf);
  accepts(values[0], values[1]);
  failureFor(values[0], values[2]);
  expect(values.map(contentsOf)).toEqual(before);
});

test('one pattern matches two equal dates in a row', async () => {
  const [dates, date] = [collect.fn({ timeout: 0 }), DateTime.utc(2024, 1, 1)];
  for (let n = 0; n < 2; n++) dates.target(DateTime.utc(2024, 1, 1));
  await dates.waitFor([date]);
  await dates.waitFor([date]);
  dates.assertDrained();
});

test('a Set whose methods are its own properties matches by its members', () => {
  const reordered = proxySet([3, 2, 1]);
  reordered.delete(3);
  expect([
    accepts(proxySet([1, 2]), reordered),
    accepts(new Set([1, 2]), reordered),
    accepts(reordered, new Set([1, 2])),
  ]).toEqual([true, true, true]);
  expectToldApart((n) => Object.assign(new Set([n]), { add: () => n }));
  expectToldApart((n) => Object.assign(new Map(), { get: () => 0, n }));
});

test('under a property that is not enumerable, functions match by their code, and data still counts', () => {
  const schema = (value: unknown) => Object.defineProperty({ n: 1 }, '~standard', { value });
  expectToldApart((version) => schema({ version, validate() {}, more: [() => version] }));
  expectToldApart((n) => schema({ validate: n > 1 ? () => 2 : () => 1 }));
  const heldTwice = () => {
    const part = { run() {}, list: [[]] };
    return untyped([part, schema(part)]);
  };
  expect([accepts(heldTwice(), heldTwice()), accepts(heldTwice().reverse(), heldTwice().reverse())]).toEqual([
    false,
    false,
  ]);
});

test('what an instance with ordinary data inherits as data still counts', () => {
  expectToldApart((n) => Object.assign(Object.create({ n }), { id: 7 }));
});
