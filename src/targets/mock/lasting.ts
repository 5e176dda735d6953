// The mock of `strictMock`. Its paths come and go with each test, but the code under test may keep any part of it for good.
//
// So each name gives one mock that never changes. While nothing is known of a name, its mock is a function that has further
// such mocks, because a later expectation may call the name or go on from it.
import { byKey, throughProperty, type Observer } from '../../following/cursors.js';
import { Follower } from '../../following/follower.js';
import { printPath, type MethodKey } from '../../pattern/call.js';
import { IGNORED, isFunction, MOCK, type AnyFunction, type Members } from '../../values/reflection.js';
import { marksSpyOfJasmine } from '../../values/reserved-names.js';
import { run, type NewTarget } from '../answer.js';
import { canBeBase, isLiteralOfStubs, methodOfBase, peek } from '../base.js';
import { mayMakeUp, meaningOf } from './members.js';
import { Mock, type MockFamily } from './mock.js';
import { isReadForValue } from './unknown.js';

export class LastingMock extends Mock {
  /** The mock that has this one as a member, and the member's name. The target has neither. */
  #place: readonly [parent: LastingMock, key: MethodKey] | undefined;

  constructor(family: MockFamily, observer: Observer, base: Members | undefined, method?: AnyFunction) {
    super(family, new Follower(observer, []), base, method);
    this.isSimple = false;
  }

  /** Takes every path away. */
  forgetPaths(): void {
    for (const key of byKey(this.follower.cursors).keys()) {
      const made = this.madeFor(key);
      (made.step as LastingMock | undefined)?.forgetPaths();
      delete made.replacement;
      if (!this.stubs?.has(key)) Reflect.deleteProperty(this.object, key);
    }
    this.follower.forgetCursors();
  }

  override read(key: MethodKey): unknown {
    const meaning = meaningOf(this, key);
    if (meaning === 'step') return this.stepOver(key);
    if (meaning === 'stored') return super.read(key);
    const { base } = this;
    if (base && isIgnored(base) && !(key in Function.prototype)) {
      const member = base[key];
      return isIgnored(member) && typeof key === 'string' ? this.stepOver(key) : member;
    }
    if (meaning === 'base') return this.#isDependency(key) ? this.stepOver(key) : super.read(key);

    const [parent, name] = this.#place ?? [];
    if (!parent || !name || isFunction(base) || parent.follower.expectsCall(name)) {
      return meaning === 'unknown' ? this.stepOver(key) : super.read(key);
    }
    // Nothing says that this mock stands for a function, so it hides no more than any other unknown name does.
    if (marksSpyOfJasmine(name, key)) return undefined;
    if (!base && parent.follower.cursorsAt(name).length === 0 && isReadForValue(key)) {
      return (parent.readUnknown(name) as Members)[key];
    }
    const isFree = key === 'call' || key === 'apply' || !(key in this.object);
    return isFree && mayMakeUp(key, false, true) ? this.stepOver(key) : super.read(key);
  }

  /** The one mock of a member. */
  protected override stepOver(key: MethodKey): Members {
    const given = this.base && peek(this.base, key);
    const base = canBeBase(given) ? given : undefined;
    const isCallable = !base || isFunction(base);
    const made = this.madeFor(key);
    let step = made.step as LastingMock | undefined;
    if (!step || isFunction(step.object) !== isCallable) {
      const trail = [...this.stepsSoFar(), { key, args: undefined }];
      // The code may store data here, also under the names that a function would not let it write.
      const method = Object.defineProperties(this.createMethod(key), {
        name: { value: printPath(trail), writable: true },
        length: { value: isFunction(base) && typeof base.length === 'number' ? base.length : 0, writable: true },
      });
      made.step = step = new LastingMock(this.family, this.follower.observer, base, isCallable ? method : undefined);
      step.#place = [this, key];
      step.trail = trail;
      step.arrive(throughProperty(this.follower.cursorsAt(key), key));
    }
    if (step.base !== base) step.adopt(base);
    return step.target;
  }

  protected override call(key: MethodKey, self: unknown, args: unknown[], newTarget: NewTarget): unknown {
    return this.follower.expectsCall(key) || methodOfBase(this.base, key)
      ? super.call(key, self, args, newTarget)
      : run(this.readUnknown(key) as AnyFunction, self, args, newTarget);
  }

  /** Whether a member of the base must hear later expectations. Another mock of ours judges its own calls. */
  #isDependency(key: MethodKey): boolean {
    const member = this.base?.[key];
    if (!canBeBase(member) || member === this.base || MOCK in member) return false;
    return isFunction(member) || isLiteralOfStubs(member);
  }
}

function isIgnored(value: unknown): boolean {
  return isFunction(value) && Reflect.get(value, IGNORED) === true;
}
