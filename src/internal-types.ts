// Declaration files that users emit can name the library's inner types, which `index.ts` does not export. package.json
// sends every path under `event-combiner/internal-types` to this file, so a type can move without breaking those files.
// No type may leave this list. A file that has run-time code is listed by name, so that its helpers are not promised.
export type { collectFn, collectMethods, collectSpyOn } from './collect/calls.js';
export type {
  collect,
  CollectorOf,
  CollectorOfOne,
  Timeline,
  TimelineEvent,
  TimelineTarget,
} from './collect/collect.js';
export type { collectFrom, collectOn, collectOnce } from './collect/subscriptions.js';
export type { combine } from './chain/combine.js';
export type { fields, first, tuple } from './chain/combinators.js';
export type { AnyFunction, Members } from './values/reflection.js';

// These files hold only types. In generic code, the compiler leaves a conditional type unresolved, so it can write any of them.
export type * from './chain/stages.js';
export type * from './expecting/interface.js';
export type * from './recording/interface.js';
export type * from './types/answers.js';
export type * from './types/basics.js';
export type * from './types/calls.js';
export type * from './types/captors.js';
export type * from './types/chain.js';
export type * from './types/choices.js';
export type * from './types/combinators.js';
export type * from './types/emitters.js';
export type * from './types/factories.js';
export type * from './types/handlers.js';
export type * from './types/legacy.js';
export type * from './types/optional.js';
export type * from './types/options.js';
export type * from './types/overloads.js';
export type * from './types/patterns.js';
export type * from './types/signatures.js';
export type * from './types/sources.js';
export type * from './types/stated.js';
export type * from './types/stubs.js';
export type * from './types/subscriptions.js';
export type * from './types/waits.js';
export type * from './values/reflection.js';
