// Brings the engine to rest around a measurement.

/** Lets the engine finish compiling, in the background, what the imports set off. */
export const settle = () => new Promise((resolve) => setTimeout(resolve, 100));

export function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}
