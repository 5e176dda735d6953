// What is read from the text of a function. The verdicts that follow from it are in class-source.spec.ts.
import { describe, expect, test } from 'vitest';
import {
  codeOf,
  codeWithHelpers,
  consumes,
  hiddenFieldsOf,
  mentions,
  readsPropertiesOnly,
  reveals,
} from '../../src/equality/class-source.js';
import { classFrom } from '../support/matching.js';

const functionOf = (body: string) => classFrom(`(function(){${body}})`);

describe('the code of a function', () => {
  test.each([
    ['a block comment', 'return/* one */a', 'return a'],
    ['a line comment', 'return a // one\n', 'return a'],
    ['white space', 'let   a  =  b ;', 'let a=b;'],
    ['a string in single quotes', String.raw`f('a \' "b')`, 'f("")'],
    ['a string in double quotes', String.raw`f("a \" 'b")`, 'f("")'],
    ['a regular expression', String.raw`f(/['/]\//)`, 'f("")'],
    ['no division', 'return a / b / c', 'return a/b/c'],
    ['a template', 'f(`a } b`)', 'f("")'],
    ['the text of a template around its code', 'f(`a ${g({ b })} c`, d)', 'f(""g({b})"",d)'],
    ['a counter before a statement', 'cov_1a().s[12]++; return a', 'return a'],
    ['a counter with space before its semicolon', 'cov().f[0]++  ; a()', 'a()'],
    ['a counter at the end of a block', 'if (a) { cov().b[10][1]++ }', 'if(a){}'],
    ['a counter and its brackets', 'return f((cov().b[0][0]++, a), b)', 'return f(a,b)'],
    ['a counter whose brackets hold others', 'x = (  cov().s[0]++, g({ a }, (b)))', 'x=g({a},(b))'],
    ["a counter after Istanbul's comment", 'x = ( /* istanbul ignore next */  cov().s[0]++, a)', 'x=a'],
    ['a counter right after a comment', 'x = (/**/cov().s[0]++, a)', 'x=a'],
    ['a counter inside a template', 'f(`${(cov().s[0]++, a)}`)', 'f(""a"")'],
    ['a counter inside other brackets', 'x = (cov().s[0]++, () => { cov().s[1]++; a() })', 'x=()=>{a()}'],
    ['no other increment', 'totals().n[0]++; list.s[0]++', 'totals().n[0]++;list.s[0]++'],
  ])('leaves out %s', (_, body, code) => {
    expect(codeOf(functionOf(body))).toBe(`function(){${code}}`);
  });

  test('is followed by that of each method that it calls, but not by the whole class', () => {
    const { prototype } = classFrom(
      '(class { a() { this.b(), this.#c(), this.d, new this.constructor() } b() {} #c() { if (x) { y } } d() {} })',
    );
    expect(codeWithHelpers(prototype.a, prototype)).toBe(
      'a(){this.b(),this.#c(),this.d,new this.constructor()};b(){};if(x){y}}',
    );
  });
});

test.each<[string, string[], boolean]>([
  ['class { a = 1 }', [], false],
  ['class { #a = 1 }', ['#a'], true],
  ['function Old(n) { _this.x = n, _items.set(_this2, n) }', ['_items'], true],
  ['function Old(n) { this.cache.set(this, n) }', [], false],
  ['function Old(n) { __privateAdd(_this2, _items, n) }', ['_items'], true],
  ['function Old(n) { __privateAdd(this, _Old_instances, n) }', [], false],
  ['function Old(n) { t(this, abc), u(this, abc, n) }', ['abc'], true],
  ['function Old(n) { t(this, abcd), u(this, abcd, n) }', ['abcd'], false],
  ['function Old(n) { t(this, e), u(this, x.e, n) }', [], false],
  ['function Old(n) { var e; t(this, e), u(this, e, n) }', [], false],
  ['function Older(n, e) { t(this, e), u(this, e, n) }', [], false],
  ['class { constructor() { t(this, e) } a() { u(this, e) } }', [], false],
  ['class { constructor() { t(this, e) } a() { u(this, e) } b() { return v(this, e) } }', ['e'], true],
  ['class { constructor() { return t(this, e) } a() { u(this, e) } }', [], false],
  ['class { a() { t(this, e); return u(this, e) } }', [], false],
])('the hidden fields of %s are %j', (source, fields, isSign) => {
  const found = hiddenFieldsOf(classFrom(`(${source})`).prototype);
  expect([new Set(found.fields), found.isSign]).toEqual([new Set(fields), isSign]);
});

test('an object that belongs to no class has no hidden fields', () => {
  expect(hiddenFieldsOf({})).toEqual({ fields: [], isSign: false });
});

test.each([
  ['return read(this).shift()', true],
  ['return read(items, this).shift()', true],
  ['return read(this, items, "f").shift()', true],
  ['return base(this, items)[items].shift()', true],
  ['const copy = [...this.items]; copy.pop(); return this.items.pop()', true],
  ['const same = read(this, items); return same.pop()', true],
  ['const copy = read(this, items).slice(); return copy.pop()', false],
])('whether `%s` uses something up is %s', (body, answer) => {
  expect(consumes(functionOf(body))).toBe(answer);
});

test.each([
  ['this.a+this.b', true],
  ['this.a+this.#b', false],
  ['this.a+read(this)', false],
  ['count', false],
])('whether `%s` reads only properties is %s', (code, answer) => {
  expect(readsPropertiesOnly(code)).toBe(answer);
});

test('a call to a lowered #private method may read any lowered field, but no native one', () => {
  const code = 'read(this,_instances,show).call(this)';
  expect([mentions(code, '_cents'), mentions(code, '#cents'), mentions('{}', '_cents')]).toEqual([true, false, false]);
});

test.each(['_cents.get(this)>0', 'read(this,_cents,"")<=0', 'read(_cents,this)===0', 'this.#cents!=0', '_cents>0'])(
  '`%s` does not reveal the field',
  (code) => {
    expect([reveals(code, '_cents'), reveals(code, '#cents'), reveals(code, '_cent')]).toEqual([false, false, false]);
  },
);
