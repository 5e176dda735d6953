// The library no longer uses these types. They stay because declaration files that users emitted with an earlier
// release can name them, through the `internal-types` paths that build.js writes.
import type { Mistake, Valid } from './basics.js';
import type { Indices } from './captors.js';
import type { Itself, Start, Traced, Verdict } from './chain.js';
import type { AsSignature, ParamsOfEach, SubscribeMethod } from './emitters.js';
import type { FormOf } from './patterns.js';
import type { Fitting } from './waits.js';

export type KindOf<Pattern> = FormOf<Pattern>;

export type OnSignatures<Source> = AsSignature<ParamsOfEach<SubscribeMethod<Source>>>;

export type NoPredicate<Event> = ((event: Event) => boolean) & Valid;

export type CheckedPattern<Pattern, Event> =
  KindOf<Pattern> extends 'matcher'
    ? unknown
    : [Pattern] extends [(...args: never) => unknown]
      ? Mistake<'a function is a predicate'>
      : [Fitting<Pattern, Event>] extends [never]
        ? Mistake<'no event can match this pattern: check its properties, or use containing()'>
        : unknown;

export interface Holding<Event> {
  last(): Event;
}

export type Judged<
  Args extends readonly unknown[],
  Params,
  Count extends number,
  Method = never,
  Emitter = never,
> = Verdict<
  Indices<Count>,
  [Emitter] extends [never] ? Traced<Method, Itself, Args, Params, Start> : Traced<Emitter, 'on', Args, Params, Start>
>;
