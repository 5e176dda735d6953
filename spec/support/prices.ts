import { rateOf } from './rates.js';

export const inDollars = (cents: number, currency: string) => cents * rateOf(currency);
