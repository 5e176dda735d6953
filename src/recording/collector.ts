import { requireAnswers } from '../chain/answers.js';
import { tuple } from '../chain/combinators.js';
import { combine } from '../chain/combine.js';
import type { EventCombiner } from '../chain/event-combiner.js';
import { badInput, mustBe, requireOptions } from '../errors.js';
import { startOf } from '../following/cursors.js';
import { Follower } from '../following/follower.js';
import { ITSELF } from '../pattern/call.js';
import { printItems, printValue } from '../printing/print.js';
import { emitterOrigin, helperOrigin, listenedOrigin, type Origin } from '../report/origins.js';
import { Report } from '../report/report.js';
import { handlesErrors, noteErrorsOf, rejection, subscribeAll } from '../sources/emitter.js';
import type { Sink } from '../sources/source.js';
import { atCaller } from '../stacks.js';
import { keysOfBase } from '../targets/base.js';
import { Mock, MockFamily } from '../targets/mock/mock.js';
import { RealTarget } from '../targets/real/real-target.js';
import type { Disposal } from '../types/basics.js';
import type { WaitOptions } from '../types/options.js';
import {
  DISPOSE,
  INSPECT,
  isFunction,
  isKey,
  isMock,
  toKey,
  type AnyFunction,
  type Members,
} from '../values/reflection.js';
import {
  acceptedEvent,
  allEvents,
  eventOfType,
  matchingEvent,
  oneEvent,
  oneEventOrEnd,
  skippingTo,
  someEvents,
  type Condition,
  type Search,
} from '../waiting/conditions.js';
import { checkCount, checkQuietTime, checkWaitOptions } from '../waiting/wait-options.js';
import { beginWait } from '../waiting/wait-queue.js';
import type { CollectorOptions, EventCollector, ListenOptions } from './interface.js';
import { Lifecycle } from './lifecycle.js';
import { combinerRule, isTimeline, Recorder, type Rule, type RuleSet } from './recorder.js';

const DEFAULT_TIMEOUT = 1000;
const DEFAULT_MAX_EVENTS = 2_000_000;
/** Only this many pending waits keep a record of the events that did not match, so that memory stays bounded. */
const MAX_REMEMBERING = 20;

/** Connects a source to the target, so that the source calls it. */
type Subscribe = (target: Members & AnyFunction, sink: Sink) => void;

/** Returns a target that exists already, and has its calls sent to the recorder. */
type Borrow = (recorder: Recorder, lifecycle: Lifecycle) => object;

type SearchArgs = [wanted?: unknown, wait?: WaitOptions | undefined];

/* eslint-disable-next-line -- the compiler cannot see that DISPOSE is the key of `Disposal` */
export interface Collector extends Disposal {}

/** The class behind `EventCollector`, which every form of `collect` returns. That interface documents the members. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class Collector implements EventCollector<object, unknown> {
  readonly target: object;
  readonly #rules: RuleSet;
  readonly #report: Report;
  readonly #lifecycle: Lifecycle;
  readonly #timeout: number;
  readonly #emitters: Origin[] = [];

  constructor(rules: RuleSet, origin: Origin, options: CollectorOptions, subscribe?: Subscribe, borrow?: Borrow) {
    keepShapesAlive();
    const { timeout = DEFAULT_TIMEOUT, maxEvents = DEFAULT_MAX_EVENTS } = options;
    const report = (this.#report = new Report(origin));
    const lifecycle = (this.#lifecycle = new Lifecycle(report, maxEvents, options.strict));
    this.#rules = rules;
    this.#timeout = timeout;
    try {
      const recorder = new Recorder(rules, lifecycle, report, options);
      this.target = borrow?.(recorder, lifecycle) ?? createTarget(rules.declared, options, recorder, lifecycle, report);
      subscribe?.(this.target as Members & AnyFunction, lifecycle);
    } catch (exception) {
      lifecycle.abandon();
      throw exception;
    }
  }

  /** The next event, for `collect.once`. The collector stops as that wait settles. */
  static once(collector: Collector, wait: WaitOptions): Promise<unknown> {
    const promise = beginWait(collector.#lifecycle.waits, () => collector.#wait(oneEvent(), wait));
    collector.#lifecycle.stopWhenIdle();
    return promise;
  }

  get events(): readonly unknown[] {
    return this.#look().slice();
  }

  get size(): number {
    return this.#look().length;
  }

  last(type?: unknown): never {
    return this.#latestOf(this.#select('last', type), type);
  }

  single(type?: unknown): never {
    const selected = this.#select('single', type);
    if (selected.length > 1) throw atCaller(this.#report.several(this.#lifecycle.waits.history, selected.length, type));
    return this.#latestOf(selected, type);
  }

  all(type: unknown): never[] {
    if (type === undefined) throw badInput("all() needs a timeline's type: for every event, read `events`");
    return this.#select('all', type).slice() as never[];
  }

  next(wait?: WaitOptions): Promise<unknown>;
  next(type: unknown, wait?: WaitOptions): Promise<never>;
  next(first?: unknown, wait?: WaitOptions): Promise<unknown> {
    return beginWait(this.#lifecycle.waits, () => {
      if (!isMeantAsType(first, this.#rules)) return this.#wait(oneEvent(), first as WaitOptions | undefined);
      requireType(first, this.#rules, 'next');
      return this.#wait(eventOfType(first, this.#report), wait);
    });
  }

  take(count: number, wait?: WaitOptions): Promise<unknown[]> {
    return beginWait(this.#lifecycle.waits, () => {
      checkCount(count);
      return this.#wait(someEvents(count), wait);
    });
  }

  waitFor(...args: SearchArgs): Promise<never> {
    return beginWait(this.#lifecycle.waits, () => this.#wait(this.#search('waitFor', args), args[1]));
  }

  skipTo(...args: SearchArgs): Promise<never> {
    return beginWait(this.#lifecycle.waits, () => this.#wait(skippingTo(this.#search('skipTo', args)), args[1]));
  }

  toArray(wait?: WaitOptions): Promise<unknown[]> {
    return beginWait(this.#lifecycle.waits, () => this.#wait(allEvents(), wait));
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<unknown> {
    return iteratorOf(() => beginWait(this.#lifecycle.waits, () => this.#wait(oneEventOrEnd(), undefined)));
  }

  assertDrained(): void {
    this.#look();
    const { history } = this.#lifecycle.waits;
    if (history.unconsumedCount > 0) throw atCaller(this.#report.unexpected('no more events', history));
    this.#lifecycle.failures.throwAt('drained');
  }

  quietFor(ms: number): Promise<void> {
    return beginWait(this.#lifecycle.waits, () => {
      checkQuietTime(ms);
      return this.#wait<undefined>(undefined, { timeout: ms });
    });
  }

  listenTo(emitter: unknown, name: PropertyKey, options: ListenOptions = {}): this {
    const lifecycle = this.#lifecycle;
    const { declared } = this.#rules;
    if (!declared.some(({ path }) => path.first.key === ITSELF)) {
      throw badInput(
        'listenTo() needs a function target: declare the listener itself, as in combine<(line: string) => void>()',
      );
    }
    if (lifecycle.waits.ending) {
      const which =
        lifecycle.waits.ending === 'disposed' ? 'a disposed collector' : 'a collector whose source has ended';
      throw badInput(`listenTo() was called on ${which}: make a new one with collect()`);
    }
    checkListenOptions(name, options);

    const { rejectOn } = options;
    const rejections = rejectOn === undefined ? [] : [rejection(rejectOn, lifecycle)];
    subscribeAll(emitter, [...rejections, [name, this.target as AnyFunction]], lifecycle);
    // `listenTo` promises to add no other listener to an emitter. The one exception is an emitter that already handles
    // 'error', because only then can there be a handled error to show.
    if (name !== 'error' && rejectOn !== 'error' && handlesErrors(emitter)) noteErrorsOf(emitter, lifecycle);
    this.#emitters.push(emitterOrigin(emitter, [name]));
    this.#report.origin = listenedOrigin(this.#emitters, declared);
    return this;
  }

  returns(...args: unknown[]): void {
    const isNamed = isTimeline(this.#rules) && !this.#rules.takesAnyMethod;
    const [type, answers] = isNamed ? [args[0], args.slice(1)] : [undefined, args];
    if (isNamed) requireType(type, this.#rules, 'returns');
    const rule = isNamed ? ruleOfType(type as PropertyKey, this.#rules) : this.#rules.declared[0];
    if (!rule?.answer) {
      throw badInput(
        `returns() replaces the result of a chain, and ${isNamed ? printValue(type) : 'this collector'} has none: ` +
          'add returns(…) to the chain before into(…), or give the result in `base`',
      );
    }
    requireAnswers(answers);
    rule.answer.replace(answers);
  }

  clear(): void {
    this.#lifecycle.clear();
  }

  dispose(): void {
    this.#lifecycle.dispose();
  }

  [DISPOSE](): void {
    this.#lifecycle.leaveBlock();
  }

  [INSPECT](): string {
    return this.#report.summary(this.#lifecycle.waits.history);
  }

  /** All the events, or with a `type`, the values of a timeline's events of that type. */
  #select(method: string, type: unknown): readonly unknown[] {
    if (type !== undefined) requireType(type, this.#rules, method);
    return this.#look(type);
  }

  /** Every read that does not wait comes here. */
  #look(type?: PropertyKey): readonly unknown[] {
    const { failures, waits } = this.#lifecycle;
    failures.throwAt('looking');
    const selected = type === undefined ? waits.history.events : waits.history.valuesOf(type);
    if (selected.length === 0) failures.throwAt('missing', type === undefined ? type : ruleOfType(type, this.#rules));
    return selected;
  }

  #latestOf(selected: readonly unknown[], type: unknown): never {
    if (selected.length > 0) return selected.at(-1) as never;
    this.#lifecycle.failures.throwAt('drained');
    throw atCaller(this.#report.empty(this.#lifecycle.waits.history, type));
  }

  #search(method: 'waitFor' | 'skipTo', args: SearchArgs): Search {
    if (args.length === 0) throw badInput(`${method}() needs a pattern or a predicate: for any event, call next()`);
    const [wanted] = args;
    if (isFunction(wanted)) return acceptedEvent(wanted, method);

    const { declared } = this.#rules;
    const isTuple = (type: unknown): boolean => declared.find((rule) => rule.type === type)?.isOfTuples ?? true;
    return matchingEvent(
      wanted,
      isTuple,
      isTimeline(this.#rules),
      method,
      this.#lifecycle.waits.length < MAX_REMEMBERING,
    );
  }

  /** `Result` is the type of what the condition consumes. */
  #wait<Result>(condition: Condition | undefined, options: WaitOptions | undefined): Promise<Result> {
    if (options !== undefined) checkWaitOptions(options);
    const lifecycle = this.#lifecycle;
    const { history, ending } = lifecycle.waits;
    lifecycle.failures.throwAt(history.unconsumedCount > 0 || ending ? 'settling' : 'waiting');
    if (options?.signal?.aborted) throw options.signal.reason;
    const promise = lifecycle.waits.wait(condition, options?.timeout ?? this.#timeout, options?.signal);
    lifecycle.wakeSource?.();
    return promise as Promise<Result>;
  }
}

const specimens: object[] = [];

/**
 * V8 discards compiled code when no object is left of a shape that the code uses. So if all collectors were garbage,
 * the next one would record its calls with slow code. One empty object of each class on that path prevents this.
 */
function keepShapesAlive(): void {
  if (specimens.length > 0) return;
  const combiner = combine<{ m(value: unknown): void }>()
    .capture(1)
    .call((l, c) => l.m(c[0]))
    .into(tuple);
  const declared = [combinerRule(combiner as EventCombiner<unknown, unknown>)];
  const report = new Report(helperOrigin(''));
  const lifecycle = new Lifecycle(report, DEFAULT_MAX_EVENTS);
  specimens.push(createTarget(declared, {}, new Recorder({ declared }, lifecycle, report, {}), lifecycle, report));
}

/** Makes a mock, or spies on the real object, and sends its calls to the recorder. */
function createTarget(
  declared: readonly Rule[],
  { base, spyOn, plain = false }: CollectorOptions,
  recorder: Recorder,
  lifecycle: Lifecycle,
  report: Report,
): object {
  const cursors = declared.map((rule) => startOf(rule, recorder));
  const mocks = (lifecycle.mocks = new MockFamily(plain, spyOn ? undefined : recorder.judge));
  const isCalledDirectly = cursors.some(({ step }) => step.key === ITSELF);
  if (spyOn) {
    if (isCalledDirectly) {
      throw badInput('spyOn needs an object target, and this one is a function: pass the real function as `base`');
    }
    const real = new RealTarget(recorder, mocks, lifecycle.hold);
    lifecycle.failures.blindSpots = real.blindSpots;
    report.replacedKeys = () => real.blindSpots.replacedKeys();
    real.watch(spyOn, cursors, base);
    return spyOn;
  }
  if (isCalledDirectly && base && !isFunction(base) && !isMock(base) && keysOfBase(base).length === 0) {
    throw badInput(mustBe('the base of a function target', 'a function', base));
  }
  return new Mock(mocks, new Follower(recorder, cursors), base).target;
}

function checkListenOptions(name: PropertyKey, options: ListenOptions): void {
  requireEventName(name, 'the second argument of listenTo()');
  requireOptions(options, 'the options of listenTo()', ['rejectOn']);
  if (options.rejectOn !== undefined) requireEventName(options.rejectOn, 'rejectOn');
  if (options.rejectOn === name) throw badInput(mustBe('rejectOn', 'another event than the one collected', name));
}

function requireEventName(name: unknown, subject: string): void {
  if (!isKey(name)) throw badInput(mustBe(subject, 'the name of an event', name));
}

/**
 * Whether the first argument of `next` is meant as a type. A number that is no type of this timeline is taken for a
 * misplaced timeout.
 */
function isMeantAsType(value: unknown, rules: RuleSet): value is PropertyKey {
  return typeof value === 'number' ? ruleOfType(value, rules) !== undefined : isKey(value);
}

function requireType(type: unknown, rules: RuleSet, method: string): asserts type is PropertyKey {
  if (isKey(type) && (rules.takesAnyMethod ?? ruleOfType(type, rules))) return;
  const types = rules.declared.flatMap((rule) => rule.type ?? []);
  if (types.length > 0 || rules.takesAnyMethod) {
    const requirement =
      types.length > 0 ? `one of this timeline's (${printItems(types, printValue)})` : "a method's name";
    throw badInput(mustBe(`the type in ${method}()`, requirement, type));
  }
  const instead = method === 'all' ? 'read `events`' : `call ${method}()`;
  throw badInput(
    `${method}(${printValue(type)}) needs a timeline, and these events have no type: ${instead}, or collect an array of names`,
  );
}

function ruleOfType(type: PropertyKey, rules: RuleSet): Rule | undefined {
  return rules.declared.find((rule) => rule.type !== undefined && toKey(rule.type) === toKey(type));
}

const DONE = { done: true, value: undefined } as const;

/**
 * `step` returns the next event in an array, or an empty array at the end. This is not a generator function, because a
 * generator would add its own frame to every stack.
 */
function iteratorOf(step: () => Promise<unknown[]>): AsyncIterableIterator<unknown> {
  let isDone = false;
  const iterator: AsyncIterableIterator<unknown> = {
    async next() {
      if (isDone) return DONE;
      const found = await step();
      return found.length === 0 ? DONE : { done: false, value: await found[0] };
    },
    return(value: unknown) {
      isDone = true;
      return Promise.resolve({ done: true, value });
    },
    async throw(error: unknown) {
      await iterator.return?.();
      throw error;
    },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
