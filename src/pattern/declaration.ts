import { badDeclaration } from '../errors/bad-input.js';
import type { Members } from '../values/kinds.js';
import { printItems } from '../values/printing/text.js';
import { ITSELF, printCall, printKey, type Call, type MethodKey } from './call.js';
import { CallPattern } from './call-pattern.js';
import type { Captor } from './captor.js';

/** Runs a declaration against a target that notes its calls, and compiles the one call that it must make. */
export function recordDeclaration(captors: readonly Captor[], declare: (recorder: Members) => void): CallPattern {
  const calls: Call[] = [];
  declare(createRecorder(calls));

  const [call] = calls;
  if (!call) {
    throw badDeclaration(
      'the declaration made no call: it must call its target at once, as in (l, c) => l.moved(c[0])',
    );
  }
  if (calls.length > 1) {
    throw badDeclaration(
      `the declaration made ${calls.length} calls (${printItems(calls, printCall)}): ` +
        'give each call its own combiner, and follow them together with collect({ one, other })',
    );
  }
  return new CallPattern(call, captors);
}

/** Callable, and with every method: only the declaration shows which kind of target it is for. */
function createRecorder(calls: Call[]): Members {
  const recording =
    (key: MethodKey) =>
    (...args: unknown[]): void => {
      calls.push({ key, args });
    };
  const method = (key: MethodKey): unknown =>
    new Proxy(recording(key), {
      get(fn, member): unknown {
        if (member in fn || typeof member === 'symbol') return Reflect.get(fn, member);
        throw badDeclaration(
          `the declaration reads ${printKey(key)}.${printKey(member)}, but it can only call a method of the target itself: ` +
            `make the type of ${printKey(key)} the target`,
        );
      },
    });
  return new Proxy(recording(ITSELF), { get: (_, key) => method(key) }) as unknown as Members;
}
