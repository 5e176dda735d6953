// Stands for a module that would fetch exchange rates. The manual's recipe replaces it with a factory.
export function rateOf(currency: string): number {
  throw new Error(`there is no rate for ${currency} offline`);
}
