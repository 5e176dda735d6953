// A place is one position in a pattern and in the value that is compared with it.
import { isKey, type Members } from '../values/reflection.js';

/** A part of a pattern, and the part of the value that it is compared with. */
export interface Place {
  readonly expected: unknown;
  readonly actual: unknown;
  readonly parent: Place | undefined;
  readonly step: Step;
  /** Its position among its parent's parts. */
  readonly order: number;
  /**
   * The number of getters on the way to this place. `freshInstances` counts the getters that returned a new instance.
   */
  readonly getters: number;
  readonly freshInstances: number;
  /** Whether it lies under a property that is not enumerable. Two functions match there if their code is the same. */
  readonly isUnlisted: boolean;
}

/**
 * The way from a parent to a part: a key, an argument's position, or words such as `get('key')`. It is `undefined` if
 * the part stands for the whole parent.
 */
export type Step = PropertyKey | ((print: Printers) => string) | undefined;

/** A step is put into words only if a message needs it. */
interface Printers {
  value(value: unknown): string;
  name(key: PropertyKey): string;
}

/** A place where both sides are objects. */
export type Pair = Place & { readonly expected: Members; readonly actual: Members };

export interface Difference {
  /**
   * This is absent if two values simply differ. `inside` means that the differences under this place explain it, if
   * there are any.
   */
  readonly kind?: 'missing' | 'extra' | 'length' | 'inside' | 'endless' | 'class';
  readonly place: Place;
  /** Whether a matcher gave this verdict. */
  readonly isRefusal?: boolean;
  /** The object whose state cannot be read. */
  readonly unreadable?: Members;
}

/** The step to a member of a Set. */
export const MEMBER = (): string => '<member>';

/** The step to the value of a Map's entry. */
export function entryStep(key: unknown): Step {
  return (print) => `get(${print.value(key)})`;
}

/** The step to the result of a conversion, such as `toJSON()`. */
export function conversionStep(key: PropertyKey): Step {
  return (print) => `${print.name(key)}()`;
}

export function placeIn(
  parent: Place | undefined,
  step: Step,
  order: number,
  expected: unknown,
  actual: unknown,
  getters = 0,
  freshInstances = 0,
): Place {
  return {
    expected,
    actual,
    parent,
    step,
    order,
    getters: getters + (parent?.getters ?? 0),
    freshInstances: freshInstances + (parent?.freshInstances ?? 0),
    isUnlisted: parent?.isUnlisted ?? false,
  };
}

/** The places from an argument down to this one. */
export function pathTo(place: Place): Place[] {
  const path: Place[] = [];
  for (let part: Place | undefined = place; part; part = part.parent) path.push(part);
  return path.reverse();
}

/** Sorts items by where their places are written in the pattern. An object comes before its parts. */
export function inPatternOrder<Item extends { readonly place: Place }>(items: readonly Item[]): Item[] {
  if (items.length < 2) return [...items];
  const compare = (one: Place[], other: Place[]): number => {
    const fork = partingOf(one, other);
    const [ours = -1, theirs = -1] = [one[fork]?.order, other[fork]?.order];
    return ours === theirs ? 0 : ours - theirs;
  };
  const paths = items.map((item) => ({ item, path: pathTo(item.place) }));
  return paths.sort((one, other) => compare(one.path, other.path)).map(({ item }) => item);
}

/** The index at which two texts or lists first differ, or the length of the shorter. */
export function partingOf(one: ArrayLike<unknown>, other: ArrayLike<unknown>): number {
  const length = Math.min(one.length, other.length);
  let index = 0;
  while (index < length && Object.is(one[index], other[index])) index++;
  return index;
}

/** Whether the value lacks the property that this place is about. */
export function isAbsent({ parent, step }: Place): boolean {
  return parent !== undefined && isKey(step) && !(step in (parent.actual as Members));
}
