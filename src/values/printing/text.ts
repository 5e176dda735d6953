export const MAX_CHARACTERS = 200;
export const MAX_STRING = 100;
export const MAX_ITEMS = 10;

/** `1, 2, … 98 more` */
export function printItems<Item>(items: Iterable<Item>, print: (item: Item) => string): string {
  const shown: string[] = [];
  for (const item of items) if (shown.push(print(item)) === MAX_ITEMS) break;
  const { length, size } = items as { length?: number; size?: number };
  const omitted = (length ?? size ?? 0) - shown.length;
  return (omitted > 0 ? [...shown, `… ${omitted} more`] : shown).join(', ');
}

export function toLine(text: string, limit: number = MAX_CHARACTERS): string {
  return clip(text, limit).replace(/\s*\n\s*/g, ' ');
}

export function clip(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit)}…` : text;
}

/** `1 event`, `2 events` */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
