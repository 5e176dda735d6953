import { TestMatcher } from './matcher.js';

/** As a call's only argument, gives the only captor all the arguments in one array. `captureAll` declares this. */
export const ALL_ARGUMENTS = new TestMatcher(
  'rest',
  () => true,
  () => '...c',
);
