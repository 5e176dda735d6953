// With `spyOn`, a base may have state of its own, which is no stub for the real object.
import { EventEmitter } from 'node:events';
import { collect } from 'event-combiner';
import { expect, test } from 'vitest';
import { pathOf, type Anything } from '../support/paths.js';

const published = pathOf(1, (l, c) => l.publish(c[0]));

test.each<[string, (emitter: EventEmitter) => Anything, (fake: Anything) => EventEmitter]>([
  ['directly', (emitter) => ({ emitter }), (fake) => fake.emitter],
  ['inside a literal', (emitter) => ({ state: { emitter } }), (fake) => fake.state.emitter],
])('an instance under a name that the real object lacks is state, if the base holds it %s', (_, stateOf, emitterOf) => {
  const [bus, emitter]: Anything[] = [{ publish: () => 'real' }, new EventEmitter()];
  const base = {
    ...stateOf(emitter),
    publish(topic: string) {
      return emitterOf(this).emit(topic);
    },
  };
  using heard = collect.on(emitter as EventEmitter, 'paid');
  using calls = collect(published, { spyOn: bus, base });
  expect([bus.publish('paid'), heard.size, calls.size]).toEqual([true, 1, 1]);
});

class Store {
  emitter = new EventEmitter();
  publish() {
    return this;
  }
}

test.each([new Store(), { emitter: new EventEmitter() }])(
  "the real object's emitter keeps working beside %o",
  (base) => {
    const store = new Store();
    using heard = collect.on(store.emitter, 'saved');
    using calls = collect(published, { spyOn: store, base });
    store.emitter.emit('saved');
    expect([heard.size, calls.size]).toEqual([1, 0]);
  },
);

test('a nested instance of another class still replaces the real methods', () => {
  class FakeMailer {
    send() {
      return 'fake';
    }
  }
  const app = { publish() {}, mail: { send: () => 'real' } };
  using calls = collect(published, { spyOn: app, base: { mail: new FakeMailer() } });
  expect([app.mail.send(), calls.size]).toEqual(['fake', 0]);
});

test('a nested instance of the same class replaces a method only if a chain calls it', () => {
  class Mailer {
    constructor(readonly host: string) {}
    send() {
      return this.host;
    }
    check() {
      return this.host;
    }
  }
  const app = { mail: new Mailer('real') };
  const sent = pathOf(0, (l) => l.mail.send());
  using calls = collect(sent, { spyOn: app, base: { mail: new Mailer('fake') } });
  expect([app.mail.send(), app.mail.check(), calls.size]).toEqual(['fake', 'real', 1]);
});
