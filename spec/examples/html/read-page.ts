import { collect, combine, first, tuple } from 'event-combiner';
import { Parser, type Handler } from 'htmlparser2';

const handler = combine<Handler>();

// EventCombiner<Handler, string>
const link = handler
  .capture(1)
  .call((l, c) => l.onattribute('href', c[0]))
  .into(first);

// EventCombiner<Handler, Tuple3<string, { [s: string]: string }, boolean>>
const tag = handler
  .capture(3)
  .call((l, c) => l.onopentag(c[0], c[1], c[2]))
  .into(tuple);

/** Hands a collector's target to a real parser, and returns what it caught. */
export function readPage(html: string) {
  using page = collect({ link, tag }, { maxEvents: Infinity });
  new Parser(page.target).end(html);
  const { events } = page;
  return {
    links: events.filter((event) => event.type === 'link').map((event) => event.value),
    tags: events.filter((event) => event.type === 'tag').map((event) => event.value),
  };
}
