/** Hosts keep the state of these in different ways. Each row makes a value that depends on `n`. */
const READABLE = {
  Date: (n) => new Date(n),
  RegExp: (n) => new RegExp(`a{${n}}`),
  URL: (n) => new URL(`http://localhost/${n}`),
  URLSearchParams: (n) => new URLSearchParams({ n }),
  Error: (n) => Object.assign(new Error('failed'), { status: n }),
  TypeError: (n) => new TypeError('failed', { cause: n }),
  AggregateError: (n) => new AggregateError([new Error(`${n}`)], 'failed'),
  DOMException: (n) => new DOMException('failed', n > 1 ? 'AbortError' : 'TimeoutError'),
  Uint8Array: (n) => new Uint8Array([n]),
  Float64Array: (n) => new Float64Array([n / 10, NaN]),
  ArrayBuffer: (n) => new Uint8Array([n]).buffer,
  DataView: (n) => new DataView(new Uint8Array([n]).buffer),
  Buffer: (n) => Buffer.from([n]),
  Map: (n) => new Map([[{ key: 1 }, [n]]]),
  Set: (n) => new Set([{ n }, 'a']),
  Headers: (n) => new Headers({ n }),
  FormData(n) {
    const form = new FormData();
    form.append('n', n);
    return form;
  },
  Request: (n) => new Request('http://localhost/', { method: n > 1 ? 'DELETE' : 'GET' }),
  Response: (n) => new Response(null, { status: 200 + n }),
  Event: (n) => new Event(n > 1 ? 'deleted' : 'saved'),
  CustomEvent: (n) => new CustomEvent('saved', { detail: { n } }),
  MessageEvent: (n) => new MessageEvent('message', { data: n }),
  ErrorEvent: (n) => new globalThis.ErrorEvent('error', { message: `${n}` }),
  KeyboardEvent: (n) => new globalThis.KeyboardEvent('keydown', { key: `${n}` }),
  DOMRect: (n) => new globalThis.DOMRect(n, 0, 1, 1),
  TextDecoder: (n) => new TextDecoder(n > 1 ? 'utf-16le' : 'utf-8'),
  Intl: (n) => new Intl.Locale(n > 1 ? 'de' : 'en'),
  Temporal: (n) => new globalThis.Temporal.PlainDate(2024, 3, n),
  document: (n) => Object.assign(globalThis.document.createElement('p'), { textContent: n }),
};

const UNREADABLE = {
  Promise: (n) => Promise.resolve(n),
  AbortSignal: (n) => (n > 1 ? AbortSignal.abort() : new AbortController().signal),
  Blob: (n) => new Blob([`${n}`]),
  File: (n) => new File([`${n}`], 'name', { lastModified: 0 }),
  WeakMap: (n) => new WeakMap([[Object, n]]),
  ReadableStream: (n) => new ReadableStream({ start: (stream) => stream.enqueue(n) }),
  EventTarget: () => new EventTarget(),
};

/** Each row is named for the global that it needs, and runs where there is one. */
const rowsOf = (table) => Object.entries(table).filter(([name]) => name in globalThis);

export function defineValueScenarios({ test, equal, library: { collect } }) {
  function calledWith(value) {
    const calls = collect.fn();
    calls.target(value);
    return calls;
  }
  const outcome = (literal, value) =>
    calledWith(value)
      .waitFor([literal], { timeout: 0 })
      .then(
        () => 'matches',
        (error) => error.name,
      );
  const printed = (value) =>
    calledWith(value)
      .quietFor(0)
      .catch((error) => error.message);

  for (const [name, make] of rowsOf(READABLE)) {
    test(`${name}: an equal value matches, and another does not, and is printed differently`, async () => {
      equal([await outcome(make(1), make(1)), await outcome(make(1), make(2))], ['matches', 'EventTimeoutError']);
      equal((await printed(make(1))) === (await printed(make(2))) && (await printed(make(1))), false);
    });
  }

  for (const [name, make] of rowsOf(UNREADABLE)) {
    test(`${name}: only the same object matches`, async () => {
      const value = make(1);
      equal([await outcome(value, value), await outcome(value, make(2))], ['matches', 'EventTimeoutError']);
    });
  }
}
