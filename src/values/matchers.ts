import {
  hasMethod,
  isFunction,
  isMap,
  isMock,
  isObject,
  isSet,
  memberOf,
  ownerOf,
  prototypesOf,
  tagOf,
  type AnyFunction,
  type Members,
} from './reflection.js';

/** A common interface for the matchers of every library, including ours. */
export interface AnyMatcher {
  /** The matchers of Jest, Vitest and Jasmine use `tools` to compare their contents. */
  readonly test: (actual: unknown, tools: unknown) => unknown;
  /** Jasmine's `setContaining` and `mapContaining` pass the value to `tools.equals` first, and the others the pattern. */
  readonly passesValueFirst?: () => boolean;
  readonly print: (print: (value: unknown) => string) => string;
}

export function matcherOf(value: unknown): AnyMatcher | undefined {
  if (!isObject(value)) return undefined;
  const method = testMethodOf(value);
  if (!method || (!(ROLE in value) && isMock(value))) return undefined;
  return {
    test: (actual, tools) => (value[method] as AnyFunction)(actual, tools),
    passesValueFirst: () => [memberOf(value, 'sample').value].some((sample) => isSet(sample) || isMap(sample)),
    print: (print) => printMatcher(value, print),
  };
}

/** Bun's matchers have no method that we can call, so they would be taken for literals and never match. */
export function isBunMatcher(value: Members): boolean {
  return Symbol.toStringTag in value && /^Expect[A-Z]/.test(tagOf(value));
}

/** The properties that an `objectContaining` matcher of Jest, Vitest or Jasmine lists. */
export function listedBy(matcher: Members): Members | undefined {
  const name = ownerOf(Reflect.getPrototypeOf(matcher) ?? {})?.name;
  return name === 'ObjectContaining' && !matcher.inverse && isObject(matcher.sample) ? matcher.sample : undefined;
}

function testMethodOf(value: Members): string | undefined {
  if (hasMethod(value, 'asymmetricMatch')) return 'asymmetricMatch'; // Jest, Vitest, Jasmine
  if ('and' in value && hasMethod(value, 'test') && hasMethod(value, 'and') && typeof value.message === 'string') {
    return 'test';
  } // Sinon
  if (hasMethod(value, '__matches')) return '__matches'; // testdouble
  return 'match' in value && isOfTsMockito(value) && hasMethod(value, 'match') ? 'match' : undefined;
}

/** A user's own class may well be named `Matcher`, so its members are checked too. */
function isOfTsMockito(value: Members): boolean {
  const root = prototypesOf(value).at(-1);
  return root !== undefined && ownerOf(root)?.name === 'Matcher' && Object.keys(root).join() === 'match,toString';
}

function printMatcher(matcher: Members & { toString(): string }, print: (value: unknown) => string): string {
  if (isFunction(matcher.toAsymmetricMatcher)) return String(matcher.toAsymmetricMatcher());
  if (isFunction(matcher.jasmineToString)) return String(matcher.jasmineToString(print));
  if (typeof matcher.__name === 'string') return matcher.__name;
  if ('sample' in matcher) return `${matcher.toString()} ${print(matcher.sample)}`;
  return isFunction(matcher.asymmetricMatch) ? '[asymmetric matcher]' : matcher.toString();
}

// The library's own matchers

/** A registered symbol, because `instanceof` would not recognise a matcher of the other build (ESM or CommonJS). */
export const ROLE = Symbol.for('event-combiner.matcher');

export type MatcherRole = 'any' | 'captor' | 'containing' | 'rest' | 'test';

export function hasRole(value: unknown, role: MatcherRole): boolean {
  return isObject(value) && ROLE in value && value[ROLE] === role;
}

export function isContaining(value: unknown): value is { readonly shape: Members } {
  return hasRole(value, 'containing');
}
