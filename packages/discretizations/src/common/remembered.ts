/** The value under a key, which is made when it is first asked for. */
export function remembered<Key, Value>(
  known: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  create: () => Value,
): Value {
  const value = known.get(key) ?? create();
  known.set(key, value);
  return value;
}
