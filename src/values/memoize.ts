/** Makes one value for each key, on first use. */
export function memoize<Key, Value>(create: (key: Key) => Value): (key: Key) => Value {
  let made: Map<Key, Value> | undefined;
  return (key) => {
    made ??= new Map();
    let value = made.get(key);
    if (value === undefined) made.set(key, (value = create(key)));
    return value;
  };
}
