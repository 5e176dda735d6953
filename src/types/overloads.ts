// TypeScript cannot list the overloads of a method. But it can match a method against a pattern with many signatures.
// It fills the pattern from the last overload backwards, and repeats the first overload when it runs out.

/** Any function. */
export type Callable = (...args: never) => unknown;

/** One overload of a method. If it is generic, each type parameter is replaced by its constraint. */
export interface Signature<Params = readonly unknown[], Result = unknown> {
  params: Params;
  result: Result;
}

/**
 * The parameters of a method's overloads. One pattern reads the last 64, because reading them one at a time stalls at a
 * generic overload. Only a method with more pays for `ManySignatures`. If some are still unread, `Unread` is added.
 */
// prettier-ignore
export type Overloads<Method, Unread = never, Else = never> = Method extends Else | {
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
} ? [P2 | P3] extends [P1] ?
  | P1 | P2 | P3 | P4 | P5 | P6 | P7 | P8 | P9 | P10 | P11 | P12 | P13 | P14 | P15 | P16
  | P17 | P18 | P19 | P20 | P21 | P22 | P23 | P24 | P25 | P26 | P27 | P28 | P29 | P30 | P31 | P32
  | P33 | P34 | P35 | P36 | P37 | P38 | P39 | P40 | P41 | P42 | P43 | P44 | P45 | P46 | P47 | P48
  | P49 | P50 | P51 | P52 | P53 | P54 | P55 | P56 | P57 | P58 | P59 | P60 | P61 | P62 | P63 | P64
  : ParamsIn<ManySignatures<Method, Signature<Unread>>>
: never;

type ParamsIn<Overload> = Overload extends Signature<infer Params> ? Params : never;

/** A union of the signatures of a method. */
export type SignaturesOf<Method> = Method extends Callable
  ? Method extends Callable | { (...p: infer P1): infer R1; (...p: infer P2): infer R2; (...p: infer P3): infer R3 }
    ? [P1, R1, P2, R2] extends [P2, R2, P1, R1]
      ? Signature<P2, R2> | Signature<P3, R3>
      : ManySignatures<Method>
    : never
  : Method extends new (...p: infer Params) => infer Instance
    ? Signature<Params, Instance>
    : never;

/** Reads the last 64 signatures, and then 64 more for each item of `Rounds`. */
// prettier-ignore
type ManySignatures<Method, Unread = never, Rounds = [0, 0], Known = never> = Method extends Callable | {
  (...p: infer P1): infer R1; (...p: infer P2): infer R2; (...p: infer P3): infer R3;
  (...p: infer P4): infer R4; (...p: infer P5): infer R5; (...p: infer P6): infer R6;
  (...p: infer P7): infer R7; (...p: infer P8): infer R8; (...p: infer P9): infer R9;
  (...p: infer P10): infer R10; (...p: infer P11): infer R11; (...p: infer P12): infer R12;
  (...p: infer P13): infer R13; (...p: infer P14): infer R14; (...p: infer P15): infer R15;
  (...p: infer P16): infer R16; (...p: infer P17): infer R17; (...p: infer P18): infer R18;
  (...p: infer P19): infer R19; (...p: infer P20): infer R20; (...p: infer P21): infer R21;
  (...p: infer P22): infer R22; (...p: infer P23): infer R23; (...p: infer P24): infer R24;
  (...p: infer P25): infer R25; (...p: infer P26): infer R26; (...p: infer P27): infer R27;
  (...p: infer P28): infer R28; (...p: infer P29): infer R29; (...p: infer P30): infer R30;
  (...p: infer P31): infer R31; (...p: infer P32): infer R32; (...p: infer P33): infer R33;
  (...p: infer P34): infer R34; (...p: infer P35): infer R35; (...p: infer P36): infer R36;
  (...p: infer P37): infer R37; (...p: infer P38): infer R38; (...p: infer P39): infer R39;
  (...p: infer P40): infer R40; (...p: infer P41): infer R41; (...p: infer P42): infer R42;
  (...p: infer P43): infer R43; (...p: infer P44): infer R44; (...p: infer P45): infer R45;
  (...p: infer P46): infer R46; (...p: infer P47): infer R47; (...p: infer P48): infer R48;
  (...p: infer P49): infer R49; (...p: infer P50): infer R50; (...p: infer P51): infer R51;
  (...p: infer P52): infer R52; (...p: infer P53): infer R53; (...p: infer P54): infer R54;
  (...p: infer P55): infer R55; (...p: infer P56): infer R56; (...p: infer P57): infer R57;
  (...p: infer P58): infer R58; (...p: infer P59): infer R59; (...p: infer P60): infer R60;
  (...p: infer P61): infer R61; (...p: infer P62): infer R62; (...p: infer P63): infer R63;
  (...p: infer P64): infer R64;
} ? WithEarlier<Method, Unread, IsAll<Signature<P1, R1>, Signature<P2, R2>, Known> extends true ? 'all' : Rounds, Known,
  | Signature<P1, R1> | Signature<P2, R2> | Signature<P3, R3> | Signature<P4, R4>
  | Signature<P5, R5> | Signature<P6, R6> | Signature<P7, R7> | Signature<P8, R8>
  | Signature<P9, R9> | Signature<P10, R10> | Signature<P11, R11> | Signature<P12, R12>
  | Signature<P13, R13> | Signature<P14, R14> | Signature<P15, R15> | Signature<P16, R16>
  | Signature<P17, R17> | Signature<P18, R18> | Signature<P19, R19> | Signature<P20, R20>
  | Signature<P21, R21> | Signature<P22, R22> | Signature<P23, R23> | Signature<P24, R24>
  | Signature<P25, R25> | Signature<P26, R26> | Signature<P27, R27> | Signature<P28, R28>
  | Signature<P29, R29> | Signature<P30, R30> | Signature<P31, R31> | Signature<P32, R32>
  | Signature<P33, R33> | Signature<P34, R34> | Signature<P35, R35> | Signature<P36, R36>
  | Signature<P37, R37> | Signature<P38, R38> | Signature<P39, R39> | Signature<P40, R40>
  | Signature<P41, R41> | Signature<P42, R42> | Signature<P43, R43> | Signature<P44, R44>
  | Signature<P45, R45> | Signature<P46, R46> | Signature<P47, R47> | Signature<P48, R48>
  | Signature<P49, R49> | Signature<P50, R50> | Signature<P51, R51> | Signature<P52, R52>
  | Signature<P53, R53> | Signature<P54, R54> | Signature<P55, R55> | Signature<P56, R56>
  | Signature<P57, R57> | Signature<P58, R58> | Signature<P59, R59> | Signature<P60, R60>
  | Signature<P61, R61> | Signature<P62, R62> | Signature<P63, R63> | Signature<P64, R64>
> : never;

/** All are read if the pattern has repeated the first overload, or has come to one that an earlier round read. */
type IsAll<First, Second, Known> = [First, Second] extends [Second, First] ? true : First extends Known ? true : false;

/** An intersection drops a signature that it already has, so the overloads that were not read come last in it. */
type WithEarlier<Method, Unread, Rounds, Known, Read> = Rounds extends 'all'
  ? Read
  : | Read
    | (Rounds extends [0, ...infer Left]
        ? ManySignatures<MethodWith<Read> & Method, Unread, Left, Known | Read>
        : Unread);

/** A method with one overload for each member of a union of signatures. */
type MethodWith<Overload> = (
  Overload extends Signature<infer Params extends readonly unknown[], infer Result>
    ? (overload: (...params: Params) => Result) => void
    : never
) extends (all: infer All) => void
  ? All
  : never;
