import { collect } from 'event-combiner';
import { expect, test } from 'vitest';
import { rejectionOf, thrownBy } from '../support/fixtures.js';
import { fluent, pathOf, type Anything } from '../support/paths.js';

const refused = pathOf(1, (l, c) => l.status(400).json(c[0]));
const linesOf = (collector: { last(): unknown }) => String(thrownBy(() => collector.last())).split('\n');

test('a failure prints whole paths, and names the step that differed', () => {
  const calls = collect(refused);
  calls.target.status(500).json({ error: 'boom' });
  calls.target.json({ ok: true });
  expect(linesOf(calls)).toEqual([
    'NoEventError: there is no event from status(400).json(c[0])',
    '  other calls:',
    "    status(500).json({ error: 'boom' })    argument 1 of status is not 400",
    '    json({ ok: true })',
  ]);
});

test('a call in the middle has a line of its own only if nothing followed it', () => {
  const calls = collect(refused);
  calls.target.status(400).send('text');
  calls.target.status(400);
  calls.target.status(404);
  expect(linesOf(calls).slice(2)).toEqual([
    "    status(400).send('text')",
    '    status(400)',
    '    status(404)    argument 1 of status is not 400',
  ]);
});

test('a method that stands twice in the path is named by its place', () => {
  using calls = collect(
    pathOf(0, (l) => l.where('a').where('b').run()),
    { spyOn: fluent('where', 'run') },
  );
  calls.target.where('a').where('c').run();
  expect(linesOf(calls)).toContain("    where('a').where('c').run()    argument 1 of the 2nd where is not 'b'");
});

test("a timeout lists the calls on a property's mock", async () => {
  const calls = collect(
    pathOf(1, (l, c) => l.user.create(c[0])),
    { timeout: 0 },
  );
  calls.target.user.upsert({ id: 1 });
  expect((await rejectionOf(calls.next())).message).toBe(
    'waited 0 ms for 1 event from user.create(c[0]), got 0\n  other calls:\n    user.upsert({ id: 1 })',
  );
});

test('a call that the filter dropped is listed with that reason', () => {
  for (const chain of [refused, pathOf(1, (l, c) => l.json(c[0]))]) {
    const calls = collect(chain, { filter: () => false, base: fluent('status') });
    calls.target.status(400).json(1);
    expect(linesOf(calls).at(-1)).toMatch(/json\(1\) {4}dropped by the filter$/);
  }
});

test('if a value is at several steps at once, a failure prints the longest way to it', async () => {
  const calls = collect(
    {
      sorted: pathOf(0, (l) => l.sort().limit(1)),
      filtered: pathOf(0, (l) => l.where().sort().limit(1)),
      plain: pathOf(0, (l) => l.limit(1)),
    },
    { base: fluent('where', 'sort', 'limit'), timeout: 1 },
  );
  calls.target.where().sort().limit(2);
  await expect(calls.next()).rejects.toThrow('where().sort().limit(2)');
});

test('two collectors that share the later steps each explain a miss by their own chain', async () => {
  const spyOn: Anything = { from() {} };
  const finding = (id: number) =>
    pathOf(
      0,
      (l) => l.from().find(id),
      () => 'row',
    );
  using ones = collect(finding(1), { spyOn, timeout: 1 });
  using twos = collect(finding(2), { spyOn, timeout: 1 });
  spyOn.from().find(3);
  await expect(ones.next()).rejects.toThrow('is not 1');
  await expect(twos.next()).rejects.toThrow('is not 2');
});
