import { equal } from "./equality.js";
import { hashCode, type Hashing } from "./hash.js";

/** Below this length V8 copies a substring; from it on, the substring keeps its whole parent string alive. */
const MIN_SLICE_LENGTH = 13;
/** This many ASCII characters, and a bit that marks their start, fit in two 32-bit numbers. */
const MAX_PACKED_LENGTH = 9;

/** A table with open addressing. A slot starts with the key's hash and its number plus one, so a miss reads no key. */
class Slots {
  cells: Int32Array;
  private count = 0;
  private shift = 28;

  constructor(private readonly width: number) {
    this.cells = new Int32Array(width << (32 - this.shift));
  }

  firstFor(hash: number): number {
    return Math.imul(Math.imul(hash, 0x9e3779b1) >>> this.shift, this.width);
  }

  /** Takes a free slot. Its other cells must be set by now, since the table may grow. */
  take(slot: number, hash: number, number: number): void {
    this.cells[slot] = hash;
    this.cells[slot + 1] = number + 1;
    if (2 * ++this.count * this.width >= this.cells.length) this.grow();
  }

  /** Slots are in the order of their hashes' top bits, so this reads and writes memory in order. */
  private grow(): void {
    const { cells: old, width } = this;
    const cells = (this.cells = new Int32Array(2 * old.length));
    this.shift--;
    for (let from = 0; from < old.length; from += width) {
      if (old[from + 1] === 0) continue;
      let to = this.firstFor(old[from]);
      while (cells[to + 1] !== 0) to = (to + width) & (cells.length - 1);
      for (let i = 0; i < width; i++) cells[to + i] = old[from + i];
    }
  }
}

/** Numbers keys 0, 1, 2… in the order that they first appear, comparing them by content. */
export class KeyIndex<K> {
  readonly keys: K[] = [];
  /** The JVM's hash of each key. */
  hashes = new Int32Array(16);
  private readonly texts = new Slots(4);
  private readonly others = new Slots(2);
  /** While every key is its own hash, as an Int is, a matching hash spares a look at the key. */
  private keysAreHashes = true;

  constructor(private readonly hashing: Hashing = "byValue") {}

  /** The key's number. A new key gets the next one, which is `keys.length` before the call. */
  add(key: K): number {
    return typeof key === "string" ? this.lookUpText(key, true) : this.lookUp(key, true);
  }

  /** The key's number, or -1. */
  find(key: K): number {
    return typeof key === "string" ? this.lookUpText(key, false) : this.lookUp(key, false);
  }

  private lookUp(key: K, mayAdd: boolean): number {
    const hash = hashCode(key, this.hashing);
    const { cells } = this.others;
    let slot = this.others.firstFor(hash);
    for (let entry; (entry = cells[slot + 1]) !== 0; slot = (slot + 2) & (cells.length - 1)) {
      if (cells[slot] !== hash) continue;
      if ((this.keysAreHashes && key === hash) || equal(this.keys[entry - 1], key)) return entry - 1;
    }
    if (!mayAdd) return -1;
    this.keysAreHashes &&= key === hash;
    return this.append(key, hash, this.others, slot);
  }

  /** A short word lies whole in its slot, which spares two reads from memory that is rarely in the cache. */
  private lookUpText(text: string, mayAdd: boolean): number {
    const { length } = text;
    let hash = 0;
    let low = 1;
    let high = 0;
    let allBits = 0;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      hash = ((hash << 5) - hash + code) | 0;
      high = (high << 7) | (low >>> 25);
      low = (low << 7) | code;
      allBits |= code;
    }
    const isPacked = length <= MAX_PACKED_LENGTH && allBits < 128;
    if (!isPacked) low = high = 0;
    const { cells } = this.texts;
    let slot = this.texts.firstFor(hash);
    for (let entry; (entry = cells[slot + 1]) !== 0; slot = (slot + 4) & (cells.length - 1)) {
      const isAlike = cells[slot] === hash && cells[slot + 2] === low && cells[slot + 3] === high;
      if (isAlike && (isPacked || this.keys[entry - 1] === text)) return entry - 1;
    }
    if (!mayAdd) return -1;
    cells[slot + 2] = low;
    cells[slot + 3] = high;
    return this.append((length >= MIN_SLICE_LENGTH ? detach(text) : text) as K, hash, this.texts, slot);
  }

  private append(key: K, hash: number, slots: Slots, slot: number): number {
    const number = this.keys.push(key) - 1;
    const { hashes } = this;
    if (number === hashes.length) (this.hashes = new Int32Array(2 * number)).set(hashes);
    this.hashes[number] = hash;
    slots.take(slot, hash, number);
    return number;
  }
}

/** A copy of a string that no longer holds on to the block of the file that it was cut from. */
function detach(text: string): string {
  return [text.slice(0, 1), text.slice(1)].join("");
}
