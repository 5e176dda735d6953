// The names under which a mock must not make up a method.

/**
 * Names that tools read to learn what kind of value they have. A method under one of these names would mislead them.
 */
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
 * Names that tools read on a function.
 * Node takes a function with `listener` or `deref` for a wrapper. Express takes a function with
 * `handle` for an app. socket.io passes an error first to a function with `withError`.
 */
const FUNCTION_PROTOCOLS = new Set(['listener', 'deref', 'handle', 'withError', 'prototype']);

/** `$$typeof`, `@@observable`, `__esModule` and their like. */
const MARKER = /^(?:\$\$|@@|__)/;

/**
 * Whether a mock may answer this key with a method that nobody declared. It never may for a symbol, because libraries
 * use symbols to mark objects as their own.
 */
export function isOrdinaryMethod(key: string | symbol, isOnFunction: boolean): boolean {
  if (typeof key === 'symbol' || PROTOCOLS.has(key) || MARKER.test(key)) return false;
  return !(isOnFunction && FUNCTION_PROTOCOLS.has(key));
}
