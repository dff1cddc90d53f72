import { bytesOf, scalaHash } from "./hash.js";
import { isPlainObject, type Fields } from "./protocols.js";

/** Whether two keys or records are equal by content. `NaN` equals itself, `-0` equals `0`, and `1n` equals `1`. */
export function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === "object") return typeof b === "object" && a !== null && b !== null && equalObjects(a, b);
  if (typeof a === "number") return typeof b === "bigint" ? equal(b, a) : Number.isNaN(a) && Number.isNaN(b);
  return typeof a === "bigint" && Number.isInteger(b) && a === BigInt(b as number);
}

function equalObjects(a: object, b: object): boolean {
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (!equal(a[i], b[i])) return false;
    return true;
  }
  if (ArrayBuffer.isView(a)) return a.constructor === b.constructor && bytesOf(a).equals(bytesOf(b as ArrayBufferView));
  const { equals } = a as Fields;
  if (typeof equals === "function") return Boolean(equals.call(a, b));
  if (a instanceof Map) return b instanceof Map && sameElements([...a], [...b]);
  if (a instanceof Set) return b instanceof Set && sameElements([...a], [...b]);
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) && !(isPlainObject(a) && isPlainObject(b))) return false;
  if (a instanceof Date) return equal(a.getTime(), (b as Date).getTime());
  if (a instanceof RegExp || a instanceof Error) return String(a) === String(b);
  if (a instanceof ArrayBuffer) return Buffer.from(a).equals(Buffer.from(b as ArrayBuffer));
  const keys = Object.keys(a);
  if (keys.length !== Object.keys(b).length) return false;
  return keys.every((key) => Object.hasOwn(b, key) && equal((a as Fields)[key], (b as Fields)[key]));
}

function sameElements(ours: unknown[], theirs: unknown[]): boolean {
  if (ours.length !== theirs.length) return false;
  const unmatched = new Map<number, unknown[]>();
  for (const element of theirs) {
    const hash = scalaHash(element);
    unmatched.set(hash, [...(unmatched.get(hash) ?? []), element]);
  }
  return ours.every((element) => {
    const candidates = unmatched.get(scalaHash(element)) ?? [];
    const match = candidates.findIndex((candidate) => equal(element, candidate));
    return match >= 0 && candidates.splice(match, 1);
  });
}
