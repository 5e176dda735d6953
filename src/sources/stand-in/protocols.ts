/** Names that tools read to learn what a value is. A method by such a name would be a false claim. */
const PROTOCOLS = new Set([
  'then', // await
  'toJSON',
  'asymmetricMatch', // matchers
  'toAsymmetricMatcher',
  'nodeType', // DOM nodes
  'nodeName',
  'tagName',
  'hasAttribute',
  'isEqualNode',
  'mock', // spies
  'calls',
  'getMockName',
  'getCalls',
  'isSinonProxy',
  '_isMockFunction',
  '_isMockObject',
]);

/**
 * Node takes a function with `listener` or `deref` for a wrapper, Express one with `handle` for an app,
 * and socket.io one with `withError` for a callback that wants an error first.
 */
const FUNCTION_PROTOCOLS = new Set(['listener', 'deref', 'handle', 'withError', 'prototype']);

/** Under this key a function keeps the form of it that `util.promisify` gives out. */
export const PROMISE_FORM = Symbol.for('nodejs.util.promisify.custom');

/** `$$typeof`, `@@observable`, `__esModule` and their like. */
const MARKER = /^(?:\$\$|@@|__)/;

/**
 * Whether a stand-in may answer this key with a method that nobody declared.
 * Symbols are how libraries mark objects as their own, so it never may for one.
 */
export function isOrdinaryMethod(key: string | symbol, prototype: object): boolean {
  if (typeof key === 'symbol' || key in prototype || PROTOCOLS.has(key) || MARKER.test(key)) return false;
  return !(prototype === Function.prototype && FUNCTION_PROTOCOLS.has(key));
}
