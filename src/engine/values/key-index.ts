import { equal } from "./equality.js";
import { hashCode, type Hashing } from "./hash.js";

/** Below this length V8 copies a substring; from it on, the substring keeps its whole parent string alive. */
const MIN_SLICE_LENGTH = 13;

/** Numbers keys 0, 1, 2… in the order that they first appear, comparing them by content. */
export class KeyIndex<K> {
  readonly keys: K[] = [];
  /** The JVM's hash of each key. */
  hashes = new Int32Array(16);
  /** Open addressing. A slot is two numbers, so that a miss reads no key: the hash, and the key's number plus one. */
  private slots = new Int32Array(64);
  private shift = 27;
  /** While every key is its own hash, as an Int is, a matching hash spares a look at the key. */
  private keysAreHashes = true;

  constructor(private readonly hashing: Hashing = "byValue") {}

  /** The key's number. A new key gets the next one, which is `keys.length` before the call. */
  add(key: K): number {
    const hash = hashCode(key, this.hashing);
    const slot = this.slotOf(key, hash);
    const found = this.slots[slot + 1];
    return found !== 0 ? found - 1 : this.insert(key, hash, slot);
  }

  /** The key's number, or -1. */
  find(key: K): number {
    return this.slots[this.slotOf(key, hashCode(key, this.hashing)) + 1] - 1;
  }

  private slotOf(key: K, hash: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 1;
    let slot = (Math.imul(hash, 0x9e3779b1) >>> this.shift) << 1;
    for (let entry; (entry = slots[slot + 1]) !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      if (this.keysAreHashes && key === hash) break;
      const candidate = keys[entry - 1];
      if (candidate === key || equal(candidate, key)) break;
    }
    return slot;
  }

  private insert(key: K, hash: number, slot: number): number {
    const number = this.keys.length;
    this.keys.push(typeof key === "string" && key.length >= MIN_SLICE_LENGTH ? (detach(key) as K) : key);
    this.keysAreHashes &&= key === hash;
    this.hashes[number] = hash;
    this.slots[slot] = hash;
    this.slots[slot + 1] = number + 1;
    if (number + 1 === this.hashes.length) this.grow();
    return number;
  }

  private grow(): void {
    const old = this.hashes;
    this.hashes = new Int32Array(old.length * 2);
    this.hashes.set(old);
    const slots = (this.slots = new Int32Array(this.slots.length * 2));
    const shift = --this.shift;
    for (let number = 0; number < old.length; number++) {
      let slot = (Math.imul(old[number], 0x9e3779b1) >>> shift) << 1;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[number];
      slots[slot + 1] = number + 1;
    }
  }
}

/** A copy of a string that no longer holds on to the block of the file that it was cut from. */
function detach(text: string): string {
  return [text.slice(0, 1), text.slice(1)].join("");
}
