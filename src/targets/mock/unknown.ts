// What a strict mock gives for a name that no chain declares, and that the base does not have.
//
// Reading such a name is no mistake, because right code destructures, binds and probes its dependencies. So the code gets
// a function that has such a function under each of its own names. Only a call, a conversion or a loop is refused.
import { printPath, type Access, type MethodKey } from '../../pattern/call.js';
import { hasMembers, isMock, isObject, memoize, type AnyFunction } from '../../values/reflection.js';
import { marksSpyOfJasmine } from '../../values/reserved-names.js';
import { intercept } from '../answer.js';
import { mayMakeUp } from './members.js';

/** Throws for a trail that ends in a call, or in a property whose value the code needs. It returns once the collector has stopped. */
type Refuse = (trail: readonly Access[]) => void;

/** In `send.call(mailer, mail)`, the method is `send`. In `rpc.call('ping')`, it is `call`. */
function callOf(before: readonly Access[], call: Access): Access[] {
  const [self, ...rest] = call.args ?? [];
  const [method, args] = [before.at(-1), call.key === 'call' ? rest : call.key === 'apply' && (rest[0] ?? [])];
  const isOnReceiver = self === undefined || self === null || (hasMembers(self) && isMock(self));
  return method && !method.args && isOnReceiver && Array.isArray(args)
    ? [...before.slice(0, -1), { key: method.key, args }]
    : [...before, call];
}

/** Whether JavaScript reads this key only to get at the value, as it does to make text or to loop. */
export function isReadForValue(key: MethodKey): boolean {
  return key === Symbol.toPrimitive || key === 'toString' || key === Symbol.iterator;
}

export function unknownMember(before: readonly Access[], key: MethodKey, refuse: Refuse): AnyFunction {
  const trail = [...before, { key, args: undefined }];
  const memberAt = memoize((name: MethodKey) => unknownMember(trail, name, refuse));
  const convert = (): string => {
    refuse(trail);
    return '';
  };
  const iterate = (): Iterator<never> => {
    refuse([...trail, { key: Symbol.iterator, args: undefined }]);
    return [].values();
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
      refuse(callOf(before, { key, args, isNew: newTarget !== undefined }));
      return undefined;
    },
    {
      get(_, name): unknown {
        if (isReadForValue(name)) return name === Symbol.iterator ? iterate : convert;
        if (marksSpyOfJasmine(key, name)) return undefined;
        // These two may be methods of the real value, as in `discounts.apply(order, code)`. Either way the call is unexpected.
        if ((name === 'apply' || name === 'call') && !Object.hasOwn(holder, name)) return memberAt(name);
        return name in holder || !mayMakeUp(name, false, true) ? Reflect.get(holder, name) : memberAt(name);
      },
    },
  );
}
