// With no runner to keep it alive, a process must stay up for a pending timeout, and end once its collectors are disposed.
// A leaked timer would hold it for an hour.
import { equal, rejects } from 'node:assert/strict';
import { mock } from 'node:test';

if (process.argv.includes('--faked')) mock.timers.enable();
const { collect, combine, first } = await import('event-combiner');

for (let n = 0; n < 20; n++) {
  const numbers = collect(combine().captureAll().into(first), { timeout: 3_600_000 });
  await rejects(numbers.next({ timeout: 1 }), { name: 'EventTimeoutError' });
  const controller = new AbortController();
  const waits = Promise.allSettled([numbers.next(), numbers.next({ signal: controller.signal }), numbers.next()]);
  numbers.target(n);
  controller.abort();
  numbers.dispose();
  equal((await waits).map(({ value, reason }) => value ?? reason.name).join(), `${n},AbortError,NoEventError`);
}
console.log('twenty collectors are disposed');
