// npm run demo [-- page.html]
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { inspect } from 'node:util';
import { readPage } from './read-page.js';

const REASONS: Record<string, string> = { ENOENT: 'there is no such file', EISDIR: 'it is a folder' };

function readHtml(name: string | undefined): string {
  // npm runs scripts in the package's root, and keeps the user's own folder in INIT_CWD.
  const path = name === undefined ? new URL('page.html', import.meta.url) : resolve(process.env.INIT_CWD ?? '', name);
  try {
    const bytes = readFileSync(path);
    // Windows tools save "Unicode" as UTF-16 with this mark.
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    console.error(
      `Cannot read ${name}: ${REASONS[code] ?? message}. Give the path of an HTML file, or none for the sample.`,
    );
    process.exit(1);
  }
}

function show(title: string, events: unknown[]): void {
  console.log(`${title}: ${events.length}`);
  for (const event of events) console.log(`  ${inspect(event, { breakLength: Infinity })}`);
}

const { links, tags } = readPage(readHtml(process.argv[2]));
show("onattribute('href', c[0]) as string", links);
show('onopentag(c[0], c[1], c[2]) as Tuple3<string, { [s: string]: string }, boolean>', tags);
