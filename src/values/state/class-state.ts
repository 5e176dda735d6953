import { isFunction, memberOf, ownerOf, sourceOf, type AnyFunction, type Members } from '../kinds.js';
import { hiddenFieldsOf, mentions, readsPropertiesOnly, reveals, sourceWithHelpers } from './class-source.js';

/** The ways to see what an object holds besides its enumerable properties, by name. */
export type Views = Map<string | symbol, (object: Members) => unknown>;

const TAKES_AWAY = /\.(?:shift|pop|splice|delete|next)\(/;
const CONVERSIONS = ['toJSON', 'valueOf', 'toString'];
const MAX_ITEMS = 1_000_000;

const known = new WeakMap<object, Views | undefined>();

/** The views that one class declares. Nothing, if it has a hidden field that none of them reads. */
export function viewsOfClass(prototype: object): Views | undefined {
  if (!known.has(prototype)) known.set(prototype, study(prototype));
  return known.get(prototype);
}

function study(prototype: object): Views | undefined {
  const fields = hiddenFieldsOf(prototype);
  const unseen = new Set(fields);
  const views: Views = new Map();
  for (const key of Reflect.ownKeys(prototype)) {
    const { get, value } = memberOf(prototype, key);
    const member = get ?? value;
    if (key === Symbol.toStringTag || key === 'constructor') continue;
    if (!isFunction(member)) {
      // `Object.create(defaults)`
      if (!ownerOf(prototype)) views.set(key, (object) => object[key]);
      continue;
    }
    if (!get && key !== Symbol.iterator && !CONVERSIONS.includes(key as string)) continue;
    const source = sourceWithHelpers(member, prototype);
    const isWorthRunning = fields.some((field) => mentions(source, field)) || (get && !readsPropertiesOnly(source));
    const view = key === Symbol.iterator && !get ? itemsView(member) : (object: Members) => member.call(object);
    if (!isWorthRunning || !view) continue;
    views.set(key, view);
    for (const field of fields) if (reveals(source, field)) unseen.delete(field);
  }
  return unseen.size === 0 ? views : undefined;
}

/** Stands for a view's result where looking would use the items up. It equals nothing but itself. */
const spent = (): object => new WeakSet();

/** Lists what an iterable holds. Nothing, if it is plain from the source that iterating takes the items away. */
export function itemsView(iterate: AnyFunction): ((object: Members) => unknown) | undefined {
  if (TAKES_AWAY.test(sourceOf(iterate))) return undefined;
  return (object) => {
    const iterator = iterate.call(object) as Iterator<unknown>;
    if (iterator === iterate.call(object)) return spent();
    const items: unknown[] = [];
    for (let step = iterator.next(); !step.done; step = iterator.next()) {
      if (items.push(step.value) > MAX_ITEMS) return spent();
    }
    return items;
  };
}
