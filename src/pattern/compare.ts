// The one walk that decides whether values match their patterns, and finds where they differ.
//
// What cannot be shown to be equal does not match, unless it is the same object. The walk keeps its work in queues, so
// no depth overflows it, and takes the work in stages, so that it runs nothing of the test's while plain data can decide.
import { syncAnswer } from '../errors.js';
import { consumes } from '../values/class-source.js';
import { listedBy, matcherOf, type AnyMatcher } from '../values/foreign-matchers.js';
import {
  isConversion,
  isErrorLike,
  isEvent,
  isIncidental,
  isUnlistedState,
  kindOf,
  listOf,
  statedKeysOf,
  viewsOf,
  viewsOfHostObject,
  type Kind,
  type View,
  type Views,
} from '../values/hidden-state.js';
import {
  bytesOf,
  getterOf,
  handled,
  hasMembers,
  INPUT_KEYS,
  isFunction,
  isKey,
  isMock,
  isObject,
  isPlainObject,
  keysOf,
  memberOf,
  outcomeOf,
  ownKeysOf,
  sourceOf,
  tagOf,
  type AnyFunction,
  type Members,
} from '../values/kinds.js';
import { INSPECT } from '../values/printing.js';
import { printKey } from './call.js';
import { isCaptor, isContaining, isKind, isTestMatcher } from './matcher.js';
import { pairByLook, pairUp } from './pairing.js';
import {
  entryStep,
  inPatternOrder,
  MEMBER,
  Memory,
  partingOf,
  placeIn,
  type Difference,
  type Place,
  type Step,
} from './places.js';
import { SMALL } from './search.js';

interface Outcome {
  /** None, if the values match. `compare` stops at the first. */
  readonly differences: readonly Difference[];
  /** The number of parts that matched. The more, the nearer the values came. */
  readonly agreed: number;
  readonly captures: readonly Place[] | undefined;
  /** Whether it came upon any matcher, a captor or `containing` too. */
  readonly hasMetMatcher: boolean;
  /** False if `findDifferences` gave up before it had found them all. */
  readonly isComplete: boolean;
}

/** The number of differences at which `findDifferences` stops. */
const MAX_DIFFERENCES = 100;

/** A getter can make a new instance each time, which has that getter too: `get negated()`. */
const MAX_FRESH_INSTANCES = 2;
/** Other getters that make what they give are taken to be endless past this depth, and any past this number. */
const MAX_FRESH_DEPTH = 200;
const MAX_DEEP_GETTERS = 500_000;

/** With `holdsCaptors`, captors are listed in the outcome. Without it, each is a matcher that fills itself. */
export function compare(patterns: readonly unknown[], values: readonly unknown[], holdsCaptors = false): Outcome {
  return run(new Walk(new Memory(holdsCaptors), 'decide').start(patterns, values));
}

/** Goes on past the first difference, and never throws. `first` is the one that `compare` found, if that is known. */
export function findDifferences(patterns: readonly unknown[], values: readonly unknown[], first?: Difference): Outcome {
  const walk = new Walk(new Memory(true), 'explain', first?.isRefusal ? first.place : undefined);
  // A value may have become unreadable since the call. What was found before that still holds.
  outcomeOf(() => run(walk.start(patterns, values)));
  return walk;
}

/** Work that has to ask other walks, as the members of a Set do. It is resumed with each when that is over. */
type Asking = Generator<Walk, void>;

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- most tasks are done at once
type Task = () => Asking | void;

function run(root: Walk): Walk {
  const walks = [root];
  for (let walk: Walk | undefined = root; walk; walk = walks.at(-1)) {
    const asked = walk.advance();
    if (asked) walks.push(asked);
    else walks.pop();
  }
  return root;
}

/** After plain data come bytes and unordered members, then getters and methods, and last the matchers. */
const [MEMBERS, GETTERS, MATCHERS] = [0, 1, 2];

class Walk implements Outcome {
  readonly differences: Difference[] = [];
  agreed = 0;
  isComplete = true;
  captures: Place[] | undefined;
  readonly #memory: Memory;
  /** `explain` goes on past a difference. `probe` answers its questions, and runs no matcher. */
  readonly #mode: 'decide' | 'explain' | 'probe';
  /** For `explain`: where a matcher said no, until the walk has come to it. */
  #refusal: Place | undefined;
  /** For `explain`: whether a predicate may run, which it may only once, and only on what all the literals allow. */
  #mayRunPredicates = false;
  #isOver = false;
  readonly #objects: Place[] = [];
  #opened = 0;
  /** How many objects and tasks have been queued. */
  #queued = 0;
  #matchers: { readonly place: Place; readonly task: Task }[] | undefined;
  #stages: { readonly tasks: Task[]; done: number }[] | undefined;
  #asking: Asking | undefined;

  constructor(memory: Memory, mode: 'decide' | 'explain' | 'probe', refusal?: Place) {
    this.#memory = memory;
    this.#mode = mode;
    this.#refusal = refusal;
  }

  get hasMetMatcher(): boolean {
    return this.#memory.hasMetMatcher;
  }

  start(patterns: readonly unknown[], values: readonly unknown[]): this {
    for (let index = 0; index < patterns.length; index++) {
      this.#meet(undefined, index, index, patterns[index], values[index]);
    }
    return this;
  }

  /** Works until it is over, or needs the answer of another walk. */
  advance(): Walk | undefined {
    while (!this.#isOver) {
      if (this.#asking) {
        const { done, value } = this.#asking.next();
        if (!done) return value;
        this.#asking = undefined;
        continue;
      }
      // Breadth first finds each difference by its shortest path. Depth first keeps less in memory.
      const place = this.#mode === 'explain' ? this.#objects[this.#opened] : this.#objects.pop();
      if (place) {
        this.#opened++;
        this.#open(place);
        continue;
      }
      const task = this.#nextTask();
      if (!task) break;
      this.#asking = task() as Asking | undefined;
    }
    return undefined;
  }

  #nextTask(): Task | undefined {
    const stage = this.#stages?.find(({ tasks, done }) => done < tasks.length);
    if (stage) return stage.tasks[stage.done++];
    if (!this.#matchers) return undefined;
    // From left to right, since a predicate may rely on those before it.
    for (const { task } of inPatternOrder(this.#matchers)) this.#later(MATCHERS, task);
    this.#matchers = undefined;
    return this.#nextTask();
  }

  #later(stage: number, task: Task): void {
    this.#queued++;
    (this.#stages ??= [MEMBERS, GETTERS, MATCHERS].map(() => ({ tasks: [], done: 0 })))[stage]?.tasks.push(task);
  }

  /** For work that runs matchers. */
  #last(place: Place, task: Task): void {
    this.#queued++;
    (this.#matchers ??= []).push({ place, task });
  }

  #differ(place: Place, details?: Omit<Difference, 'place'>): void {
    if (this.#isOver) return;
    const count = this.differences.push(details ? { place, ...details } : { place });
    this.isComplete &&= count < MAX_DIFFERENCES;
    this.#isOver = this.#mode !== 'explain' || details?.kind === 'endless' || count === MAX_DIFFERENCES;
  }

  #check(isEqual: boolean, place: Place): void {
    if (isEqual) this.agreed++;
    else this.#differ(place);
  }

  /** Settles a pair if it can at a glance, and otherwise queues it. */
  #meet(parent: Place | undefined, step: Step, order: number, expected: unknown, actual: unknown): void {
    if (Object.is(expected, actual)) this.agreed++;
    else this.#meetAt(placeIn(parent, step, order, expected, actual));
  }

  #meetAt(place: Place): void {
    const { expected } = place;
    if (!isObject(expected) || expected === place.actual) {
      this.#check(Object.is(expected, place.actual), place);
      return;
    }
    const matcher = matcherOf(expected);
    if (matcher) this.#memory.hasMetMatcher = true;
    if (!matcher || isContaining(expected)) {
      this.#queued++;
      this.#objects.push(place);
    } else if (this.#memory.holdsCaptors && isCaptor(expected)) (this.captures ??= []).push(place);
    else if (!isKind(expected, 'any')) {
      this.#last(place, () => {
        this.#runMatcher(place, matcher);
      });
    }
  }

  #open(place: Place): void {
    const { expected, actual } = place as Pair;
    const memory = this.#memory;
    const isPartial = isContaining(expected);
    if (!(isPartial ? hasMembers(actual) : isObject(actual))) this.#differ(place);
    else if (this.#mode !== 'explain' && memory.isUnequal(place)) this.#differ(place);
    else if (memory.isAssumed(place)) this.agreed++;
    else {
      const queued = this.#queued;
      const { agreed } = this;
      if (isPartial) this.#compareListed(place as Pair, expected.shape);
      else this.#compareObjects(place as Pair, kindOf(expected), kindOf(actual));
      const isSmall = this.#queued === queued && this.agreed - agreed <= SMALL && this.#mode !== 'explain';
      if (!isSmall && !this.#isOver) memory.assume(place);
    }
  }

  #compareObjects(place: Pair, ours: Kind, theirs: Kind): void {
    const { expected, actual } = place;
    const { family } = ours;
    if (theirs.family === 'Mock') this.#differ(place, { unreadable: actual });
    else if (family !== 'Array' && isMock(expected)) this.#differ(place, { unreadable: expected });
    else if (family === 'Error') this.#compareErrors(place, ours, theirs);
    else if (ours.tag !== theirs.tag || family !== theirs.family) this.#differ(place);
    else if (family === 'Bytes') this.#compareBytes(place);
    else if (family === 'Node') {
      this.#later(GETTERS, () => {
        this.#check(areEqualNodes(expected, actual), place);
      });
    } else if (family === 'Immutable') {
      this.#later(GETTERS, () => {
        this.#compareImmutables(place);
      });
    } else if (family === 'Host') {
      this.#later(GETTERS, () => {
        this.#compareHostObjects(place);
      });
    } else if (family === 'Array' && expected.length !== actual.length) this.#compareUneven(place);
    else if (family === 'Wrapper' && !Object.is(unwrap(expected, ours), unwrap(actual, ours))) {
      this.#differ(place);
    } else {
      if (family === 'Collection') this.#compareMembers(place, ours.tag === 'Map');
      this.#compareProperties(place, ours, theirs);
    }
  }

  #compareBytes(place: Pair): void {
    const [ours, theirs] = [bytesOf(place.expected), bytesOf(place.actual)];
    // As a task, so that a pair of long buffers is remembered, and smaller data may decide first.
    if (ours.length !== theirs.length) this.#differ(place);
    else {
      this.#later(MEMBERS, () => {
        this.#check(partingOf(ours, theirs) === ours.length, place);
      });
    }
  }

  /** Own properties. One that is `undefined` is as good as none, and one that is not enumerable counts if both have it. */
  #compareProperties(place: Pair, ours: Kind, theirs: Kind): void {
    const { expected, actual } = place;
    // The enumerable names first. They nearly always decide, and the engine has them ready.
    const names = Object.keys(expected);
    const isDense =
      ours.family === 'Array' && names.length === expected.length && names.at(-1) === String(names.length - 1);
    let shared = 0;
    for (let order = 0; order < names.length && !this.#isOver; order++) {
      if (this.#compareOwn(place, isDense ? order : (names[order] as string), order)) shared++;
    }
    if (this.#isOver) return;

    const keys = ownKeysOf(expected);
    const theirKeys = keysOf(actual);
    const isPlainly = keys.length - Number(ours.family === 'Array') === shared && theirKeys.length === shared;
    if (!isPlainly) this.#compareOtherKeys(place, ours, keys, theirKeys);
    if (shared === 0 && ours.family === 'Object') {
      this.#later(GETTERS, () => {
        this.#refuseMock(place);
      });
    }
    if (isPlainly) this.#compareViews(place, ours.views, theirs.views);
    else this.#compareViews(place, viewsOf(expected, ours), viewsOf(actual, theirs));
  }

  /** Says whether the value has this key too, and lists it. */
  #compareOwn(place: Pair, key: PropertyKey, order: number): boolean {
    const { expected, actual } = place;
    const found = Object.getOwnPropertyDescriptor(actual, key);
    if (found && !found.get && !getterOf(expected, key)) this.#meet(place, key, order, expected[key], actual[key]);
    // A proxy of an array may have items that it does not list.
    else if (found ?? (Array.isArray(actual) && key in actual)) this.#compareRead(place, key, order, expected);
    else if (getterOf(expected, key)) this.#compareAbsentLater(place, key, order);
    else this.#compareAbsent(place, key, order, expected[key]);
    return found?.enumerable === true;
  }

  /** Symbols, names that are not enumerable, and what only the value has. */
  #compareOtherKeys(place: Pair, ours: Kind, keys: (string | symbol)[], theirKeys: (string | symbol)[]): void {
    const { expected, actual } = place;
    keys.forEach((key, order) => {
      const stated = memberOf(expected, key);
      if (this.#isOver || (stated.enumerable && typeof key === 'string')) return;
      if (key === Symbol.iterator && viewsOf(expected, ours)?.has(key)) return;
      const isShared = Object.hasOwn(actual, key) && isUnlistedState(expected, key, stated);
      if (stated.enumerable || memberOf(actual, key).enumerable || isShared) this.#compareOwn(place, key, order);
    });
    theirKeys.forEach((key, index) => {
      if (!this.#isOver && !Object.hasOwn(expected, key)) this.#compareExtra(place, key, keys.length + index);
    });
  }

  /** Only a name that nobody declared tells another library's mock from an object that holds nothing. */
  #refuseMock(place: Pair): void {
    if (isMock(place.actual)) this.#differ(place, { unreadable: place.actual });
  }

  #compareAbsentLater(place: Pair, key: PropertyKey, order: number): void {
    this.#later(GETTERS, () => {
      this.#compareAbsent(place, key, order, handled(place.expected[key]));
    });
  }

  /** A literal must be the object's own. A matcher is also shown what is inherited, or that there is nothing. */
  #compareAbsent(parent: Pair, key: PropertyKey, order: number, part: unknown): void {
    if (part === undefined || matcherOf(part)) this.#compareRead(parent, key, order, { [key]: part });
    else this.#differ(placeIn(parent, key, order, part, undefined), { kind: 'missing' });
  }

  #compareExtra(parent: Pair, key: string | symbol, order: number): void {
    const { actual } = parent;
    const { get, value } = memberOf(actual, key);
    const extra = (shown: unknown): void => {
      this.#differ(placeIn(parent, key, order, undefined, shown), { kind: 'extra' });
    };
    if (!get) {
      if (value !== undefined) extra(value);
    } else if (consumes(sourceOf(get))) extra(UNREAD);
    else {
      this.#later(GETTERS, () => {
        const result = this.differences.length > 0 ? UNREAD : handled(actual[key]);
        if (result !== undefined) extra(result);
      });
    }
  }

  /** The properties that `containing` lists, own or inherited. */
  #compareListed(place: Pair, shape: Members): void {
    keysOf(shape).forEach((key, order) => {
      if (key in place.actual) this.#compareRead(place, key, order, shape);
      else this.#differ(placeIn(place, key, order, memberOf(shape, key).value, undefined), { kind: 'missing' });
    });
  }

  /** Compares what reading a key gives: at once if that is plain data, and otherwise when data has not decided. */
  #compareRead(parent: Pair, key: PropertyKey, order: number, pattern: Members): void {
    const { actual } = parent;
    if (key in actual && !getterOf(actual, key) && !getterOf(pattern, key)) {
      this.#meet(parent, key, order, pattern[key], actual[key]);
      return;
    }
    this.#later(GETTERS, () => {
      // A message is no reason to run a getter that the comparison did not need, if it may use something up.
      const get = getterOf(actual, key);
      if (this.differences.length > 0 && get && consumes(sourceOf(get))) return;
      this.#meetResult(placeIn(parent, key, order, handled(pattern[key]), handled(actual[key]), 1));
    });
  }

  #meetResult(place: Place): void {
    const isDeep = place.getters > 3 && isObject(place.expected);
    if (isDeep && ++this.#memory.deepGetters > MAX_DEEP_GETTERS) this.#differ(place, { kind: 'endless' });
    else this.#meetAt(place);
  }

  /** An error literal asks only for what it states. */
  #compareErrors(place: Pair, ours: Kind, theirs: Kind): void {
    const { expected, actual } = place;
    if (!isErrorLike(expected, actual)) this.#differ(place);
    if (theirs.family !== 'Error') return;
    const compareRest = (): void => {
      statedKeysOf(expected).forEach((key, order) => {
        if (key !== 'message') this.#compareRead(place, key, order, expected);
      });
      this.#compareViews(place, ours.views, ours.views);
    };
    this.#compareRead(place, 'message', 0, expected);
    // A message that is written on first use is then kept among the rest, on both sides or on neither.
    if (getterOf(expected, 'message')) this.#later(GETTERS, compareRest);
    else compareRest();
  }

  #compareViews(place: Pair, ours: Views | undefined, theirs: Views | undefined): void {
    if (!ours || !theirs) this.#differ(place, { unreadable: ours ? place.actual : place.expected });
    else if (ours.size + theirs.size > 0) this.#queueViews(place, ours, theirs);
  }

  #queueViews(place: Pair, ours: Views, theirs: Views): void {
    const { expected, actual } = place;
    for (const key of new Set([...ours.keys(), ...theirs.keys()])) {
      const [our, their] = [ours.get(key), theirs.get(key)];
      // The pattern has a property under this name, which has been compared with what the getter gives.
      if (!our && Object.hasOwn(expected, key)) continue;
      const step = key === Symbol.iterator ? undefined : isConversion(key) ? () => `${printKey(key)}()` : key;
      this.#later(GETTERS, () => {
        const [view, own] = their ? [their, actual] : [our as View, expected];
        // A conversion would write a matcher out as text, unless it reads hidden state, and so throws on a copy.
        const wouldPrintMatcher = (): boolean =>
          isConversion(key) && this.#memory.holdsMatcher(expected) && !outcomeOf(() => view.read(copyOf(own))).threw;
        if (our && their && !wouldPrintMatcher()) this.#compareView(place, step, [our, expected], [their, actual]);
        // The other side has plain data only, so this must show nothing that it would not show of a copy of its data.
        else this.#compareView(place, step, [view, copyOf(own)], [view, own]);
      });
    }
  }

  /** Compares what a view gives on each side. An exception is a result too. */
  #compareView(parent: Place, step: Step, [ours, pattern]: Reading, [theirs, object]: Reading): void {
    const readExpected = (): unknown => ours.read(pattern);
    const [expected, actual] = [outcomeOf(readExpected), outcomeOf(() => theirs.read(object))];
    const { value } = expected;
    if (expected.threw !== actual.threw) {
      if (this.differences.length === 0) this.#differ(parent);
      return;
    }
    const { mayBind } = theirs;
    if (mayBind && isFunction(value) && isFunction(actual.value) && sourceOf(value) === sourceOf(actual.value)) return;

    const isInstance = isObject(value) && tagOf(value) === 'Object' && !isPlainObject(value);
    const isTooDeep = isObject(value) && parent.getters >= MAX_FRESH_DEPTH;
    const isFresh = (isInstance || isTooDeep) && value !== outcomeOf(readExpected).value;
    if (isFresh && isInstance && parent.freshInstances === MAX_FRESH_INSTANCES) return;
    const place = placeIn(parent, step, Infinity, value, actual.value, 1, Number(isFresh && isInstance));
    if (isFresh && isTooDeep) this.#differ(place, { kind: 'endless' });
    else this.#meetResult(place);
  }

  #compareHostObjects(place: Pair): void {
    const { expected, actual } = place;
    const [ours, theirs] = [viewsOfHostObject(expected), viewsOfHostObject(actual)];
    if (!ours || !theirs) {
      this.#differ(place, { unreadable: ours ? actual : expected });
      return;
    }
    // An event that has been sent is another than one that went to another target.
    if (isEvent(expected) && expected.target && expected.target !== actual.target) {
      this.#differ(placeIn(place, 'target', 0, expected.target, actual.target));
    }
    for (const key of new Set([...Object.keys(expected), ...Object.keys(actual)])) {
      if (!isIncidental(key)) this.#compareRead(place, key, 0, expected);
    }
    const views = new Map([...theirs, ...ours]);
    for (const [key, view] of views) {
      const step = views.size > 1 ? key : undefined;
      this.#later(GETTERS, () => {
        this.#compareView(place, step, [view, expected], [view, actual]);
      });
    }
  }

  /** The properties of Immutable.js's collections are caches and trees. Their contents are what they iterate. */
  #compareImmutables(place: Pair): void {
    const { expected, actual } = place;
    if (expected.constructor !== actual.constructor) {
      this.#differ(place);
      return;
    }
    const has = (mark: string): boolean => `@@__IMMUTABLE_${mark}__@@` in expected;
    const contentsOf = (collection: Members): object => {
      const items = listOf((collection as unknown as Iterable<unknown>)[Symbol.iterator]());
      if (!Array.isArray(items) || has('ORDERED') || has('RECORD')) return items;
      return has('KEYED') ? new Map(items as [unknown, unknown][]) : new Set(items);
    };
    this.#meet(place, undefined, 0, contentsOf(expected), contentsOf(actual));
  }

  /** Arrays of different lengths. An item that is added or lost must not make all those after it differ. */
  #compareUneven(place: Pair): void {
    const [expected, actual] = [place.expected, place.actual] as unknown as [unknown[], unknown[]];
    this.#differ(place, { kind: 'length' });
    if (this.#isOver) return;
    this.#later(MEMBERS, () => this.#alignItems(place, expected, actual));
  }

  *#alignItems(place: Place, expected: unknown[], actual: unknown[]): Asking {
    let [ours, theirs] = [expected.length, actual.length];
    for (; ours > 0 && theirs > 0; ours--, theirs--) {
      const probe = new Walk(new Memory(true), 'probe').start([expected[ours - 1]], [actual[theirs - 1]]);
      yield probe;
      // Where the last items differ, the list may have grown or shrunk at its end.
      if (probe.differences.length > 0) break;
      this.agreed += probe.agreed;
    }
    for (let index = 0; index < Math.max(ours, theirs) && !this.#isOver; index++) {
      if (index >= theirs) this.#differ(placeIn(place, index, index, expected[index], undefined), { kind: 'missing' });
      else if (index >= ours) this.#differ(placeIn(place, index, index, undefined, actual[index]), { kind: 'extra' });
      else this.#meet(place, index, index, expected[index], actual[index]);
    }
  }

  /** A Set's members or a Map's entries. Those under a primitive key have a place, and the others need pairing. */
  #compareMembers(place: Pair, isKeyed: boolean): void {
    const [expected, actual] = [place.expected, place.actual] as unknown as [
      Map<unknown, unknown>,
      Map<unknown, unknown>,
    ];
    if (expected.size !== actual.size) this.#differ(place, { kind: 'length' });
    const isSettled = (key: unknown, other: typeof actual): boolean => !(isKeyed && isObject(key)) && other.has(key);
    const wanted: unknown[] = [];
    let order = 0;
    for (const [key, value] of expected.entries()) {
      if (this.#isOver) return;
      const step = isKeyed ? entryStep(key) : MEMBER;
      if (isSettled(key, actual)) this.#meet(place, step, order++, value, isKeyed ? actual.get(key) : value);
      else if (isObject(key)) wanted.push(isKeyed ? [key, value] : key);
      else this.#differ(placeIn(place, step, order++, value, undefined), { kind: 'missing' });
    }
    if (wanted.length === 0 && order === actual.size && this.differences.length === 0) return;

    const offered = [...actual.entries()]
      .filter(([key]) => !isSettled(key, expected))
      .map((entry) => (isKeyed ? entry : entry[0]));
    const holdsMatcher = (member: unknown): boolean => this.#memory.holdsMatcher(member);
    const patterns = wanted.filter(holdsMatcher);
    // The literals choose first, so that a predicate does not see what belongs to one of them.
    const members = [...wanted.filter((member) => !holdsMatcher(member)), ...patterns];
    const task: Task = () => this.#pairMembers(place, members, offered, isKeyed, patterns.length > 0);
    if (patterns.length > 0) this.#last(place, task);
    else this.#later(MEMBERS, task);
  }

  *#pairMembers(place: Place, wanted: unknown[], offered: unknown[], isKeyed: boolean, hasMatchers: boolean): Asking {
    const memory = this.#memory;
    const isExplaining = this.#mode === 'explain';
    const wasRefused = isExplaining && this.#reachesRefusal(place);
    if (wasRefused) this.#differ(place, { kind: 'inside' });
    const mode = this.#mode === 'decide' ? 'decide' : 'probe';
    const matches = new Map<string, Walk>();

    const questions = pairUp(wanted, offered, isExplaining ? MAX_UNPAIRED : 0);
    let question = questions.next();
    while (!question.done) {
      const [one, other] = question.value;
      const start = memory.beginTrial();
      const trial = new Walk(memory, mode);
      trial.#meetAt({ ...placeIn(place, MEMBER, one, wanted[one], offered[other]), parent: undefined });
      yield trial;
      const [difference] = trial.differences;
      if (difference?.kind === 'endless') this.#differ(place, { kind: 'endless' });
      // A pair that holds captors must be opened again for each entry that it could belong to.
      if (difference ?? trial.captures) memory.undoTrial(start, difference);
      if (!difference) matches.set(`${one} ${other}`, trial);
      question = questions.next(!difference);
    }

    const partners = question.value;
    const unpaired = [...wanted.keys()].filter((one) => partners[one] === undefined);
    partners.forEach((other, one) => {
      const trial = matches.get(`${one} ${String(other)}`);
      this.agreed += trial?.agreed ?? 0;
      if (trial?.captures) (this.captures ??= []).push(...trial.captures);
    });
    if (!isExplaining) {
      if (unpaired.length > 0) this.#differ(place, { kind: 'inside', isRefusal: hasMatchers });
      return;
    }
    const taken = new Set(partners);
    const [ours, theirs] = [unpaired.map((one) => wanted[one]), offered.filter((_, other) => !taken.has(other))];
    this.#explainUnpaired(place, ours, theirs, isKeyed);
  }

  /** Goes into the members that were evidently meant for each other, and lists the others. */
  #explainUnpaired(place: Place, wanted: unknown[], offered: unknown[], isKeyed: boolean): void {
    const { pairs, missing, extra } = pairByLook(wanted, offered);
    pairs.forEach(([ours, theirs], order) => {
      if (!isKeyed) this.#meet(place, MEMBER, order, ours, theirs);
      else {
        this.#meet(place, () => '<key>', order, ours[0], theirs[0]);
        this.#meet(place, entryStep(ours[0]), order, ours[1], theirs[1]);
      }
    });
    const report = (kind: 'missing' | 'extra', member: unknown): void => {
      const [key, value] = isKeyed ? (member as unknown[]) : [undefined, member];
      this.#differ(placeIn(place, isKeyed ? entryStep(key) : MEMBER, Infinity, value, value), { kind });
    };
    const isReported = this.differences.some((difference) => difference.place === place);
    if (missing.length > 0 && !isReported) this.#differ(place, { kind: 'inside' });
    // The search gave up after these, so it has not tried the rest.
    for (const member of missing.slice(0, MAX_UNPAIRED + 1)) report('missing', member);
    if (wanted.length > MAX_UNPAIRED) this.isComplete = false;
    else for (const member of extra) report('extra', member);
  }

  #runMatcher(place: Place, matcher: AnyMatcher): void {
    if (this.#mode === 'probe') return;
    const test = (): boolean => syncAnswer(matcher.test(place.actual, TOOLS), 'a matcher');
    if (this.#mode === 'decide') {
      const { threw, value } = outcomeOf(test);
      // The predicate was written for the objects that have this property, and this is not one of them.
      if (threw && !isAbsent(place)) throw value;
      if (value === true && !threw) this.agreed++;
      else this.#differ(place, { isRefusal: true });
      return;
    }

    const { expected, actual } = place as Pair;
    const wasRefused = this.#reachesRefusal(place);
    // Those before the one that said no have said yes.
    const isToRun = !wasRefused && !this.#refusal && (this.#mayRunPredicates || !isTestMatcher(expected));
    if (!wasRefused && !(isToRun && outcomeOf(test).value === false)) {
      if (isToRun || this.#refusal) this.agreed++;
      return;
    }
    const listed = hasMembers(actual) ? listedBy(expected) : undefined;
    this.#differ(place, listed ? { kind: 'inside' } : isAbsent(place) ? { kind: 'missing' } : {});
    if (listed) this.#compareListed(place as Pair, listed);
  }

  #reachesRefusal({ expected, actual }: Place): boolean {
    const refusal = this.#refusal;
    if (!refusal || refusal.expected !== expected || !Object.is(refusal.actual, actual)) return false;
    this.#refusal = undefined;
    return (this.#mayRunPredicates = true);
  }
}

type Pair = Place & { readonly expected: Members; readonly actual: Members };

/** What a message shows of a getter that was not run. */
const UNREAD = { [INSPECT]: () => '[Getter]' };

/** A view, and the object to read with it. */
type Reading = readonly [View, Members];

/** Each member without a partner costs a question for every offered one. */
const MAX_UNPAIRED = 5;

function isAbsent({ parent, step }: Place): boolean {
  return parent !== undefined && isKey(step) && !(step in (parent.actual as Members));
}

/** An object of the same class with the same properties, and none of the hidden state. */
function copyOf(object: Members): Members {
  return Object.create(Reflect.getPrototypeOf(object), Object.getOwnPropertyDescriptors(object)) as Members;
}

function unwrap(wrapper: Members, { tag }: Kind): unknown {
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

export function matches(pattern: unknown, value: unknown): boolean {
  return compare([pattern], [value]).differences.length === 0;
}

/** With these, a matcher compares what it holds by our rule: Vitest's takes a list of testers, and Jasmine's an object. */
const TOOLS = Object.assign([matches], {
  equals: (one: unknown, other: unknown) => (matcherOf(other) ? matches(other, one) : matches(one, other)),
  contains: (list: Iterable<unknown>, item: unknown) => [...list].some((member) => matches(item, member)),
  pp: String,
});
