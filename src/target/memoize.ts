/** Makes one value for each key, on first use. */
export function memoize<Key, Value>(create: (key: Key) => Value): (key: Key) => Value {
  let made: Map<Key, Value> | undefined;
  return (key) => {
    made ??= new Map();
    const value = made.get(key) ?? create(key);
    made.set(key, value);
    return value;
  };
}
