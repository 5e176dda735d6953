// The rules of equality: for each family of objects, which parts are compared, and at which stage.
// What cannot be shown to be equal does not match, unless it is the same object.
import { matcherOf } from '../values/matchers.js';
import {
  bytesOf,
  getterOf,
  handled,
  inherits,
  INPUT_KEYS,
  INSPECT,
  isFunction,
  isMock,
  isObject,
  isPlainObject,
  keysOf,
  memberOf,
  outcomeOf,
  ownerOf,
  ownKeysOf,
  prototypesOf,
  sourceOf,
  tagOf,
  type AnyFunction,
  type Members,
} from '../values/reflection.js';
import { consumes } from './class-source.js';
import {
  classify,
  classViewsOf,
  isConversion,
  isErrorLike,
  isEvent,
  isIncidental,
  isLoweredField,
  isUnlistedState,
  listOf,
  statedKeysOf,
  viewsOf,
  viewsOfHostObject,
  type Classification,
  type View,
  type Views,
} from './hidden-state.js';
import type { Memory } from './memory.js';
import {
  conversionStep,
  entryStep,
  MEMBER,
  partingOf,
  pathTo,
  placeIn,
  type Difference,
  type Pair,
  type Place,
  type Step,
} from './places.js';

/** What the rules need from the walk that applies them. */
export interface Scheduler {
  readonly memory: Memory;
  /** Whether no more work is wanted. */
  readonly isOver: boolean;
  readonly hasDiffered: boolean;
  /** Compares one part of the pattern with one part of the value, now or later. */
  meet(parent: Place | undefined, step: Step, order: number, expected: unknown, actual: unknown): void;
  meetAt(place: Place): void;
  check(isEqual: boolean, place: Place): void;
  differ(place: Place, details?: Omit<Difference, 'place'>): void;
  /** Reports two arrays of different lengths. */
  differInLength(place: Pair): void;
  later(stage: number, task: Task): void;
  /** Puts a task in the last stage, where matchers run from left to right. */
  withMatchers(place: Place, task: Task): void;
  /** Gives each wanted member of a Set or a Map an offered member that matches it. */
  pairMembers(place: Place, wanted: unknown[], offered: unknown[], isKeyed: boolean, hasMatchers: boolean): Asking;
  /** Does work until it is finished, or until it needs the answer of another walk, which it then returns. */
  advance(): Scheduler | undefined;
}

/** Work that needs the answers of other walks. It yields each of them, and is resumed when that walk has finished. */
export type Asking = Generator<Scheduler, void>;

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- most tasks are done at once
export type Task = () => Asking | void;

/** The stages after plain data: bytes and unordered members, then getters and conversions, and last the matchers. */
export const [MEMBERS, GETTERS, MATCHERS] = [0, 1, 2];

/**
 * A getter such as `get negated()` returns a new instance that has the same getter. Only this many levels are compared.
 */
const MAX_FRESH_INSTANCES = 2;
/** Past this depth, getters that make a new object on each read are taken to be endless. */
const MAX_FRESH_DEPTH = 200;
/**
 * Getters that lie deeper than `SHALLOW_GETTERS` spend a budget, so that endless ones are refused quickly. A getter
 * costs 1 if it keeps its result, and far more if it makes a new one each time. Each shallow getter adds to the budget,
 * because a large value that ends has many of those, and an endless one has few.
 */
const SHALLOW_GETTERS = 3;
const GETTER_BUDGET = 110_000;
const SHALLOW_CREDIT = 20;

/** What is known of an instance in a declaration. Each function may make the declaration run a second time. */
interface DeclaredInstance {
  readonly holdsMatcher: boolean;
  /** Whether the instance was made with functions of its own. It then matches only an instance of its own class. */
  isCommand(): boolean;
  /** Whether a function was made with the instance. Such a function matches any function with the same source. */
  hasMade(fn: unknown): boolean;
}

export const declaredInstances = new WeakMap<object, DeclaredInstance>();

/** Applies the rule for the pattern's family of objects. */
export function compareObjects(walk: Scheduler, place: Pair): void {
  const { expected, actual } = place;
  const [ours, theirs] = [classify(expected), classify(actual)];
  const { family } = ours;
  if (theirs.family === 'Mock') walk.differ(place, { unreadable: actual });
  else if (family !== 'Array' && isMock(expected)) walk.differ(place, { unreadable: expected });
  else if (isOfWrongClass(place, walk.memory.isExact)) walk.differ(place, { kind: 'class' });
  else if (family === 'Error') compareErrors(walk, place, ours, theirs);
  else if (ours.tag !== theirs.tag || family !== theirs.family) walk.differ(place);
  else if (family === 'Bytes') compareBytes(walk, place);
  else if (family === 'Node') {
    walk.later(GETTERS, () => {
      walk.check(areEqualNodes(expected, actual), place);
    });
  } else if (family === 'Immutable') {
    walk.later(GETTERS, () => {
      compareImmutables(walk, place);
    });
  } else if (family === 'Host') {
    walk.later(GETTERS, () => {
      compareHostObjects(walk, place);
    });
  } else if (family === 'Array' && expected.length !== actual.length) walk.differInLength(place);
  else if (family === 'Wrapper' && !Object.is(unwrap(expected, ours), unwrap(actual, ours))) {
    walk.differ(place);
  } else {
    if (family === 'Collection') compareMembers(walk, place, ours.tag === 'Map');
    // A plain object that passes for a Set or a Map, as Valtio's does, has only its own workings as properties.
    const isImitation = family === 'Collection' && (isPlainObject(expected) || isPlainObject(actual));
    if (!isImitation) compareProperties(walk, place, ours, theirs);
  }
}

/** Classes are ignored, unless the pattern is an instance in a declaration. */
function isOfWrongClass({ expected, actual }: Pair, isExact: boolean): boolean {
  const declared = declaredInstances.get(expected);
  if (!declared || Reflect.getPrototypeOf(expected) === Reflect.getPrototypeOf(actual)) return false;
  if ((isExact || declared.holdsMatcher) && !isPlainObject(actual) && !areRelated(expected, actual)) return true;
  return declared.isCommand();
}

/** Whether the class of one instance is or extends that of the other. Names decide too, as a module can be loaded twice. */
function areRelated(one: Members, other: Members): boolean {
  const extendsClassOf = (heir: Members, instance: Members): boolean => {
    const prototype = Reflect.getPrototypeOf(instance) as object;
    const name = ownerOf(prototype)?.name;
    return name ? inherits(heir, name) : prototypesOf(heir).includes(prototype);
  };
  return extendsClassOf(one, other) || extendsClassOf(other, one);
}

/** The rule for a pattern that is no object. */
export function areEqualLeaves(place: Place): boolean {
  const { expected, actual, isUnlisted } = place;
  if (Object.is(expected, actual)) return true;
  if (!haveSameCode(expected, actual)) return false;
  const isMadeWith = (holder: Place): boolean => !!declaredInstances.get(holder.expected as object)?.hasMade(expected);
  return isUnlisted || pathTo(place).some(isMadeWith);
}

function haveSameCode(one: unknown, other: unknown): boolean {
  return isFunction(one) && isFunction(other) && sourceOf(one) === sourceOf(other);
}

function compareBytes(walk: Scheduler, place: Pair): void {
  const [ours, theirs] = [bytesOf(place.expected), bytesOf(place.actual)];
  // This is a task, so that the pair of buffers is remembered, and so that smaller data can decide first.
  if (ours.length !== theirs.length) walk.differ(place);
  else {
    walk.later(MEMBERS, () => {
      walk.check(partingOf(ours, theirs) === ours.length, place);
    });
  }
}

/**
 * Compares own properties. A property that is `undefined` counts as absent. A property that is not enumerable counts
 * only if both sides have it.
 */
function compareProperties(walk: Scheduler, place: Pair, ours: Classification, theirs: Classification): void {
  const { expected, actual } = place;
  // The enumerable names come first, because they nearly always decide, and the engine lists them quickly.
  const names = ours.family === 'Collection' ? namesBesideMethods(expected) : Object.keys(expected);
  const isDense =
    ours.family === 'Array' && names.length === expected.length && names.at(-1) === String(names.length - 1);
  let shared = 0;
  for (let order = 0; order < names.length && !walk.isOver; order++) {
    if (compareOwn(walk, place, isDense ? order : (names[order] as string), order)) shared++;
  }
  if (walk.isOver) return;

  const keys = ownKeysOf(expected);
  const theirKeys = keysOf(actual);
  const isPlainly = keys.length - Number(ours.family === 'Array') === shared && theirKeys.length === shared;
  if (!isPlainly) compareOtherKeys(walk, place, ours, keys, theirKeys);
  if (shared === 0 && ours.family === 'Object') {
    walk.later(GETTERS, () => {
      refuseMock(walk, place);
    });
  }
  if (isPlainly) compareViews(walk, place, classViewsOf(expected, ours), classViewsOf(actual, theirs));
  else compareViews(walk, place, viewsOf(expected, ours), viewsOf(actual, theirs));
}

/** A Set or a Map may have its own copy of a method, such as `add`, which is no part of its contents. */
function namesBesideMethods(collection: Members): string[] {
  return Object.keys(collection).filter((name) => !(name in Set.prototype || name in Map.prototype));
}

/** Compares one own property of the pattern, and returns whether the value has it as an enumerable property. */
function compareOwn(walk: Scheduler, place: Pair, key: PropertyKey, order: number): boolean {
  const { expected, actual } = place;
  const found = Object.getOwnPropertyDescriptor(actual, key);
  if (found && !found.get && !getterOf(expected, key)) walk.meet(place, key, order, expected[key], actual[key]);
  // A proxy of an array may have items that it does not list.
  else if (found ?? (Array.isArray(actual) && key in actual)) compareRead(walk, place, key, order, expected);
  else if (getterOf(expected, key)) compareAbsentLater(walk, place, key, order);
  else compareAbsent(walk, place, key, order, expected[key]);
  return found?.enumerable === true;
}

/** Compares the symbols, the names that are not enumerable, and the properties that only the value has. */
function compareOtherKeys(
  walk: Scheduler,
  place: Pair,
  ours: Classification,
  keys: (string | symbol)[],
  theirKeys: (string | symbol)[],
): void {
  const { expected, actual } = place;
  keys.forEach((key, order) => {
    const stated = memberOf(expected, key);
    if (walk.isOver || (stated.enumerable && typeof key === 'string')) return;
    if (key === Symbol.iterator && viewsOf(expected, ours)?.has(key)) return;
    const isShared = Object.hasOwn(actual, key) && isUnlistedState(expected, key, stated);
    if (stated.enumerable || memberOf(actual, key).enumerable) compareOwn(walk, place, key, order);
    else if (isShared) compareOwn(walk, isLoweredField(key) ? place : { ...place, isUnlisted: true }, key, order);
  });
  theirKeys.forEach((key, index) => {
    if (!walk.isOver && !Object.hasOwn(expected, key)) compareExtra(walk, place, key, keys.length + index);
  });
}

/** Another library's mock looks like an empty object. Only reading an undeclared name tells them apart. */
function refuseMock(walk: Scheduler, place: Pair): void {
  if (isMock(place.actual)) walk.differ(place, { unreadable: place.actual });
}

function compareAbsentLater(walk: Scheduler, place: Pair, key: PropertyKey, order: number): void {
  walk.later(GETTERS, () => {
    compareAbsent(walk, place, key, order, handled(place.expected[key]));
  });
}

/**
 * The value has no such own property. That is a difference for a literal. A matcher is still asked, about the inherited
 * value or `undefined`.
 */
function compareAbsent(walk: Scheduler, parent: Pair, key: PropertyKey, order: number, part: unknown): void {
  if (part === undefined || matcherOf(part)) compareRead(walk, parent, key, order, { [key]: part });
  else walk.differ(placeIn(parent, key, order, part, undefined), { kind: 'missing' });
}

function compareExtra(walk: Scheduler, parent: Pair, key: string | symbol, order: number): void {
  const { actual } = parent;
  const { get, value } = memberOf(actual, key);
  const extra = (shown: unknown): void => {
    walk.differ(placeIn(parent, key, order, undefined, shown), { kind: 'extra' });
  };
  if (!get) {
    if (value !== undefined) extra(value);
  } else if (consumes(get)) extra(UNREAD);
  else {
    walk.later(GETTERS, () => {
      const result = walk.hasDiffered ? UNREAD : handled(actual[key]);
      if (result !== undefined) extra(result);
    });
  }
}

/** The properties that `containing` lists, own or inherited. */
export function compareListed(walk: Scheduler, place: Pair, shape: Members): void {
  keysOf(shape).forEach((key, order) => {
    if (key in place.actual) compareRead(walk, place, key, order, shape);
    else walk.differ(placeIn(place, key, order, memberOf(shape, key).value, undefined), { kind: 'missing' });
  });
}

/**
 * Compares the results of reading a key. Plain data is compared at once, and a getter runs only if plain data has not
 * decided.
 */
function compareRead(walk: Scheduler, parent: Pair, key: PropertyKey, order: number, pattern: Members): void {
  const { actual } = parent;
  if (key in actual && !getterOf(actual, key) && !getterOf(pattern, key)) {
    walk.meet(parent, key, order, pattern[key], actual[key]);
    return;
  }
  walk.later(GETTERS, () => {
    // If a difference is already known, this walk only serves a message, which must not run a getter that uses
    // something up.
    const get = getterOf(actual, key);
    if (walk.hasDiffered && get && consumes(get)) return;
    const readExpected = (): unknown => handled(pattern[key]);
    meetResult(walk, placeIn(parent, key, order, readExpected(), handled(actual[key]), 1), readExpected);
  });
}

/** An error in a pattern requires only the properties that it has itself. */
function compareErrors(walk: Scheduler, place: Pair, ours: Classification, theirs: Classification): void {
  const { expected, actual } = place;
  if (!isErrorLike(expected, actual)) walk.differ(place);
  if (theirs.family !== 'Error') return;
  const compareRest = (): void => {
    statedKeysOf(expected).forEach((key, order) => {
      if (key !== 'message') compareRead(walk, place, key, order, expected);
    });
    const views = classViewsOf(expected, ours);
    compareViews(walk, place, views, views);
  };
  compareRead(walk, place, 'message', 0, expected);
  // A getter may write the message on first use and store it as a property. So list the other keys only after it has
  // run on both sides.
  if (getterOf(expected, 'message')) walk.later(GETTERS, compareRest);
  else compareRest();
}

function compareViews(walk: Scheduler, place: Pair, ours: Views | undefined, theirs: Views | undefined): void {
  if (!ours || !theirs) walk.differ(place, { unreadable: ours ? place.actual : place.expected });
  else if (ours.size + theirs.size > 0) queueViews(walk, place, ours, theirs);
}

function queueViews(walk: Scheduler, place: Pair, ours: Views, theirs: Views): void {
  const { expected, actual } = place;
  for (const key of new Set([...ours.keys(), ...theirs.keys()])) {
    const [our, their] = [ours.get(key), theirs.get(key)];
    // The pattern has its own property of this name, and that was already compared with the getter's result.
    if (!our && Object.hasOwn(expected, key)) continue;
    const step = key === Symbol.iterator ? undefined : isConversion(key) ? conversionStep(key) : key;
    walk.later(GETTERS, () => {
      const [view, own] = their ? [their, actual] : [our as View, expected];
      // If the pattern contains a matcher, a conversion would turn the matcher into text, so the results cannot be
      // compared. The exception is a conversion that reads hidden state, which is recognised because it throws on a
      // copy.
      const wouldPrintMatcher = (): boolean =>
        isConversion(key) && walk.memory.containsMatcher(expected) && !outcomeOf(() => view.read(copyOf(own))).threw;
      if (our && their && !wouldPrintMatcher()) compareView(walk, place, step, [our, expected], [their, actual]);
      // Only one side can be read. It matches if the view shows the same for it as for a copy of its plain data.
      else compareView(walk, place, step, [view, copyOf(own)], [view, own]);
    });
  }
}

/** Compares what a view returns on each side. If the view throws on both sides, the exceptions are compared. */
function compareView(
  walk: Scheduler,
  parent: Place,
  step: Step,
  [ours, pattern]: Reading,
  [theirs, object]: Reading,
): void {
  const readExpected = (): unknown => ours.read(pattern);
  const [expected, actual] = [outcomeOf(readExpected), outcomeOf(() => theirs.read(object))];
  const { value } = expected;
  if (expected.threw !== actual.threw) {
    if (!walk.hasDiffered) walk.differ(parent);
    return;
  }
  if (theirs.mayBind && haveSameCode(value, actual.value)) return;

  const isInstance = isObject(value) && tagOf(value) === 'Object' && !isPlainObject(value);
  const isTooDeep = isObject(value) && parent.getters >= MAX_FRESH_DEPTH;
  const isFresh = (isInstance || isTooDeep) && value !== outcomeOf(readExpected).value;
  if (isFresh && isInstance && parent.freshInstances === MAX_FRESH_INSTANCES) return;
  const place = placeIn(parent, step, Infinity, value, actual.value, 1, Number(isFresh && isInstance));
  if (isFresh && isTooDeep) walk.differ(place, { kind: 'endless' });
  else meetResult(walk, place, readExpected);
}

function compareHostObjects(walk: Scheduler, place: Pair): void {
  const { expected, actual } = place;
  const [ours, theirs] = [viewsOfHostObject(expected), viewsOfHostObject(actual)];
  if (!ours || !theirs) {
    walk.differ(place, { unreadable: ours ? actual : expected });
    return;
  }
  // If the pattern is an event that has been dispatched, the value must have been dispatched to the same target.
  if (isEvent(expected) && expected.target && expected.target !== actual.target) {
    walk.differ(placeIn(place, 'target', 0, expected.target, actual.target));
  }
  for (const key of new Set([...Object.keys(expected), ...Object.keys(actual)])) {
    if (!isIncidental(key)) compareRead(walk, place, key, 0, expected);
  }
  const views = new Map([...theirs, ...ours]);
  for (const [key, view] of views) {
    const step = views.size > 1 ? key : undefined;
    walk.later(GETTERS, () => {
      compareView(walk, place, step, [view, expected], [view, actual]);
    });
  }
}

/** The properties of Immutable.js's collections are caches and trees. Their contents are what they iterate. */
function compareImmutables(walk: Scheduler, place: Pair): void {
  const { expected, actual } = place;
  if (expected.constructor !== actual.constructor) {
    walk.differ(place);
    return;
  }
  const has = (mark: string): boolean => `@@__IMMUTABLE_${mark}__@@` in expected;
  const contentsOf = (collection: Members): object => {
    const items = listOf((collection as unknown as Iterable<unknown>)[Symbol.iterator]());
    if (!Array.isArray(items) || has('ORDERED') || has('RECORD')) return items;
    return has('KEYED') ? new Map(items as [unknown, unknown][]) : new Set(items);
  };
  walk.meet(place, undefined, 0, contentsOf(expected), contentsOf(actual));
}

/**
 * Compares the members of a Set or the entries of a Map. Those with a primitive key are looked up, and the others are
 * paired.
 */
function compareMembers(walk: Scheduler, place: Pair, isKeyed: boolean): void {
  const [expected, actual] = [place.expected, place.actual] as unknown as [
    Map<unknown, unknown>,
    Map<unknown, unknown>,
  ];
  if (expected.size !== actual.size) walk.differ(place, { kind: 'length' });
  const isSettled = (key: unknown, other: typeof actual): boolean => !(isKeyed && isObject(key)) && other.has(key);
  const wanted: unknown[] = [];
  let order = 0;
  for (const [key, value] of expected.entries()) {
    if (walk.isOver) return;
    const step = isKeyed ? entryStep(key) : MEMBER;
    if (isSettled(key, actual)) walk.meet(place, step, order++, value, isKeyed ? actual.get(key) : value);
    else if (isObject(key)) wanted.push(isKeyed ? [key, value] : key);
    else walk.differ(placeIn(place, step, order++, value, undefined), { kind: 'missing' });
  }
  if (wanted.length === 0 && order === actual.size && !walk.hasDiffered) return;

  const offered = [...actual.entries()]
    .filter(([key]) => !isSettled(key, expected))
    .map((entry) => (isKeyed ? entry : entry[0]));
  const containsMatcher = (member: unknown): boolean => walk.memory.containsMatcher(member);
  const patterns = wanted.filter(containsMatcher);
  // The literals are paired first, so that a predicate does not see a member that belongs to a literal.
  const members = [...wanted.filter((member) => !containsMatcher(member)), ...patterns];
  const task: Task = () => walk.pairMembers(place, members, offered, isKeyed, patterns.length > 0);
  if (patterns.length > 0) walk.withMatchers(place, task);
  else walk.later(MEMBERS, task);
}

/** Compares what a getter gave, unless the getters seem to have no end. */
function meetResult(walk: Scheduler, place: Place, readAgain: () => unknown): void {
  const { expected, getters } = place;
  if (getters <= SHALLOW_GETTERS) walk.memory.getterCost -= SHALLOW_CREDIT;
  else if (isObject(expected)) {
    walk.memory.getterCost += isMadeAnew(expected, outcomeOf(readAgain).value) ? 4 * getters : 1;
  }
  if (walk.memory.getterCost > GETTER_BUDGET) walk.differ(place, { kind: 'endless' });
  else walk.meetAt(place);
}

/** A new copy of a list does not count if its items are kept. */
function isMadeAnew(result: Members, again: unknown): boolean {
  return Array.isArray(result) && Array.isArray(again) ? result[0] !== again[0] : result !== again;
}

/** What a message shows of a getter that was not run. */
const UNREAD = { [INSPECT]: () => '[Getter]' };

/** A view, and the object to read with it. */
type Reading = readonly [View, Members];

/** An object of the same class with the same properties, and none of the hidden state. */
function copyOf(object: Members): Members {
  return Object.create(Reflect.getPrototypeOf(object), Object.getOwnPropertyDescriptors(object)) as Members;
}

function unwrap(wrapper: Members, { tag }: Classification): unknown {
  return tag === 'RegExp' ? `${String(wrapper.source)}/${String(wrapper.flags)}` : wrapper.valueOf();
}

function areEqualNodes(expected: Members, actual: Members): boolean {
  if (!(expected.isEqualNode as AnyFunction)(actual)) return false;
  const pairs = [[expected, actual] as const];
  const childrenOf = (node: Members): Members[] => Array.from((node.children ?? []) as ArrayLike<Members>);
  for (const [ours, theirs] of pairs) {
    if (!INPUT_KEYS.every((key) => Object.is(ours[key], theirs[key]))) return false;
    const others = childrenOf(theirs);
    childrenOf(ours).forEach((child, index) => pairs.push([child, others[index] ?? {}]));
  }
  return true;
}
