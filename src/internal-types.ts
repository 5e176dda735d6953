// Declaration files that users emit can name the library's inner types, which `index.ts` does not export. package.json
// sends every path under `event-combiner/internal-types` to this file, so a type can move without breaking those files.
// No name may leave this list.
export type * from './collect/calls.js';
export type * from './collect/collect.js';
export type * from './collect/options.js';
export type * from './collect/subscriptions.js';
export type * from './recording/interface.js';
export type * from './chain/combine.js';
export type * from './chain/combinators.js';
export type * from './chain/stages.js';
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
