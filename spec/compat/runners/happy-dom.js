// With its timers too, which Vitest's own environment leaves alone.
import { Window } from 'happy-dom';

const window = new Window({ url: 'http://localhost/' });
const NAMES = `document localStorage sessionStorage matchMedia setTimeout clearTimeout EventTarget Event CustomEvent
  ErrorEvent KeyboardEvent MessageEvent DOMRect Blob File FormData Headers Request Response`;
for (const name of NAMES.split(/\s+/)) {
  Object.defineProperty(globalThis, name, { value: window[name], writable: true, configurable: true });
}
