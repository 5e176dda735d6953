// These specs spy on the language itself, so they run in a process of their own, against the built library.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

function outputOf(body: string) {
  const script = `import { collect, combine, tuple } from './dist/index.js'; ${body}`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }));
}

test('a spy on any built-in function gives one event for each call or is refused, and nothing stays patched', () => {
  const verdicts = outputOf(`
    const classes = { Array, Object, Function, String, Number, RegExp, Map, Set, WeakMap, WeakSet, Promise, Error, Symbol };
    const iterators = [[], new Map(), new Set()].map((items) => Object.getPrototypeOf(items.values()));
    const holders = [Reflect, Math, JSON, ...iterators, Object.getPrototypeOf(iterators[0])];
    for (const type of Object.values(classes)) holders.push(type, type.prototype);
    const members = holders.flatMap((holder) => Reflect.ownKeys(holder).map((key) => [holder, key]));
    for (const name of [...Object.keys(classes), 'Proxy']) members.push([globalThis, name]);
    const [{ apply }, verdicts] = [Reflect, { recorded: [], refused: [], wrong: [] }];
    for (const [holder, key] of members) {
      const { value, configurable } = Object.getOwnPropertyDescriptor(holder, key);
      if (typeof value !== 'function' || !configurable) continue;
      let verdict = 'wrong';
      try {
        const calls = collect.spyOn(holder, key);
        try { apply(holder[key], undefined, [])?.catch?.(() => {}); } catch {}
        const { events } = calls;
        calls.dispose();
        if (events.length === 1 && calls.size === 1) verdict = 'recorded';
      } catch ({ message }) {
        if (message.includes('the library itself calls that built-in function: use')) verdict = 'refused';
      }
      verdicts[holder[key] === value ? verdict : 'wrong'].push(String(key));
    }
    console.log(JSON.stringify(verdicts));`);
  expect(verdicts.wrong).toEqual([]);
  expect(verdicts.refused).toContain('isArray');
  expect(verdicts.recorded).toEqual(
    expect.arrayContaining(['random', 'parse', 'assign', 'freeze', 'sort', 'includes']),
  );
});

test('a pattern may need the built-in function that is spied on', () => {
  const events = outputOf(`
    const chain = combine().capture(1).call((l, c) => l.getOwnPropertySymbols({ id: c[0] })).into(tuple);
    const calls = collect(chain, { spyOn: Object });
    calls.clear();
    Object.getOwnPropertySymbols({ id: 7 });
    calls.dispose();
    console.log(JSON.stringify(calls.events));`);
  expect(events).toEqual([[7]]);
});
