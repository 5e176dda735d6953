// The equality of version 0.1.0, as it was built. It is the other side of differential.spec.ts, and never changes.
import { arrayBufferEquality, equals, iterableEquality } from '@jest/expect-utils';

function isFunction(value) {
  return typeof value === 'function';
}
function isObject(value) {
  return typeof value === 'object' && value !== null;
}
function hasMembers(value) {
  return isObject(value) || isFunction(value);
}
function tagOf(value) {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}
function keysOf(value) {
  const isEnumerable = (key) => Object.prototype.propertyIsEnumerable.call(value, key);
  return [...Object.keys(value), ...Object.getOwnPropertySymbols(value).filter(isEnumerable)];
}
function isMap(value) {
  return tagOf(value) === 'Map';
}
function isSet(value) {
  return tagOf(value) === 'Set';
}
function isPlainObject(value) {
  const prototype = Reflect.getPrototypeOf(value);
  return prototype === null || Reflect.getPrototypeOf(prototype) === null;
}
function prototypesOf(value) {
  const chain = [];
  for (let link = Reflect.getPrototypeOf(value); link; link = Reflect.getPrototypeOf(link)) chain.push(link);
  return chain.slice(0, -1);
}
function memberOf(object, key) {
  return Object.getOwnPropertyDescriptor(object, key) ?? {};
}
function ownerOf(prototype) {
  const owner = memberOf(prototype, 'constructor').value;
  return isFunction(owner) ? owner : void 0;
}
function inherits(value, className) {
  return prototypesOf(value).some((prototype) => ownerOf(prototype)?.name === className);
}
function isError(value) {
  return (
    ['Error', 'DOMException'].includes(tagOf(value)) ||
    value instanceof Error ||
    (inherits(value, 'Error') && 'stack' in value)
  );
}
function isDomNode(value) {
  return typeof value.nodeType === 'number' && isFunction(value.isEqualNode);
}
function isImmutable(value) {
  return '@@__IMMUTABLE_ITERABLE__@@' in value || '@@__IMMUTABLE_RECORD__@@' in value;
}
function sourceOf(fn) {
  return Function.prototype.toString.call(fn);
}
function bytesOf(value) {
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value);
}

const STAND_IN = Symbol.for('event-combiner.stand-in');
const UNHEARD_OF = 'aNameThatNobodyDeclared';
function isStandIn(value) {
  if (STAND_IN in value) return true;
  try {
    if (!isFunction(value[UNHEARD_OF])) return false;
    Reflect.deleteProperty(value, UNHEARD_OF);
    return true;
  } catch {
    return false;
  }
}

function matcherOf(value) {
  if (!isObject(value) || isStandIn(value)) return void 0;
  const method = testMethodOf(value);
  if (!method) return void 0;
  return {
    test: (actual, tools) => value[method](actual, tools),
    print: (print) => printMatcher(value, print),
  };
}
function looksAsymmetric(value) {
  return hasMembers(value) && isFunction(value.asymmetricMatch);
}
function testMethodOf(value) {
  if (isFunction(value.asymmetricMatch)) return 'asymmetricMatch';
  if (isFunction(value.test) && isFunction(value.and) && typeof value.message === 'string') return 'test';
  if (isFunction(value.__matches)) return '__matches';
  return isFunction(value.match) && isOfTsMockito(value) ? 'match' : void 0;
}
function isOfTsMockito(value) {
  const root = prototypesOf(value).at(-1);
  return root !== void 0 && ownerOf(root)?.name === 'Matcher' && Object.keys(root).join() === 'match,toString';
}
function printMatcher(matcher, print) {
  if (isFunction(matcher.toAsymmetricMatcher)) return String(matcher.toAsymmetricMatcher());
  if (isFunction(matcher.jasmineToString)) return String(matcher.jasmineToString(print));
  if (typeof matcher.__name === 'string') return matcher.__name;
  if ('sample' in matcher) return `${matcher.toString()} ${print(matcher.sample)}`;
  return isFunction(matcher.asymmetricMatch) ? '[asymmetric matcher]' : matcher.toString();
}

function outcomeOf(action) {
  try {
    return { threw: false, value: action() };
  } catch (exception) {
    return { threw: true, value: exception };
  }
}

const SHOWN_BY_TEXT = /^(?:Temporal\.\w+|URL|Intl\.Locale)$/;
const SHOWN_BY_GETTERS = /^(?:Request|Response|DOM(?:Rect|Point|Matrix)\w*|Text(?:En|De)coder|ImageData|URLPattern)$/;
const UNREADABLE = /Iterator|Generator|Stream$|^(?:Promise|Weak\w+|Blob|File|Abort(?:Signal|Controller))$/;
const INCIDENTAL =
  /^(?:timeStamp|isTrusted|(?:currentT|t)arget|srcElement|toElement|eventPhase|defaultPrevented|returnValue|cancelBubble|(?:offset|layer)[XY]|signal)$/;
function isEvent(value) {
  return isFunction(value.stopPropagation) && inherits(value, 'Event');
}
function isHostObject(value) {
  const tag = tagOf(value);
  if (isEvent(value) || [SHOWN_BY_TEXT, SHOWN_BY_GETTERS, UNREADABLE].some((kinds) => kinds.test(tag))) return true;
  if (tag !== 'Object' && isFunction(globalThis[tag])) return true;
  return (
    prototypesOf(value).some(isNative) || Object.getOwnPropertySymbols(value).some((key) => key.description === 'impl')
  );
}
function isNative(prototype) {
  const owner = ownerOf(prototype);
  return owner !== void 0 && isNativeFunction(owner);
}
function isNativeFunction(fn) {
  return /\[native code\]\s*\}\s*$/.test(sourceOf(fn));
}
function viewsOfHostObject(value) {
  const tag = tagOf(value);
  const only = (name, view) => new Map([[name, view]]);
  if (SHOWN_BY_TEXT.test(tag)) return only('text', String);
  if (SHOWN_BY_GETTERS.test(tag) || isEvent(value)) return gettersOf(value);
  if (tag === 'BigInt' || tag === 'Symbol') return only('value', (object) => object.valueOf());
  if (tag.startsWith('Intl.') && isFunction(value.resolvedOptions)) {
    return only('options', (object) => object.resolvedOptions());
  }
  if (UNREADABLE.test(tag) || !isFunction(value[Symbol.iterator]) || 'next' in value) return void 0;
  return only('items', (object) => [...object]);
}
function gettersOf(value) {
  const names = prototypesOf(value).flatMap((prototype) =>
    Object.getOwnPropertyNames(prototype).filter(
      (name) => 'get' in (Object.getOwnPropertyDescriptor(prototype, name) ?? {}),
    ),
  );
  return new Map(names.filter((name) => !isIncidental(name)).map((name) => [name, (object) => object[name]]));
}
function isIncidental(name) {
  return INCIDENTAL.test(name);
}

const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|'(?:\\.|[^'\n])*'|"(?:\\.|[^"\n])*"|`(?:\\.|[^`])*`/g;
const HIDDEN_FIELDS = [
  /(?<![\w$./]|static\s+)(#[\w$]+)\s*[=;}\n]/g,
  /this\.(#[\w$]+)\s*=(?!=)/g,
  // What TypeScript, esbuild, Babel and SWC make of those for older engines.
  /(?<![\w$.])(?!Reflect)([\w$]+)\.set\(this\s*,/g,
  /(?:__privateAdd|_classPrivateFieldInitSpec|_class_private_field_init)\(this,\s*(?![\w$]*_instances)([\w$]+)/g,
];
const GLIMPSE = /#?[\w$]+(?:, "f"|\.get\(this)?\)?\s*(?:\??\.(?:length|size)\b|[<>]=?(?![<>])|[!=]==?)/g;
function hiddenFieldsOf(prototype) {
  const owner = ownerOf(prototype);
  const code = owner ? sourceOf(owner).replace(COMMENT_OR_STRING, '') : '';
  return HIDDEN_FIELDS.flatMap((pattern) => [...code.matchAll(pattern)].map(([, name]) => String(name)));
}
function sourceWithHelpers(member, prototype) {
  const sources = new Set([sourceOf(member)]);
  for (const source of sources) {
    for (const [, name = ''] of source.matchAll(/\bthis\.([\w$]+)\(/g)) {
      const { value } = memberOf(prototype, name);
      if (isFunction(value) && name !== 'constructor') sources.add(sourceOf(value));
    }
  }
  return [...sources].join('\n');
}
function mentions(source, field) {
  return source.match(/#?[\w$]+/g)?.includes(field) === true;
}
function reveals(source, field) {
  return mentions(source.replace(GLIMPSE, ''), field);
}
function readsPropertiesOnly(source) {
  return /\bthis\./.test(source) && !/\.#|\bthis\b(?!\.)/.test(source);
}

const TAKES_AWAY = /\.(?:shift|pop|splice|delete|next)\(/;
const CONVERSIONS = ['toJSON', 'valueOf', 'toString'];
const MAX_ITEMS = 1e6;
const known = new WeakMap();
function viewsOfClass(prototype) {
  if (!known.has(prototype)) known.set(prototype, study(prototype));
  return known.get(prototype);
}
function study(prototype) {
  const fields = hiddenFieldsOf(prototype);
  const unseen = new Set(fields);
  const views = new Map();
  for (const key of Reflect.ownKeys(prototype)) {
    const { get, value } = memberOf(prototype, key);
    const member = get ?? value;
    if (key === Symbol.toStringTag || key === 'constructor') continue;
    if (!isFunction(member)) {
      if (!ownerOf(prototype)) views.set(key, (object) => object[key]);
      continue;
    }
    if (!get && key !== Symbol.iterator && !CONVERSIONS.includes(key)) continue;
    const source = sourceWithHelpers(member, prototype);
    const isWorthRunning = fields.some((field) => mentions(source, field)) || (get && !readsPropertiesOnly(source));
    const view = key === Symbol.iterator && !get ? itemsView(member) : (object) => member.call(object);
    if (!isWorthRunning || !view) continue;
    views.set(key, view);
    for (const field of fields) if (reveals(source, field)) unseen.delete(field);
  }
  return unseen.size === 0 ? views : void 0;
}
const spent = () => new WeakSet();
function itemsView(iterate) {
  if (TAKES_AWAY.test(sourceOf(iterate))) return void 0;
  return (object) => {
    const iterator = iterate.call(object);
    if (iterator === iterate.call(object)) return spent();
    const items = [];
    for (let step = iterator.next(); !step.done; step = iterator.next()) {
      if (items.push(step.value) > MAX_ITEMS) return spent();
    }
    return items;
  };
}

const WHEREABOUTS = /^(?:stack|line|column|sourceURL|original(?:Line|Column)|fileName|lineNumber|columnNumber)$/;
function isBareData(value) {
  return (
    Reflect.getPrototypeOf(value) === Object.prototype &&
    Reflect.ownKeys(value).length === Object.keys(value).length &&
    !isStandIn(value)
  );
}
function viewsOf(value) {
  const views = new Map();
  for (const prototype of prototypesOf(value)) {
    if (isNative(prototype) || ownerOf(prototype)?.name === 'DOMException') break;
    const declared = viewsOfClass(prototype);
    if (!declared) return void 0;
    for (const [key, view] of declared) if (!views.has(key)) views.set(key, view);
  }
  const iterate = Object.getOwnPropertyDescriptor(value, Symbol.iterator)?.value;
  const items = isFunction(iterate) && !isNativeFunction(iterate) && itemsView(iterate);
  return items ? views.set(Symbol.iterator, items) : views;
}
function unlistedKeysOf(value) {
  if (Array.isArray(value) || tagOf(value) === 'RegExp') return [];
  const isBookkeeping = isPlainObject(value) ? /^[_$]|^(?:callee|key|ref)$/ : /^__/;
  return Object.getOwnPropertyNames(value).filter((key) => {
    const property = Object.getOwnPropertyDescriptor(value, key);
    return !property?.enumerable && !isFunction(property?.value) && !isBookkeeping.test(key);
  });
}
function statedKeysOf(error) {
  const unlisted = unlistedKeysOf(error).filter((key) => !WHEREABOUTS.test(key));
  const name = tagOf(error) === 'DOMException' ? ['name'] : [];
  return [...new Set(['message', ...name, ...keysOf(error), ...unlisted])].filter((key) => key !== 'stack');
}
function isErrorLike(literal, actual) {
  const className =
    prototypesOf(literal)
      .map((prototype) => ownerOf(prototype)?.name)
      .find(Boolean) ?? 'Error';
  return isError(actual) && (className === 'Error' || inherits(actual, className));
}

const Assumptions = class {
  /** For each pair, whether anything has relied on it. */
  #pairs = new Map();
  #oldestFirst = [];
  /** Takes the pair for equal while `judge` runs, and afterwards too if that is its answer. */
  during(expected, actual, judge) {
    const partners = this.#pairs.get(expected) ?? new Map();
    const isAssumed = partners.has(actual);
    this.#pairs.set(expected, partners.set(actual, isAssumed));
    if (isAssumed) return true;
    const start = this.#oldestFirst.push([partners, actual]);
    const answer = judge();
    if (answer === true) return true;
    if (partners.get(actual)) for (const [others, other] of this.#oldestFirst.splice(start)) others.delete(other);
    partners.delete(actual);
    return answer;
  }
};

function pairUp(count, fits) {
  const partners = [];
  const free = new Set(Array.from({ length: count }, (_, index) => index));
  function place(wanted, asked) {
    const take = (offered) => {
      partners[offered] = wanted;
      free.delete(offered);
      return true;
    };
    for (const offered of free) if (fits(wanted, offered)) return take(offered);
    return partners.some((partner, offered) => {
      if (asked.has(offered) || !fits(wanted, offered)) return false;
      return place(partner, asked.add(offered)) && take(offered);
    });
  }
  for (let wanted = 0; wanted < count; wanted++) if (!place(wanted, new Set())) return void 0;
  return partners;
}

function haveEqualMembers(expected, other, areEqual2) {
  const actual = other;
  if (expected.size !== actual.size) return false;
  const shared = new Set(
    [...expected.keys()].filter((key) => actual.has(key) && areEqual2(valueIn(expected, key), valueIn(actual, key))),
  );
  const rest = (collection) =>
    [...collection.keys()]
      .filter((key) => !shared.has(key))
      .map((key) => (isMap(collection) ? [key, collection.get(key)] : key));
  const [wanted, offered] = [rest(expected), rest(actual)];
  return pairUp(wanted.length, (one, another) => areEqual2(wanted[one], offered[another])) !== void 0;
}
function valueIn(collection, key) {
  return isMap(collection) ? collection.get(key) : key;
}

const INPUT_KEYS = ['value', 'checked'];
function areEqualNodes(expected, actual) {
  return isDomNode(actual) && Boolean(expected.isEqualNode(actual)) && haveSameInput(expected, actual);
}
function haveSameInput(expected, actual) {
  const [ours, theirs] = [childrenOf(expected), childrenOf(actual)];
  return (
    INPUT_KEYS.every((key) => Object.is(expected[key], actual[key])) &&
    ours.every((child, index) => haveSameInput(child, theirs[index] ?? {}))
  );
}
function childrenOf(node) {
  return Array.from(node.children ?? []);
}

const WRAPPERS = ['Date', 'RegExp', 'Number', 'String', 'Boolean'];
const MAX_FRESH_DEPTH = 2;
const MAX_VIEW_DEPTH = 200;
function areEqual(expected, actual) {
  return isObject(expected) ? new Comparison().areEqual(expected, actual) : Object.is(expected, actual);
}
function runMatcher(matcher, actual) {
  const eitherWay = (one, other) => (matcherOf(other) ? areEqual(other, one) : areEqual(one, other));
  const forJasmine = {
    equals: eitherWay,
    contains: (list, item) => [...list].some((member) => areEqual(item, member)),
    pp: String,
  };
  return matcher.test(actual, Object.assign([areEqual], forJasmine));
}
const Comparison = class {
  /** An object that failed the comparison because its state cannot be read. */
  unreadable;
  #testers = [(expected, actual) => this.#judge(expected, actual)];
  #assumptions = new Assumptions();
  #viewDepth = 0;
  #freshDepth = 0;
  areEqual(expected, actual) {
    if (Object.is(expected, actual)) return true;
    const matcher = matcherOf(expected);
    if (matcher) return Boolean(runMatcher(matcher, actual));
    if (!isObject(expected) || !isObject(actual)) return false;
    if (looksAsymmetric(expected) || looksAsymmetric(actual)) {
      return this.#cannotRead([expected, actual].find(isStandIn));
    }
    return equals(expected, actual, this.#testers);
  }
  /** Whether two objects agree in what their enumerable properties do not show. Those under `stated` are left out. */
  agreeInHiddenState(expected, actual, stated = []) {
    if (isStandIn(expected) || isStandIn(actual)) return this.#cannotRead(isStandIn(expected) ? expected : actual);
    const isOfError = isError(expected);
    const [ours, theirs] = [viewsOf(expected), viewsOf(isOfError ? expected : actual)];
    if (!ours || !theirs) return this.#cannotRead(ours ? actual : expected);
    const unlisted = isOfError ? [] : unlistedKeysOf(expected).filter((key) => key in actual);
    return (
      unlisted.every((key) => this.areEqual(expected[key], actual[key])) &&
      [...new Set([...ours.keys(), ...theirs.keys()])].every((key) => {
        if (stated.includes(key)) return true;
        const lookAt = (object, views, other, otherViews) => () =>
          views.has(key) ? views.get(key)?.(object) : otherViews.get(key)?.(withPrototypeOf(other, object));
        return this.#looksEqual(lookAt(expected, ours, actual, theirs), lookAt(actual, theirs, expected, ours));
      })
    );
  }
  /** `undefined` leaves the pair to the library. */
  #judge(expected, actual) {
    if (!isObject(expected) || expected === actual) return Object.is(expected, actual);
    if (!isObject(actual) || matcherOf(expected)) return this.areEqual(expected, actual);
    return this.#assumptions.during(expected, actual, () => this.#judgeObjects(expected, actual));
  }
  #judgeObjects(expected, actual) {
    if (isBareData(expected) && isBareData(actual)) return this.#guardProperties(expected, actual);
    if (isError(expected)) {
      return isErrorLike(expected, actual) && this.#agreeAsStated(expected, actual, statedKeysOf(expected));
    }
    const tag = tagOf(expected);
    if (tag !== tagOf(actual) || isError(actual)) return false;
    if (WRAPPERS.includes(tag)) {
      return equals(expected, actual) && this.#agreeAsStated(expected, actual, keysOf(expected));
    }
    if (ArrayBuffer.isView(expected)) return arrayBufferEquality(expected, actual);
    if (tag.endsWith('ArrayBuffer')) return arrayBufferEquality(bytesOf(expected), bytesOf(actual));
    if (isDomNode(expected)) return areEqualNodes(expected, actual);
    if (isImmutable(expected)) return iterableEquality(expected, actual, this.#testers);
    const isCollection = isMap(expected) || isSet(expected);
    if (!isCollection && !Array.isArray(expected) && [expected, actual].some(isHostObject)) {
      return this.#areEqualHostObjects(expected, actual);
    }
    if (Array.isArray(expected) && expected.length !== actual.length) return false;
    if (isCollection && !haveEqualMembers(expected, actual, this.areEqual.bind(this))) return false;
    return this.agreeInHiddenState(expected, actual) && this.#guardProperties(expected, actual);
  }
  #agreeAsStated(expected, actual, keys) {
    return keys.every((key) => this.areEqual(expected[key], actual[key])) && this.agreeInHiddenState(expected, actual);
  }
  /** Compares the properties itself where the library would take an argument for a matcher, or methods for data. */
  #guardProperties(expected, actual) {
    const isIterable = Object.hasOwn(expected, Symbol.iterator) && viewsOf(expected)?.has(Symbol.iterator) === true;
    const keys = [...new Set([...keysOf(expected), ...keysOf(actual)])];
    if (!isIterable && !keys.some((key) => looksAsymmetric(actual[key]) || isStandInUnder(expected, key))) {
      return void 0;
    }
    return keys.every((key) => (isIterable && key === Symbol.iterator) || this.areEqual(expected[key], actual[key]));
  }
  #areEqualHostObjects(expected, actual) {
    const [ours, theirs] = [expected, actual].map((object) => isHostObject(object) && viewsOfHostObject(object));
    if (!ours || !theirs) return this.#cannotRead(ours === void 0 ? expected : actual);
    if (isEvent(expected) && expected.target && expected.target !== actual.target) return false;
    const ownKeys = [...Object.keys(expected), ...Object.keys(actual)].filter((key) => !isIncidental(key));
    return (
      ownKeys.every((key) => this.areEqual(expected[key], actual[key])) &&
      [...new Map([...theirs, ...ours]).values()].every((view) =>
        this.#looksEqual(
          () => view(expected),
          () => view(actual),
        ),
      )
    );
  }
  /** Compares what a view gives on each side. An exception is a result too. */
  #looksEqual(lookAtExpected, lookAtActual) {
    const [expected, actual] = [outcomeOf(lookAtExpected), outcomeOf(lookAtActual)];
    if (expected.threw !== actual.threw || this.#viewDepth === MAX_VIEW_DEPTH) return false;
    const { value } = expected;
    const isFresh =
      isObject(value) &&
      tagOf(value) === 'Object' &&
      !isPlainObject(value) &&
      value !== outcomeOf(lookAtExpected).value;
    if (isFresh && this.#freshDepth === MAX_FRESH_DEPTH) return true;
    this.#viewDepth++;
    this.#freshDepth += Number(isFresh);
    const areSame = this.areEqual(value, actual.value);
    this.#viewDepth--;
    this.#freshDepth -= Number(isFresh);
    return areSame;
  }
  #cannotRead(object) {
    this.unreadable = object;
    return false;
  }
};
function isStandInUnder(object, key) {
  const child = object[key];
  return isObject(child) ? isStandIn(child) : looksAsymmetric(child);
}
function withPrototypeOf(model, data) {
  return Object.create(Reflect.getPrototypeOf(model), Object.getOwnPropertyDescriptors(data));
}
export { areEqual as releasedRule };
