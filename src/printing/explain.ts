// Puts differences into words: a short reason for each value that did not match, and a table for the nearest value.
import { findDifferences } from '../equality/differences.js';
import { classify } from '../equality/hidden-state.js';
import { inPatternOrder, MEMBER, partingOf, pathTo, placeIn, type Difference, type Place } from '../equality/places.js';
import { matcherOf } from '../values/matchers.js';
import {
  bytesOf,
  isDomNode,
  isKey,
  isMock,
  isObject,
  isPlainObject,
  isTypedArray,
  outcomeOf,
  tagOf,
} from '../values/reflection.js';
import { classOf, counted, MAX_ITEMS, MAX_STRING, printName, printValue, toLine } from './print.js';

const MAX_ROWS = 20;
const MAX_STEPS = 12;
/** How many characters of a long text, and how many items of a buffer, to show around the first difference. */
const TEXT_WINDOW = 80;
const ITEM_WINDOW = 16;
const EXCERPT = 20;
const MAX_TEXT_LINES = 5;
const MAX_SPLIT = 1_000_000;
/** Past this, a value and its reason are hard to read on one line. */
const MAX_LINE = 100;

const PRINTED_ALIKE = ' (they print alike, and are not the same)';

/** Says that the values are the arguments of a call. The name is empty if the path has no other call. */
interface ExplainedCall {
  readonly name: string;
  /** Whether the stricter rules of an expectation hold. */
  readonly isExact: boolean;
}

/** Why values do not match their patterns. */
export class Explanation {
  /** The number of parts that matched. */
  readonly agreed: number;
  /** In the order of the pattern. */
  readonly #differences: Difference[];
  /** The differences for the table. An object is left out if the differences of its parts are listed. */
  readonly #rows: Difference[];
  readonly #call: ExplainedCall | undefined;
  readonly #isComplete: boolean;
  /** Whether the values did not match when they came, and match now. */
  readonly #hasChanged: boolean;

  /** For a call, `patterns` has one pattern for each argument. For an event, it has a single pattern. */
  constructor(
    patterns: readonly unknown[],
    values: readonly unknown[],
    first: Difference | undefined,
    call?: ExplainedCall,
  ) {
    const { differences, agreed, isComplete, isUnreadable } = findDifferences(patterns, values, first, call?.isExact);
    const root = first && call ? pathTo(first.place)[0] : undefined;
    // The search finds no difference if a value has changed since, or cannot be read. The whole argument is then reported.
    const plain: Difference = { place: root ?? placeIn(undefined, 0, 0, patterns[0], values[0]) };
    const wholes = new Set(differences.flatMap(({ place }) => pathTo(place).slice(0, -1)));
    this.agreed = agreed;
    this.#differences = differences.length > 0 ? inPatternOrder(differences) : [plain];
    this.#rows = this.#differences.filter(
      ({ kind, place }) => !(kind === 'inside' || kind === 'length') || !wholes.has(place),
    );
    this.#call = call;
    this.#isComplete = isComplete;
    this.#hasChanged = differences.length === 0 && !isUnreadable;
  }

  /** Negative if this came nearer than the other. */
  compareTo(other: Explanation): number {
    return other.agreed - this.agreed || this.#rows.length - other.#rows.length;
  }

  /** `3 differences` */
  get count(): string {
    return `${this.#isComplete ? '' : 'at least '}${counted(this.#rows.length, 'difference')}`;
  }

  /** The first difference: `has buyer.age 17, not 18`, or for a call `argument 1 is not 'pawn'` */
  get reason(): string {
    const [first] = this.#differences as [Difference];
    const owner = this.#call?.name ? `of ${this.#call.name} ` : '';
    const subject = this.#call ? `argument ${Number(pathTo(first.place)[0]?.step) + 1} ${owner}` : '';
    if (this.#hasChanged) {
      return `${subject}did not match ${printValue(first.place.expected)}, and has changed since ${this.#call ? 'the call' : 'it came'}`;
    }
    // The differences inside the first difference are not counted as further ones.
    const others = this.#differences.filter(
      ({ place }) => place !== first.place && !pathTo(place).includes(first.place),
    );
    return (
      subject + reasonFor(first) + (others.length > 0 ? ` (and ${this.#isComplete ? others.length : 'many'} more)` : '')
    );
  }

  /** If extra properties are the only difference, this is the object in the pattern that `containing` should wrap. */
  get tooStrictPart(): unknown {
    const isExtraKey = ({ kind, place }: Difference): boolean =>
      kind === 'extra' && isObject(place.parent?.expected) && isPlainObject(place.parent.expected);
    return this.#rows.every(isExtraKey) ? this.#rows[0]?.place.parent?.expected : undefined;
  }

  /** Whether a table would be easier to read than the printed value with its reason on one line. */
  isWorthTable(printed: string): boolean {
    if (this.#hasChanged) return false;
    const first = this.#rows[0] as Difference;
    const line = printed + this.reason;
    const isHardToRead = line.length > MAX_LINE || line.includes('…');
    return (
      this.#rows.length > 1 ||
      excerptsOf(first.place) !== undefined ||
      (isHardToRead && first.place.parent !== undefined)
    );
  }

  /**
   * One line for each difference, with its path. A long text or buffer takes two more lines, for the expected and the
   * actual excerpt.
   */
  table(): string[] {
    const shown = new Set(this.#rows.slice(0, MAX_ROWS));
    // A difference in length is shown too, above the items that are missing or extra.
    const last = this.#differences.indexOf([...shown].at(-1) as Difference);
    const rows = this.#differences
      .slice(0, last + 1)
      .filter((difference) => shown.has(difference) || difference.kind === 'length')
      .map((difference) => {
        const [root, ...steps] = pathTo(difference.place);
        const path = bracketed(steps);
        const inCall = `[${Number(root?.step)}]${/^[^[]/.test(path) ? '.' : ''}${path}`;
        return { path: this.#call ? inCall : path || 'the event', ...cellsFor(difference) };
      });
    const widthOf = (cells: string[]): number =>
      Math.max(0, ...cells.map(({ length }) => length).filter((length) => length <= 40));
    const pathWidth = widthOf(rows.map(({ path }) => path));
    const leftWidth = widthOf(rows.flatMap(({ left, right }) => (right ? [left] : [])));
    const omitted = this.#rows.length - shown.size;
    return [
      ...rows.flatMap(({ path, left, right, below }) => [
        `${path.padEnd(pathWidth)}   ${left.padEnd(leftWidth)}   ${right}`.trimEnd(),
        ...below.map((line) => `  ${line}`),
      ]),
      ...(omitted > 0 ? [`… ${omitted} more${this.#isComplete ? '' : ', at least'}`] : []),
    ];
  }
}

/** `[0].buyer.tags[2]`, with the middle of a long one left out. */
function bracketed(places: Place[], isIndex = (place: Place): boolean => isItem(place)): string {
  const named = places.filter(({ step }) => step !== undefined);
  const write = (part: Place[]): string =>
    part
      .map((place) => (isIndex(place) ? `[${nameOf(place)}]` : `.${nameOf(place)}`))
      .join('')
      .replace(/^\.|\.(?=\[Symbol)/g, '');
  if (named.length <= MAX_STEPS) return write(named);
  return `${write(named.slice(0, MAX_STEPS / 2))} … ${named.length - MAX_STEPS} more … ${write(named.slice(-MAX_STEPS / 2))}`;
}

function isItem({ parent, step }: Place): boolean {
  return Array.isArray(parent?.expected) && isKey(step) && /^\d+$/.test(String(step));
}

function nameOf({ step }: Place): string {
  return typeof step === 'function' ? step({ value: printValue, name: printName }) : printName(step as PropertyKey);
}

function reasonFor(difference: Difference): string {
  const { kind, place } = difference;
  const { expected, actual } = place;
  const [, ...steps] = pathTo(place);
  // An index after a name is written as in `buyer.tags.0`. Any other index is written as `[0]`. A timeline's `value`
  // does not count as a name.
  const isName = (part: Place): boolean =>
    !isItem(part) && part.step !== undefined && (part !== steps[0] || part.step !== 'value');
  const path = bracketed(steps, (part) => isItem(part) && !steps.slice(0, steps.indexOf(part)).some(isName));
  if (kind === 'missing' || kind === 'extra') {
    const what = place.step === MEMBER ? path.replace(/<member>$/, () => `member ${printValue(expected)}`) : path;
    return `${kind === 'extra' ? 'also has' : 'has no'} ${what}`;
  }
  if (kind === 'class') {
    const classes = `an instance of ${printClass(actual)}, not of ${printClass(expected)}`;
    return path ? `has ${classes}, at ${path}` : `is ${classes}`;
  }
  const wanted = printValue(expected);
  const note = noteOn(difference) || noteOnTail(place);
  if (!path) return `${matcherOf(expected) ? 'does not match' : 'is not'} ${wanted}${note}`;
  const got = printValue(actual);
  // This writes `age 17`, but `17 at [1]`, because an index in front of a value would read as another value.
  const found = /\[\d+\]$/.test(path) ? `${got} at ${path}` : `${path} ${got}`;
  return `has ${found}, not ${wanted}${note || (got === wanted ? PRINTED_ALIKE : '')}`;
}

function printClass(instance: unknown): string {
  return toLine(classOf(instance as object));
}

function cellsFor(difference: Difference): { left: string; right: string; below: string[] } {
  const { kind, place } = difference;
  const excerpts = kind ? undefined : excerptsOf(place);
  if (excerpts) {
    return {
      left: excerpts.where,
      right: '',
      below: [`expected ${excerpts.expected}`, `got      ${excerpts.actual}`, ...(excerpts.more ?? [])],
    };
  }
  const sizeOf = (list: unknown): string => {
    const { length, size = length } = list as { length: number; size?: number };
    return counted(size, 'item');
  };
  const print = kind === 'length' ? sizeOf : kind === 'class' ? printClass : printValue;
  const [expected, actual] = [
    kind === 'extra' ? 'nothing' : print(place.expected),
    kind === 'missing' ? 'nothing' : print(place.actual),
  ];
  const note = noteOn(difference) || (expected === actual ? PRINTED_ALIKE : '');
  return { left: `expected ${expected}`, right: `got ${actual}${note}`, below: [] };
}

/** Explains a difference that the printed values cannot show. */
function noteOn({ kind, unreadable }: Difference): string {
  if (kind === 'endless') return ' (its getters give new objects without end: use containing() or matching())';
  if (!unreadable) return '';
  const what = isMock(unreadable) ? 'a mock' : `this ${toLine(classOf(unreadable))}`;
  return ` (the state of ${what} cannot be read, so only the very same object matches: use containing() or matching())`;
}

/** Only the start of a long text or buffer is printed, so a difference after that needs an excerpt. */
function noteOnTail({ expected, actual }: Place): string {
  const isText = typeof expected === 'string' && typeof actual === 'string';
  if (!isText && !(isTypedArray(expected) && isTypedArray(actual))) return '';
  const [ours, theirs] = [expected, actual] as [string | Uint8Array, string | Uint8Array];
  const index = partingOf(ours, theirs);
  if (index < (isText ? MAX_STRING : MAX_ITEMS) || index === Math.max(ours.length, theirs.length)) return '';
  const excerptOf = (whole: string | Uint8Array): string => printValue(whole.slice(index, index + EXCERPT));
  return ` (from index ${index} it has ${excerptOf(theirs)}, not ${excerptOf(ours)})`;
}

interface Excerpts {
  readonly where: string;
  readonly expected: string;
  readonly actual: string;
  /** About later lines that differ. */
  readonly more?: string[];
}

/** Shows where two texts, DOM nodes or buffers first differ, if they are too long to compare by eye. */
function excerptsOf({ expected, actual }: Place): Excerpts | undefined {
  const { value } = outcomeOf(() => {
    const textOf = (whole: unknown): unknown => (isObject(whole) && isDomNode(whole) ? whole.outerHTML : whole);
    const [ours, theirs] = [textOf(expected), textOf(actual)];
    if (typeof ours === 'string' && typeof theirs === 'string') {
      return excerptsOfTexts(ours, theirs);
    }
    const areBytes =
      isObject(ours) && isObject(theirs) && classify(ours).family === 'Bytes' && tagOf(ours) === tagOf(theirs);
    return areBytes ? excerptsOfBuffers(ours, theirs) : undefined;
  });
  return isObject(value) && 'where' in value ? (value as unknown as Excerpts) : undefined;
}

function excerptsOfTexts(expected: string, actual: string): Excerpts | undefined {
  const length = Math.max(expected.length, actual.length);
  if (expected === actual || length <= TEXT_WINDOW / 2) return undefined;
  return { ...partingOfTexts(expected, actual), more: length <= MAX_SPLIT ? laterLinesOf(expected, actual) : [] };
}

/**
 * Compares the later lines only if both texts have the same number of lines. Otherwise one added line would make all
 * the rest differ.
 */
function laterLinesOf(expected: string, actual: string): string[] {
  const [ours, theirs] = [expected.split('\n'), actual.split('\n')];
  if (ours.length !== theirs.length) return [`expected ${counted(ours.length, 'line')}, got ${theirs.length}`];
  const later = [...ours.keys()].filter((line) => ours[line] !== theirs[line]).slice(1);
  const shown = later.slice(0, MAX_TEXT_LINES - 1).flatMap((line) => {
    const excerpts = partingOfTexts(ours[line] ?? '', theirs[line] ?? '');
    return [`and at line ${line + 1}`, `expected ${excerpts.expected}`, `got      ${excerpts.actual}`];
  });
  return later.length < MAX_TEXT_LINES ? shown : [...shown, `and at ${later.length - MAX_TEXT_LINES + 1} more`];
}

function partingOfTexts(expected: string, actual: string): Excerpts {
  const index = partingOf(expected, actual);
  let [line, lineStart] = [1, 0];
  for (let end = expected.indexOf('\n'); end >= 0 && end < index; end = expected.indexOf('\n', end + 1)) {
    line++;
    lineStart = end + 1;
  }
  const start = Math.max(lineStart, index - TEXT_WINDOW / 2);
  const excerptOf = (text: string): string => {
    const window = text.slice(start, start + TEXT_WINDOW);
    const end = window.indexOf('\n');
    // The line feed is shown only where it is the difference.
    const shown = end < 0 ? window : window.slice(0, start + end === index ? end + 1 : end);
    return `${start > lineStart ? '…' : ''}${printValue(shown)}${end < 0 && start + TEXT_WINDOW < text.length ? '…' : ''}`;
  };
  const hasLines = expected.includes('\n') || actual.includes('\n');
  const where = hasLines ? `line ${line}, column ${index - lineStart + 1}` : `index ${index}`;
  return { where: `the texts part at ${where}`, expected: excerptOf(expected), actual: excerptOf(actual) };
}

function excerptsOfBuffers(expected: object, actual: object): Excerpts | undefined {
  const isOfNumbers = isTypedArray(expected) && !tagOf(expected).startsWith('Uint8');
  const [ours, theirs] = (isOfNumbers ? [expected, actual] : [bytesOf(expected), bytesOf(actual)]) as [
    Uint8Array,
    Uint8Array,
  ];
  if (Math.max(ours.length, theirs.length) <= MAX_ITEMS) return undefined;
  const index = partingOf(ours, theirs);
  const start = Math.max(0, index - ITEM_WINDOW / 4);
  const excerptOf = (items: Uint8Array): string => {
    const shown = [...items.subarray(start, start + ITEM_WINDOW)];
    const cells = shown.map((item) => (isOfNumbers ? printValue(item) : item.toString(16).padStart(2, '0')));
    const text = isOfNumbers ? '' : `   ${printValue(String.fromCharCode(...shown).replace(/[^ -~]/g, '.'))}`;
    return `${start > 0 ? '… ' : ''}${cells.join(' ')}${start + ITEM_WINDOW < items.length ? ' …' : ''}${text}`;
  };
  const sizes = ours.length === theirs.length ? `of ${ours.length}` : `(expected ${ours.length}, got ${theirs.length})`;
  const where = `the ${isOfNumbers ? 'items part at index' : 'bytes part at offset'} ${index} ${sizes}`;
  return { where, expected: excerptOf(ours), actual: excerptOf(theirs) };
}
