import { collect } from 'event-combiner';
import { autorun, observable } from 'mobx';
import { expect, onTestFinished, test } from 'vitest';

test('MobX warns of a change outside an action, and the console stays silent', () => {
  using warnings = collect.spyOn(console, 'warn', { base: { warn() {} } });
  const counter = observable({ count: 0 });
  onTestFinished(autorun(() => counter.count));

  counter.count++;

  expect(warnings.events).toEqual([[expect.stringContaining('without using an action')]]);
});
