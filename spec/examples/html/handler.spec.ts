import { collect, combine, fields } from 'event-combiner';
import { Parser, type Handler } from 'htmlparser2';
import { expect, test } from 'vitest';

test('a whole handler is one timeline', async () => {
  const calls = collect.methods<Handler>(['onopentag', 'ontext', 'onclosetag']);

  new Parser(calls.target).end('<a href="/rules">Rules</a>');

  const [name, attributes] = await calls.next('onopentag');
  expect(name).toBe('a');
  expect(attributes.href).toBe('/rules');
  expect(await calls.next('ontext')).toEqual(['Rules']);
  await calls.waitFor({ type: 'onclosetag', value: ['a'] });
  calls.assertDrained();
});

test('a chain reorders and names the arguments', () => {
  const attribute = combine<Handler>()
    .capture(2)
    .call((l, c) => l.onattribute(c[1], c[0]))
    .into(fields('value', 'name'));
  const attributes = collect(attribute);

  new Parser(attributes.target).end('<img alt="A board">');

  expect(attributes.events).toEqual([{ value: 'A board', name: 'alt' }]);
});
