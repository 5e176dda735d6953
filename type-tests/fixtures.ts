export interface Listener {
  moved(id: string, x: number, y: number): void;
  toggled(id: string, on: boolean, at: Date, note: string | null): void;
  closed(reason: string): void;
  ping(): void;
  readonly name: string;
}

export interface Order {
  id: number;
  buyer: { name: string; age: number; nickname?: string };
  items: string[];
  position: [x: number, label: string];
}

export type Shape = { kind: 'circle'; size: number } | { kind: 'label'; size: string; text: string };

export interface Shop {
  paid(order: Order): void;
  drew(shape: Shape): void;
  counted(counts: Record<string, number>): void;
  saw(value: unknown): void;
}

export interface Feed {
  on(name: 'tick', count: number): void;
  on(name: 'line', text: string, at: Date): void;
  on(name: 'end'): void;
}
