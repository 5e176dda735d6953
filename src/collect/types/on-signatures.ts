import type { Callable } from '../../builder/types/signatures.js';
import type { Untyped } from './events.js';

/** The method whose declarations tell of an emitter's events. The run time prefers them in the same order. */
export type SubscribeMethod<Source> = Source extends { on: infer On; off: Callable }
  ? On
  : Source extends { addEventListener: infer Add; removeEventListener: Callable }
    ? Add
    : Source extends { on: infer On }
      ? On
      : Source[keyof Source & 'addListener'];

/** One overload of that method. A generic one shows its constraint: every name, and every name's arguments. */
export interface OnSignature<Name = unknown, Args = unknown> {
  name: Name;
  args: Args;
}

/** `{ on(name: 'tick', listener: (n: number) => void): … }` → `OnSignature<'tick', [n: number]> | …` */
export type OnSignatures<Source> = AsSignature<Overloads<SubscribeMethod<Source>>>;

type AsSignature<Params> = Params extends readonly [(infer Name)?, (infer Listener)?, ...unknown[]]
  ? OnSignature<Extract<Name, PropertyKey>, ArgsOfListener<Listener>>
  : never;

export type ArgsOfListener<Listener> = 0 extends 1 & Listener
  ? Untyped[]
  : Listener extends (...args: infer Args) => unknown
    ? Args
    : never;

/** The names that are spelt out: `'tick' | symbol` → `'tick'` */
export type Spelt<Name> = Name extends PropertyKey
  ? Record<never, never> extends Record<Name, 0>
    ? never
    : Name
  : never;

/** The parameters of the last 64 overloads, in one pattern. Taking them off one at a time stalls at a generic one. */
// prettier-ignore
type Overloads<Method> = Method extends {
  (...p: infer P1): unknown; (...p: infer P2): unknown; (...p: infer P3): unknown; (...p: infer P4): unknown;
  (...p: infer P5): unknown; (...p: infer P6): unknown; (...p: infer P7): unknown; (...p: infer P8): unknown;
  (...p: infer P9): unknown; (...p: infer P10): unknown; (...p: infer P11): unknown; (...p: infer P12): unknown;
  (...p: infer P13): unknown; (...p: infer P14): unknown; (...p: infer P15): unknown; (...p: infer P16): unknown;
  (...p: infer P17): unknown; (...p: infer P18): unknown; (...p: infer P19): unknown; (...p: infer P20): unknown;
  (...p: infer P21): unknown; (...p: infer P22): unknown; (...p: infer P23): unknown; (...p: infer P24): unknown;
  (...p: infer P25): unknown; (...p: infer P26): unknown; (...p: infer P27): unknown; (...p: infer P28): unknown;
  (...p: infer P29): unknown; (...p: infer P30): unknown; (...p: infer P31): unknown; (...p: infer P32): unknown;
  (...p: infer P33): unknown; (...p: infer P34): unknown; (...p: infer P35): unknown; (...p: infer P36): unknown;
  (...p: infer P37): unknown; (...p: infer P38): unknown; (...p: infer P39): unknown; (...p: infer P40): unknown;
  (...p: infer P41): unknown; (...p: infer P42): unknown; (...p: infer P43): unknown; (...p: infer P44): unknown;
  (...p: infer P45): unknown; (...p: infer P46): unknown; (...p: infer P47): unknown; (...p: infer P48): unknown;
  (...p: infer P49): unknown; (...p: infer P50): unknown; (...p: infer P51): unknown; (...p: infer P52): unknown;
  (...p: infer P53): unknown; (...p: infer P54): unknown; (...p: infer P55): unknown; (...p: infer P56): unknown;
  (...p: infer P57): unknown; (...p: infer P58): unknown; (...p: infer P59): unknown; (...p: infer P60): unknown;
  (...p: infer P61): unknown; (...p: infer P62): unknown; (...p: infer P63): unknown; (...p: infer P64): unknown;
} ?
  | P1 | P2 | P3 | P4 | P5 | P6 | P7 | P8 | P9 | P10 | P11 | P12 | P13 | P14 | P15 | P16
  | P17 | P18 | P19 | P20 | P21 | P22 | P23 | P24 | P25 | P26 | P27 | P28 | P29 | P30 | P31 | P32
  | P33 | P34 | P35 | P36 | P37 | P38 | P39 | P40 | P41 | P42 | P43 | P44 | P45 | P46 | P47 | P48
  | P49 | P50 | P51 | P52 | P53 | P54 | P55 | P56 | P57 | P58 | P59 | P60 | P61 | P62 | P63 | P64
  : never;
