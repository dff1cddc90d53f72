import { KeyIndex } from "./key-index.js";

// Kept beside each map, not in it, so that a copy made from its entries alone is whole.
const indexes = new WeakMap<Map<unknown, unknown>, KeyIndex<unknown>>();

/** A `Map` that compares keys by content, so that `counts.get(["a", 1])` finds its entry. */
export class ValueMap<K, V> extends Map<K, V> {
  override get(key: K): V | undefined {
    return super.get(this.storedForm(key));
  }

  override has(key: K): boolean {
    return super.has(this.storedForm(key));
  }

  override set(key: K, value: V): this {
    if (typeof key === "string") return super.set(key, value);
    const index = this.index();
    return super.set(index.keys[index.add(key)], value);
  }

  override delete(key: K): boolean {
    return super.delete(this.storedForm(key));
  }

  private storedForm(key: K): K {
    if (typeof key === "string") return key;
    const index = this.index();
    const number = index.find(key);
    return number < 0 ? key : index.keys[number];
  }

  private index(): KeyIndex<K> {
    let index = indexes.get(this);
    if (!index) {
      indexes.set(this, (index = new KeyIndex()));
      for (const key of this.keys()) index.add(key);
    }
    return index as KeyIndex<K>;
  }
}
