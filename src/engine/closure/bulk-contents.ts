import { engineNameOf, SHIPPED_FIELDS } from "./registry.js";

/** Past this many objects, looking for shared ones would cost more than shipping them. */
const MAX_WATCHED = 100_000;

/**
 * Decides which long collections may be encoded as records are. That encoding copies an object each time that it is
 * reached, so it must not be used where an object is reached twice, or is an accumulator.
 */
export class BulkContents {
  private readonly owners = new Map<unknown, object>();
  private readonly refused = new Set<object>();
  private isSpoiled = false;

  claim(collection: object): boolean {
    const met = new Set([collection]);
    for (const object of met) {
      if (this.refused.has(collection) || met.size > MAX_WATCHED) break;
      for (const part of partsOf(object)) {
        if (typeof part !== "object" || part === null || engineNameOf(part)) continue;
        if (met.has(part) || SHIPPED_FIELDS in part || this.revokeOwnerOf(part)) this.refuse(collection);
        if (met.add(part).size > MAX_WATCHED) break;
      }
    }
    if (this.refused.has(collection)) return false;
    met.delete(collection);
    for (const object of met) this.owners.set(object, collection);
    return true;
  }

  refuse(collection: object): void {
    this.refused.add(collection);
  }

  /** Given what was packed one by one, says whether every claim has held. If not, the packing must be done again. */
  settle(packed: Iterable<unknown>): boolean {
    if (this.owners.size > 0) for (const value of packed) this.revokeOwnerOf(value);
    const holds = !this.isSpoiled;
    this.owners.clear();
    this.isSpoiled = false;
    return holds;
  }

  private revokeOwnerOf(value: unknown): boolean {
    const owner = this.owners.get(value);
    if (!owner) return false;
    this.isSpoiled ||= !this.refused.has(owner);
    this.refuse(owner);
    return true;
  }
}

function partsOf(object: object): Iterable<unknown> {
  if (object instanceof Map) return [...object.keys(), ...object.values()];
  if (Array.isArray(object) || object instanceof Set) return object;
  return ArrayBuffer.isView(object) ? [] : Object.values(object);
}
