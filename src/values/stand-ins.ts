import { isFunction, type Members } from './kinds.js';

/** Marks our own stand-ins. Registered, so that each build (ESM or CommonJS) knows the other's. */
export const STAND_IN = Symbol.for('event-combiner.stand-in');

const UNHEARD_OF = 'aNameThatNobodyDeclared';

/** Whether an object has a method under any name, as mocks do. What it seems to hold or to be then means nothing. */
export function isStandIn(value: Members): boolean {
  if (STAND_IN in value) return true;
  try {
    if (!isFunction(value[UNHEARD_OF])) return false;
    // Some mocks keep each method that is read.
    Reflect.deleteProperty(value, UNHEARD_OF);
    return true;
  } catch {
    return false;
  }
}
