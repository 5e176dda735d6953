import { track } from './analytics.js';

/** Code under test, which imports what it calls. */
export const checkOut = () => track('checkout');
