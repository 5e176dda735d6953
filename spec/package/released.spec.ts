import * as library from 'event-combiner';
import { expect, test } from 'vitest';
import { compile } from '../support/compiler.js';

// Programs depend on these names. A release adds to the lists, and nothing leaves them.
const words = (text: string) => text.trim().split(/\s+/);
const VALUES = words(`
  DeclarationError EventCombiner EventTimeoutError NoEventError UnexpectedEventError any collect combine
  containing disposeAll eventsOf fields first ignored matching mock strictMock tuple
`);
const TYPES = words(`
  AbortSignalLike ArgumentCaptor ArgumentCaptors Base BiConsumer CallStage Callable Captor CaptorSlot Captors
  CaptureStage CapturedValues CheckedCount CollectOptions Combinator Consumer3 Consumer4 Consumer5
  ContainingResult Declaration DeclaredCall Disposal Emitter EventCollector EventFilter FailedStage Fields FirstOf
  IntoAllStage IntoStage KeptBy KnownKeys ListenerOf ListenOptions MatchingResult MethodNames MethodsOf Mistake Named
  NarrowedCaptor OutOfOrder ParamsOf PartialMatch PatternFor Placeholder Placeholders Position ShapeAt Spies Spy
  SubjectAt Tested Timeline TimelineEvent TimelineTarget Tuple2 Tuple3 Tuple4 Twin ValuesOf WaitOptions
  CollectorOf StatedStage AnsweringCollector AnsweringCombiner ExpectedCall ExpectOptions StatedCall StrictMock
  StrictMockOptions
`);

test('every released value is still exported', () => {
  expect(VALUES.filter((name) => !(name in library))).toEqual([]);
});

test('every released name can still be imported by a TypeScript program', () => {
  const names = [...VALUES, ...TYPES, 'NeverReleased'];
  const [program] = compile([`import type { ${names.join(', ')} } from 'event-combiner';`]);
  expect(program?.errors.map(({ at }) => at)).toEqual(['NeverReleased']);
});
