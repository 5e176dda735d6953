import sinon from 'sinon';

let copies = 0;

/** run.js makes the copies. A file that the runtime has not seen is the one sure way to run a module again. */
export const loadAnew = () => import(/* @vite-ignore */ `../copy-${++copies}.js`);

export function fakeWithSinon() {
  const clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  return () => clock.restore();
}
