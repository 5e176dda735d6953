import type { EventEmitter } from 'node:events';
import { collect, combine, first, tuple, type EventCollector, type EventCombiner } from 'event-combiner';
import { expectAssignable, expectError, expectType } from 'tsd';
import type { Listener } from './fixtures.js';

// Parameters that the compiler cannot read

const ticker = combine<EventEmitter<{ tick: [number] }>>();
expectType<readonly unknown[]>(ticker.captureAll('emit').into(tuple).getValue());
const tick = ticker
  .capture(1)
  .call((l, c) => l.emit('tick', c[0].as<number>()))
  .into(first);
expectType<number>(tick.getValue());
expectType<readonly [unknown, unknown]>(ticker.captureAll('on').into(tuple).getValue());

// Parameters that follow from a format string, as pino's do

type Slots<Format> = Format extends `${string}%d${infer Rest}` ? [number, ...Slots<Rest>] : [];
interface Logger {
  one<Format extends string>(format: Format, ...args: Slots<Format>): void;
  info<Format extends string>(format: Format, ...args: Slots<Format>): void;
  info(context: object, text?: string, ...args: unknown[]): void;
  plain(text: string): void;
  plain(context: object, text: string, ...args: unknown[]): void;
  tagged: { (text: string): void; tag: string };
  named<Name extends string>(name: Name): void;
  each<Item>(visit: (item: Item) => void, label: string): void;
}
const logger = combine<Logger>();
expectType<unknown>(
  logger
    .capture(1)
    .call((l, c) => l.one('took %d ms', c[0]))
    .into(first)
    .getValue(),
);
expectType<number>(
  logger
    .capture(1)
    .call((l, c) => l.info('took %d ms', c[0].as<number>()))
    .into(first)
    .getValue(),
);
expectType<readonly [string] | readonly [object, string, ...unknown[]]>(
  logger.captureAll('plain').into(tuple).getValue(),
);
expectType<readonly [string]>(logger.captureAll('named').into(tuple).getValue());
expectType<readonly [string]>(logger.captureAll('tagged').into(tuple).getValue());
expectType<2>(logger.captureAll('each').into(tuple).getValue().length);

// An optional prop

type Props = { onChange?: (text: string) => void; listener?: Listener };
const changed = combine<Props['onChange']>().captureAll().into(first);
expectType<(text: string) => void>(collect(changed).target);
expectAssignable<EventCombiner<Props['onChange'], string>>(changed);
expectAssignable<EventCollector<Props['onChange'], string>>(collect(changed));
expectType<string>(combine<Props['listener']>().captureAll('closed').into(first).getValue());
expectType<string>(
  combine<Props['listener']>()
    .capture(1)
    .call((l, c) => l.closed(c[0]))
    .into(first)
    .getValue(),
);

// A method beside an index signature

const open = combine<{ [key: string]: unknown; saved(id: number): void }>();
expectType<readonly [id: number]>(open.captureAll('saved').into(tuple).getValue());
expectType<number>(
  open
    .capture(1)
    .call((l, c) => l.saved(c[0]))
    .into(first)
    .getValue(),
);
expectError(open.captureAll('other'));

// A hook that is a function or an object, and a class

type Hook = (id: string) => void;
const plugin = combine<{ load?: Hook | { handler: Hook }; Client: new (url: string) => object; name: string }>();
expectType<readonly [id: string]>(plugin.captureAll('load').into(tuple).getValue());
expectType<string>(
  plugin
    .capture(1)
    .call((l, c) => l.load(c[0]))
    .into(first)
    .getValue(),
);
expectType<readonly [url: string]>(plugin.captureAll('Client').into(tuple).getValue());
expectError(plugin.captureAll('name'));

// What stays refused, and what an unfinished chain's message must not cost

const closed = combine<Listener>().captureAll('closed').into(first);
expectError(collect(closed, { base: { withError: undefined } }));
expectError(collect(combine<Listener>().captureAll('closed')));
expectType<{ type: 'into'; value: string }>(collect({ into: closed }).last());
