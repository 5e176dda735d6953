// What a strict mock gives for a name that no chain declares, and that the base does not have.
//
// Reading such a name is no mistake, because right code destructures, binds and probes its dependencies. So the code gets
// a function that has such a function under each of its own names. Only a call or a conversion is refused.
import { printPath, type Access, type MethodKey } from '../../pattern/call.js';
import { isObject, memoize, type AnyFunction } from '../../values/reflection.js';
import { intercept } from '../answer.js';
import { mayMakeUp } from './members.js';

/** Throws for a trail that ends in a call, or in a property that was converted. It returns once the collector has stopped. */
type Refuse = (trail: readonly Access[]) => void;

export function unknownMember(before: readonly Access[], key: MethodKey, refuse: Refuse): AnyFunction {
  const trail = [...before, { key, args: undefined }];
  const memberAt = memoize((name: MethodKey) => unknownMember(trail, name, refuse));
  const convert = (): string => {
    refuse(trail);
    return '';
  };
  // The code may store data here and read it back, also under the names that a function would not let it write.
  const holder = Object.defineProperties(function () {}, {
    name: { value: printPath(trail), writable: true },
    length: { writable: true },
  });
  return intercept(
    holder,
    (_, args, newTarget) => {
      // Sinon's printer, like that of older versions of Node, calls any `inspect` with a depth and these options.
      if (key === 'inspect' && isObject(args[1]) && 'stylize' in args[1]) return '[mock]';
      refuse([...before, { key, args, isNew: newTarget !== undefined }]);
      return undefined;
    },
    {
      get(_, name): unknown {
        if (name === Symbol.toPrimitive || name === 'toString') return convert;
        return name in holder || !mayMakeUp(name, false, true) ? Reflect.get(holder, name) : memberAt(name);
      },
    },
  );
}
