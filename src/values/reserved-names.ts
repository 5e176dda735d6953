// The names that other tools read to learn what kind of value they have. A mock that made up a method under such a name
// would mislead them, so it leaves the name undefined. This is the only list of those names.

/** Who leaves a name undefined. */
export type Hider =
  /** What `ignored()` makes. */
  | 'ignored'
  /** A mock that is not strict, and a strict mock. */
  | 'open'
  | 'strict'
  /** The same, for the further names of a mock that is a function. */
  | 'openFunction'
  | 'strictFunction'
  /** A declared method whose base is a runner's spy. If it passed for that spy, a runner would refuse to spy on it. */
  | 'overSpy';

const MOCKS: Hider[] = ['open', 'strict'];
const FUNCTIONS: Hider[] = ['openFunction', 'strictFunction'];

const TABLE: [names: string, hiders: Hider[]][] = [
  // `await`, `JSON.stringify`, and the runners' matchers.
  ['then toJSON asymmetricMatch toAsymmetricMatcher _isMockObject', [...MOCKS, 'ignored']],
  // The runners' printers and comparisons, which look for a DOM node.
  ['nodeType nodeName tagName hasAttribute isEqualNode', MOCKS],
  // The runners, which look for a spy.
  ['_isMockFunction isSinonProxy', [...MOCKS, 'ignored', 'overSpy']],
  ['mock getMockName', [...MOCKS, 'overSpy']],
  // A strict mock must hear `twilio.calls.create()`, so it has these two, and leaves out only `calls.all`.
  ['getCalls calls', ['open', 'overSpy']],
  ['restore calledBefore', ['strictFunction', 'overSpy']],
  // Node takes a function with `listener` or `deref` for a wrapper, and Express takes a function with `handle` for an app.
  // socket.io passes an error first to a function with `withError`.
  ['listener deref handle withError prototype', FUNCTIONS],
  // React turns this into text, which a strict mock would refuse.
  ['displayName', ['strictFunction']],
  // Jasmine's printer, Nest and Angular call these on any object that has them, and a strict mock would refuse the call.
  ['jasmineToString', ['strict', 'ignored']],
  ['onModuleInit onApplicationBootstrap onModuleDestroy beforeApplicationShutdown onApplicationShutdown', ['strict']],
  ['ngOnDestroy', ['strict']],
];

let hidersByName: Map<PropertyKey, Hider[]> | undefined;

export function hides(hider: Hider, key: PropertyKey): boolean {
  hidersByName ??= new Map(TABLE.flatMap(([names, hiders]) => names.split(' ').map((name) => [name, hiders])));
  return hidersByName.get(key)?.includes(hider) ?? false;
}

/** Jest takes a value for a spy of Jasmine's if it has the functions `calls.all` and `calls.count`. */
export function marksSpyOfJasmine(holder: PropertyKey | undefined, key: PropertyKey): boolean {
  return holder === 'calls' && key === 'all';
}

/** Libraries mark objects as their own with symbols, and with names such as `$$typeof`, `@@observable` and `__esModule`. */
export function isMark(key: string | symbol): boolean {
  return typeof key === 'symbol' || /^(?:\$\$|@@|__)/.test(key);
}
