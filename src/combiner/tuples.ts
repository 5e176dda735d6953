/** Two captured values, as a plain array. */
export type Tuple2<A, B> = readonly [A, B];

/** Three captured values, as a plain array. */
export type Tuple3<A, B, C> = readonly [A, B, C];

/** Four captured values, as a plain array. */
export type Tuple4<A, B, C, D> = readonly [A, B, C, D];
