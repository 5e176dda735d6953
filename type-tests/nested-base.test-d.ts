// What the compiler infers inside a nested base. TypeScript 5.4 needs annotations here, so it does not check this file.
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
collect(saved, { base: { tools: { audit: stub() } } });
