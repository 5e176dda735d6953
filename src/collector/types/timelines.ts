/**
 * A method reads the event's type from `this` where it has to take that type apart. With the interface's own parameter
 * in a conditional type, a collector of circles would no longer pass for a collector of shapes.
 */
export interface Holding<Event> {
  last(): Event;
}

/** `{ type: 'open'; value: [] } | …` → `'open' | …` */
export type TypeOf<Event> = Event extends { type: infer Type; value: unknown } ? Type & PropertyKey : never;

/** `{ type: 'open'; value: [] } | …`, `'open'` → `[]` */
export type ValueOfType<Event, Type> = Event extends { type: infer Own; value: infer Value }
  ? Type extends Own
    ? Value
    : never
  : never;
