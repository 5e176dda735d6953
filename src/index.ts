// With this file in the program, the compiler can name an inner type in a user's declaration file.
import './internal-types.js';

export { collect } from './collect/collect.js';
export { disposeAll } from './recording/dispose-all.js';
export { strictMock } from './expecting/strict-mock.js';
export { combine } from './chain/combine.js';
export { fields, first, tuple } from './chain/combinators.js';
export { EventCombiner } from './chain/event-combiner.js';
export { DeclarationError, EventTimeoutError, NoEventError, UnexpectedEventError } from './errors.js';
export { any, containing, matching } from './pattern/matchers.js';
export { eventsOf } from './following/events-of.js';
export { ignored } from './targets/ignored.js';
export { mock } from './targets/mock/accepting.js';

export type { CollectorOf, Timeline, TimelineEvent, TimelineTarget } from './collect/collect.js';
export type { ExpectedCall, ExpectOptions, StrictMock, StrictMockOptions } from './expecting/interface.js';
export type { AnsweringCollector, EventCollector, ListenOptions } from './recording/interface.js';
export type {
  AnsweringCombiner,
  CallStage,
  CaptureStage,
  FailedStage,
  IntoAllStage,
  IntoStage,
  OutOfOrder,
  StatedStage,
} from './chain/stages.js';
export type { Emitter } from './sources/emitter.js';
export type { Spies, Spy } from './following/events-of.js';
export type { Disposal, Mistake } from './types/basics.js';
export type { Captor, Captors, CheckedCount, NarrowedCaptor } from './types/captors.js';
export type { Declaration, DeclaredCall, MethodsOf, Twin, ValuesOf } from './types/chain.js';
export type { Combinator, Fields, FirstOf, Named, Tuple2, Tuple3, Tuple4 } from './types/combinators.js';
export type { ListenerOf } from './types/emitters.js';
export type {
  ArgumentCaptor,
  ArgumentCaptors,
  BiConsumer,
  CapturedValues,
  Consumer3,
  Consumer4,
  Consumer5,
  Placeholder,
  Placeholders,
} from './types/factories.js';
export type { AbortSignalLike, Base, CollectOptions, EventFilter, KeptBy, WaitOptions } from './types/options.js';
export type {
  CaptorSlot,
  ContainingResult,
  KnownKeys,
  MatchingResult,
  PartialMatch,
  PatternFor,
  Position,
  ShapeAt,
  SubjectAt,
  Tested,
} from './types/patterns.js';
export type { StatedCall } from './types/stated.js';
export type { Callable, MethodNames, ParamsOf } from './types/signatures.js';
