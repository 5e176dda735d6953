import { combine, first } from 'event-combiner';

export const fromCommonJs = combine<(line: string) => void>().captureAll().into(first);
