export { combine } from './builder/combine.js';
export { fields, first, tuple } from './builder/combinators.js';
export { collect } from './collect/collect.js';
export { disposeAll } from './collector/dispose-all.js';
export { eventsOf } from './sources/spy/events-of.js';
export { mock } from './sources/stand-in/mock.js';
export { EventCombiner } from './combiner/event-combiner.js';
export { any } from './pattern/any.js';
export { containing } from './pattern/containing.js';
export { matching } from './pattern/matching.js';
export { DeclarationError, EventTimeoutError, NoEventError, UnexpectedEventError } from './errors/errors.js';

export type { Fields, FirstOf, Named } from './builder/combinators.js';
export type {
  CallStage,
  CaptureStage,
  Combinator,
  Declaration,
  FailedStage,
  IntoAllStage,
  IntoStage,
  OutOfOrder,
  ValuesOf,
} from './builder/stages.js';
export type { Captor, Captors, CheckedCount, NarrowedCaptor } from './builder/types/captors.js';
export type { DeclaredCall } from './builder/types/declared-call.js';
export type { MethodsOf, Twin } from './builder/types/methods-of.js';
export type { Callable, MethodNames, ParamsOf } from './builder/types/signatures.js';
export type { Disposal, EventCollector } from './collector/event-collector.js';
export type { ListenOptions } from './collector/listen-options.js';
export type { AbortSignalLike, WaitOptions } from './waiting/wait-options.js';
export type { Base, CollectOptions, EventFilter, KeptBy } from './collect/options.js';
export type { Timeline, TimelineEvent, TimelineTarget } from './collect/timeline.js';
export type { ListenerOf } from './collect/types/listener-args.js';
export type { Emitter } from './sources/subscriptions/emitter.js';
export type { Spies, Spy } from './sources/spy/events-of.js';
export type {
  ArgumentCaptor,
  ArgumentCaptors,
  CapturedValues,
  Placeholder,
  Placeholders,
} from './combiner/argument-captor.js';
export type { BiConsumer, Consumer3, Consumer4, Consumer5 } from './combiner/consumers.js';
export type { Tuple2, Tuple3, Tuple4 } from './combiner/tuples.js';
export type { ContainingResult, KnownKeys, MatchingResult, ShapeAt, SubjectAt } from './pattern/types/matcher-types.js';
export type { CaptorSlot, PartialMatch, PatternFor, Position, Tested } from './pattern/types/pattern-types.js';
export type { Mistake } from './errors/mistake.js';
