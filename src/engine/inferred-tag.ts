// Scala passes a ClassTag as an implicit argument. The shell does the same without touching any signature: it
// compiles `rdd.map(f)` to `rdd.map(f, ...announceTag("map", tag))`, and `map` then picks the tag up.
import { ANY, type Tag } from "./values/tag.js";

let announced: { method: string; tag: Tag } | undefined;

/** Says what the records will be of the RDD that `method` is about to make. */
export function announceTag(method: string, tag: Tag): [] {
  announced = { method, tag };
  return [];
}

export function inferredTag(method: string): Tag {
  const tag = announced?.method === method ? announced.tag : ANY;
  announced = undefined;
  return tag;
}
