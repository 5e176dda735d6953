// Published classes are lowered and minified. No build of one may give a false match.
import { transformSync as babel } from '@babel/core';
import { minifySync, transformSync as swc } from '@swc/core';
import { transformSync as esbuild } from 'esbuild';
import { createInstrumenter } from 'istanbul-lib-instrument';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { accepts, classFrom } from '../support/matching.js';

type Build = (source: string) => string;

const withBabel =
  (targets: string, loose = false): Build =>
  (source) =>
    babel(source, { configFile: false, sourceType: 'script', presets: [['@babel/preset-env', { targets, loose }]] })!
      .code!;
const withSwc =
  (target: 'es5' | 'es2020' | 'es2022', loose = false): Build =>
  (source) =>
    swc(source, { swcrc: false, isModule: false, jsc: { target, loose } }).code;
const withTsc =
  (target: ts.ScriptTarget): Build =>
  (source) =>
    ts.transpile(source, { target });

const COMPILERS = Object.entries<Build>({
  'no compiler': (source) => source,
  'esbuild, ES2020': (source) => esbuild(source, { target: 'es2020' }).code,
  'esbuild, ES2022': (source) => esbuild(source, { target: 'es2022' }).code,
  'tsc, ES2015': withTsc(ts.ScriptTarget.ES2015),
  'tsc, ES2022': withTsc(ts.ScriptTarget.ES2022),
  'SWC, ES5': withSwc('es5'),
  'SWC, ES2020': withSwc('es2020'),
  'SWC, ES2020, loose': withSwc('es2020', true),
  'SWC, ES2022': withSwc('es2022'),
  'Babel, IE 11': withBabel('ie 11'),
  'Babel, IE 11, loose': withBabel('ie 11', true),
  'Babel, Chrome 70': withBabel('chrome 70'),
  'Babel, Node 20': withBabel('node 20'),
});
const MINIFIERS = Object.entries<Build>({
  'not minified': (code) => code,
  'minified by esbuild': (code) => esbuild(code, { minify: true }).code,
  'minified by SWC': (code) => minifySync(code, { compress: true, mangle: true, module: false }).code,
});

const holding = (members: string) => `class { #n; constructor(n) { this.#n = n; } ${members} }`;

/** Equal instances of these match, and different ones do not. */
const READABLE = {
  'a getter': holding('get n() { return this.#n; }'),
  toJSON: holding('toJSON() { return { cents: this.#n }; }'),
  valueOf: holding('valueOf() { return this.#n; }'),
  toString: holding('toString() { return `${this.#n} cents`; }'),
  'Symbol.toPrimitive': holding('[Symbol.toPrimitive]() { return this.#n; }'),
  'a method that toString calls': holding('hex() { return this.#n; } toString() { return "#" + this.hex(); }'),
  'a #private method that toJSON calls': holding('#text() { return this.#n; } toJSON() { return this.#text(); }'),
  'a subclass that calls an inherited method': `class extends ${holding('get n() { return this.#n; } hex() { return this.#n; }')} { toString() { return this.hex(); } }`,
  'a #private method with a default': holding(
    '#format(digits = 2) { return this.#n.toFixed(digits); } toString() { return this.#format(); }',
  ),
  'a getter with branches': holding(
    'get n() { if (this.#n === undefined) return 0; return this.#n ? this.#n : 0 || -1; }',
  ),
  'a getter whose string seems to use something up': holding(
    'get n() { globalThis.noted = "list.pop()"; return this.#n; }',
  ),
  'a #private field beside public data': holding('id = 7; get n() { return this.#n; }'),
  'public data and a logger':
    'class { constructor(n) { this.n = n; note(this, level); } run() { return note(this, level); } }',
  'public data and a cache': 'class { constructor(n) { this.n = n; } get twice() { return cached(this); } }',
  'public data beside a brand': 'class { #type; constructor(n) { this.n = n; } }',
  'public data beside a #private method':
    'class { constructor(n) { this.n = n; this.#check(); } #check() { return this.n; } run() { return this.#check(); } }',
  'public data beside a regular expression':
    'class { constructor(n) { this.n = n; } isWhite(text) { return /^#fff;?$/.test(text); } }',
  'public data and helpers that are given this':
    'class { constructor(n) { this.n = n; note(this, n); note(this, note); } close() { note(this, note); } }',
};

/** Different instances of these do not match. Whether equal ones do depends on what the build has left to read. */
const SHOWN_IN_PART = {
  'an iterator': holding('*[Symbol.iterator]() { yield this.#n; }'),
  'a getter that counts it':
    'class { #all; constructor(n) { this.#all = Array(n); } get size() { return this.#all.length; } }',
  'a getter whose string names it': holding('get kind() { return "not #n" + `, nor this.#n`; }'),
  'an ordinary method': holding('amount() { return this.#n; }'),
  'one of two fields':
    'class { #a; #n; constructor(n) { this.#a = 0; this.#n = n; } get a() { return this.#a; } amount() { return this.#n; } }',
};

/** The getter of each of these must never run. */
const CONSUMING = {
  'a queue': 'class { #all = [1]; get next() { return this.#all.shift(); } left() { return this.#all.length; } }',
  'a queue with a local name':
    'class { #all = [1]; get next() { const items = this.#all; return items.shift(); } left() { return this.#all.length; } }',
};

const ALL = { ...READABLE, ...SHOWN_IN_PART, ...CONSUMING };
const SOURCE = `var level = globalThis.level;
  function note(object, what) { globalThis.noted = what; }
  function cached(object) { return (object.cache = Math.random()); }
  ${Object.values(ALL)
    .map((source, index) => `const Class${index} = ${source};`)
    .join('\n')}
  publish({ ${Object.keys(ALL)
    .map((name, index) => `${JSON.stringify(name)}: Class${index}`)
    .join()} });`;

const instrument: Build = (source) =>
  createInstrumenter({ compact: false, preserveComments: true }).instrumentSync(source, 'a.js');
const comment: Build = (source) =>
  source.replaceAll('{ ', '{ /* not this.#n; was list.pop() */ ').replaceAll('; ', "; // it's #old = 1; (\n");

const COMMENTED = comment(SOURCE);
const INSTRUMENTED = instrument(COMMENTED);

/** Builds that must get the verdicts of the plain one. Runners instrument either before or after they compile. */
const ADDITIONS = Object.entries<(compile: Build, compiled: string) => string>({
  comments: (compile) => compile(COMMENTED),
  'coverage before compiling': (compile) => compile(INSTRUMENTED),
  'coverage after compiling': (_, compiled) => instrument(compiled),
});

/** The names of the classes whose equal instances match, whose different instances match, and that were used up. */
function verdictsOf(code: string) {
  const classes = classFrom(`${code};built`);
  const matching = (n: number) =>
    Object.keys(ALL).filter((name) => accepts(new classes[name](1), new classes[name](n)));
  const usedUp = Object.keys(CONSUMING).filter((name) => {
    const queue = new classes[name]();
    accepts(new classes[name](), queue);
    return queue.left() === 0;
  });
  return { equal: matching(1), different: matching(2), usedUp };
}

const wrap = (code: string) => `(function (publish) { ${code} })((all) => { globalThis.built = all; })`;

describe.each(COMPILERS)('built with %s', (_, compile) => {
  const compiled = compile(SOURCE);

  test.each(MINIFIERS)('and %s, each class is told apart by the state that it shows', (_, minify) => {
    const { equal, different, usedUp } = verdictsOf(minify(wrap(compiled)));
    expect([different, usedUp]).toEqual([[], []]);
    expect(equal).toEqual(expect.arrayContaining(Object.keys(READABLE)));
  });

  test.each(ADDITIONS)('and with %s, each class gets the same verdicts', (_, add) => {
    expect(verdictsOf(wrap(add(compile, compiled)))).toEqual(verdictsOf(wrap(compiled)));
  });
});
