// What the compiler infers inside a nested base. TypeScript 5.4 needs annotations here.
import { collect, combine, first } from 'event-combiner';
import { expectType } from 'tsd';

interface Logger {
  child(fields: object): Logger;
}
interface Deps {
  log: Logger;
  tools?: { audit: { log: Logger } };
  save(id: number): void;
}
const saved = combine<Deps>().captureAll('save').into(first);

// Needs noImplicitThis, without which `this` in an object literal is `any`.
// Needs TypeScript 5.5.
collect(saved, {
  base: {
    log: {
      child() {
        expectType<Logger>(this);
        return this;
      },
    },
  },
});

declare function stub<Type>(): Type;
// Needs TypeScript 5.5.
collect(saved, { base: { tools: { audit: stub() } } });
