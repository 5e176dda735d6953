// What the text of a class is taken to say about its state, in the spellings that compilers and people use.
import { describe, expect, test } from 'vitest';
import { accepts, classFrom } from '../support/matching.js';

const PRELUDE = `const field = new WeakMap(), other = new WeakMap(), $f = field, items = [1, 2, 3, 4];
  const put = (o, m, v) => void (m.set ? m : o).set?.(m.set ? o : m, v), read = (o, m) => (m.get ? m.get(o) : o.get(m));
  const __privateAdd = put, _classPrivateFieldInitSpec = put, _class_private_field_init = put, tools = { put };
  const note = () => {};`;

function verdictsFor(source: string) {
  const Class = classFrom(`{ ${PRELUDE} (${source}) }`);
  return [1, 2].map((n) => accepts(new Class(1), new Class(n)));
}
const made = (body: string, members = '') => `class { constructor(n) { ${body} } ${members} }`;

describe('equal instances match, and different ones do not', () => {
  const withData = (members: string, body = '') => made(`this.n = n; ${body}`, members);
  const hidden = (members: string) => made('this.#n = n;', `#n; ${members}`);

  test.each([
    ...['#a = 1;', 'this.#a = 1', 'field.set(this, 1)'].flatMap((text) => [
      withData(`run() { /* one * / two\n ${text} */ }`),
      withData(`run() { // and ${text}\n }`),
      withData(`run() { return 'it\\'s ${text}'; }`),
      withData(`run() { return "a \\" ${text}"; }`),
      withData(`run() { return \`a \\\`\n ${text.replace('#', ' # ')}\`; }`),
    ]),
    ...['return /', 'x =/', 'x = /', 'f(  /', 'return /[/]', 'return /[ab/\\]/]', 'return /\\/ '].map((start) =>
      withData(`run() { ${start} #a = 1;/${start.startsWith('f') ? ')' : ''}; }`),
    ),
    withData('static  #count = 0;'),
    withData('#type; static is(x) { return #type  in x; }'),
    withData('#t; #type2() {}'),
    withData('', "Reflect.set(this, 'n', n);"),
    withData('', 'tools.put(this, field), tools.put(this, field, n);'),
    ...['void 0', 'undefined', '{ writable: true, value: void 0 }', '{value:void 0}'].map((none) =>
      withData('', `field.set(this,  ${none} );`),
    ),
    withData('', '__privateAdd(this, field);'),
    withData('', 'put(this, field, n);'),
    withData('', 'let own = field; put(this, own), put(this, own, n);'),
    withData('', 'const  own = field; put(this, own), put(this, own, n);'),
    'class { constructor(n, map = field) { this.n = n; put(this, map), put(this, map, n); } }',
    'function Old(n, map = field) { this.n = n; put(this, map), put(this, map, n); }',
    'class { constructor(n, map) { this.n = n; note(this, map), note(this, map, n); } }',
    'function Old(n, map) { this.n = n; note(this, map), note(this, map, n); }',
    withData('close() { put(this, field); } open() {put(this,field)}', 'put(this, field);'),
    hidden('#show(a, b) { if (a) { a = {}; } return this.#n; } toJSON() { return this.#show(); }'),
    hidden('get #shown() {return this.#n} toJSON() { return this.#shown; }'),
    hidden('get n() { const copy = [this.#n]; return copy.pop(); }'),
    hidden('get n() { return [this.#n].pop(); }'),
    hidden('get n() { /* was list.pop() */ return this.#n; }'),
    hidden('toString() { return `a ${`b ${{ n: this.#n }.n} }`} \\${c} ${/`/.source}`; }'),
    withData('run() { return note(this, field); }', 'note(this, field); note(this, field);'),
    withData('run() { return read(this, field) ?? note(this, field, 1); }', 'note(this, field);'),
    `(() => { const of = (o) => field.get(o) ?? field.set(o, {}).get(o); return ${made('this.id = 7; of(this).n = n;', 'get n() { return of(this).n; }')}; })()`,
    withData('get n2() { return field.has(this) + Math.random(); } toJSON() { return Math.random(); }'),
    made('this.id = 7; put(this, field, n);', 'get n() { return field.get(this); }'),
    made(
      'this.id = 7; Object.defineProperty(this, Symbol.for("n"), { value: n });',
      'get n() { return this[Symbol.for("n")]; }',
    ),
    hidden('get n() { return this.#n >> 0; }'),
    hidden('[Symbol.toPrimitive](hint) { return hint === "default" ? this.#n : 0; }'),
    hidden('toJSON(...args) { return args.length === 0 ? this.#n : 0; }'),
    ...['field.get(this)', 'read(this, field)', 'read(this,field,"f")', 'read(field, this)', 'read(field,this)'].map(
      (access) =>
        made('(0, Reflect.apply)(put, 0, [this, field, n]);', `[Symbol.iterator]() { return [${access}].values(); }`),
    ),
    `class extends (${made('Reflect.apply(put, 0, [this, field, n]);', 'show() { return field.get(this); }')}) { toJSON() { return [this.a, super.show()]; } }`,
    `class extends (${made('Reflect.apply(put, 0, [this, field, n]);', 'show() { return field.get(this); }')}) { zero() { return 0; } toJSON() { return [this.zero(), this.show()]; } }`,
    made("Object.defineProperty(this, 'toJSON', { value: () => n });"),
    made("Object.defineProperty(this, '__private_0_run', { value: n === 1 ? put : read });"),
  ])('%s', (source) => {
    expect(verdictsFor(source)).toEqual([true, false]);
  });
});

describe('no instances match, since a field is not shown', () => {
  const lowered = (members: string) => made('field.set(this, n);', members);

  test.each([
    made('', '#a=1'),
    made('', '#a  = 1; static #b;'),
    made('', '#a; set(n) { return `${(this.#a = n)}`; }'),
    made('', 'half(n) { return n / 2; } #a = 1; third(n) { return n / 3; }'),
    made('', "a() { return ''; } #a = 1; b() { return ''; }"),
    made('', '/**/ #a = 1; /**/'),
    made('const _this2 = this; field.set(_this2 , n);'),
    made('$f.set(this, void 0); put(this, $f, n);'),
    made('field.set(this, void 0);', 'run() { return field.get(this); }'),
    ...['__privateAdd', '_classPrivateFieldInitSpec', '_class_private_field_init'].flatMap((helper) => [
      made(`${helper}(this,field,n);`),
      made(`const _this = this; ${helper}(_this,  field, n);`),
    ]),
    made('put(this, field); put(this, field, n);'),
    'class { a = (put(this, field), put(this, field, 1)); }',
    // The quote in the inner template hides the declaration.
    ...['this.#key=n', 'this.#key  = n'].map((set) => made(set, "a() { return `${`'`}`; } #key; b() { return '\"'; }")),
    made('put(this,field ),put(this,  field,n);'),
    made('(0, tools.put)(this, field); (0, tools.put)(this, field, n);'),
    made('put(this, field, n);', 'amount() { return read(field, this); }'),
    ...[
      'field.get(this).length',
      'read(this, field, "f")?.size',
      'read(this,field,"f") >= 1',
      'read(field, this) !== 1',
      'read(field,this)<2',
      'field.get(this) == 1',
    ].map((glimpse) => lowered(`get some() { return ${glimpse}; }`)),
    ...[
      'items.shift()',
      'field.get(this).pop?.(items.pop())',
      'read(this, field).next()',
      'read(field, this).delete(1)',
      'read(this, field)._++',
      'read(field,this).next()',
      'this.reads++',
      'this.state.reads++',
    ].map((use) => lowered(`get n() { return ${use}, field.get(this); }`)),
    lowered('get n() { const same = this.list; same.splice(0); return field.get(this); }'),
    made(
      '',
      '#a = 1; #b = 2; #show() { return this.#a; } #hide() { return this.#b; } toJSON() { return this.#show(); }',
    ),
    made('', '#a = 1; #b = 2; get a() { return String(this.#a).call(this); }'),
    made('this.#n = n;', "#n; get kind() { /* not #n */ return 'money'; }"),
    made('', '#a = 1; toJSON() { return this.hide; } hide() { return this.#a; }'),
    made('', '*[Symbol.iterator]() { yield read(this, field)?.shift(); }'),
  ])('%s', (source) => {
    expect(verdictsFor(source)).toEqual([false, false]);
  });
});

test.each([
  'get n() { return this.a + this.note(); } note() { return this.log.push(1); }',
  'toString() { return this.note(); } note() { return this.log.push(1); }',
  '[Symbol.iterator]() { this.log.push(1); return [].values(); }',
  '[Symbol.iterator]() { this.log.push(1); return Array.of(this, field).values(); }',
])('%s reads only ordinary properties, and is not run', (members) => {
  const Class = classFrom(`(class { log = []; ${members} })`);
  const instance = new Class();
  expect(accepts(instance, new Class())).toBe(true);
  expect(instance.log).toEqual([]);
});

test('a getter that gives a function which the instance holds is compared by it', () => {
  const Holder = classFrom(
    '(class { #run; constructor(run) { this.#run = run; } get run() { return [this.#run].map((f) => f)[0]; } })',
  );
  const adding = (n: number) => (m: number) => m + n;
  expect(accepts(new Holder(adding(1)), new Holder(adding(2)))).toBe(false);
});
