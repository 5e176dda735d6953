type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/** tsd's `expectType` for a bare compiler. It is called twice, so that `Expected` cannot steer the inference. */
export declare function expectType<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => void;

// @ts-expect-error it can fail
expectType<string>()(1);

export declare function expectAssignable<Expected>(value: Expected): void;
