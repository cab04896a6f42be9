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

/** Remembers the results for frozen lists, which cannot have changed. A series samples the same places thousands of times. */
export function rememberingFrozen<T>(make: (places: ArrayLike<number>) => T): typeof make {
  const known = new WeakMap<ArrayLike<number>, T>();
  return (places) => (Object.isFrozen(places) ? remembered(known, places, () => make(places)) : make(places));
}
