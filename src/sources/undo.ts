/** Undoes a patch or a subscription. */
export type Undo = () => void;

/** Runs them all, the latest first, and then throws the first exception. */
export function undoAll(undos: readonly Undo[]): void {
  const exceptions: unknown[] = [];
  for (const undo of [...undos].reverse()) {
    try {
      undo();
    } catch (exception) {
      exceptions.push(exception);
    }
  }
  if (exceptions.length > 0) throw exceptions[0];
}

/** Takes every step or none: if one throws, those before it are undone. */
export function allOrNone<Item>(items: Iterable<Item>, step: (item: Item) => Undo): Undo {
  const undos: Undo[] = [];
  try {
    for (const item of items) undos.push(step(item));
  } catch (exception) {
    undoAfter(exception, undos);
  }
  return () => {
    undoAll(undos);
  };
}

/** Cleans up, and throws the exception that made it necessary, whatever the cleaning throws. */
export function undoAfter(exception: unknown, undos: readonly Undo[]): never {
  try {
    undoAll(undos);
  } catch {
    // It would hide the cause.
  }
  throw exception;
}
