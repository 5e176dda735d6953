import { collect, combine, first } from 'event-combiner';

export function count(): number {
  using lines = collect(combine<(line: string) => void>().captureAll().into(first));
  return lines.size;
}
