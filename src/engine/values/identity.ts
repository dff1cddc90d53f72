import { finalize } from "./murmur.js";
import { classNameOf } from "./protocols.js";

const identities = new WeakMap<object, number>();
let count = 0;

/** A stand-in for the JVM's identity hash. It is the same in every run, so transcripts can hold it. */
export function identityHash(object: object): number {
  if (!identities.has(object)) identities.set(object, (finalize(++count, 0) >>> 1) | 0x10000000);
  return identities.get(object)!;
}

/** The JVM's default `toString`, such as `HashPartitioner@3`. */
export function identityOf(object: object, hash: number = identityHash(object)): string {
  return `${classNameOf(object)}@${(hash >>> 0).toString(16)}`;
}
