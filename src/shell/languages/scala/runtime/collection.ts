// Scala's collections are these classes, and also JavaScript's arrays, strings, maps and sets, and the engine's
// ranges, options and iterators. The functions here read and rebuild them all.
import { Range } from "../../../../engine/index.js";
import { Collection } from "./base.js";
import { immutableMap } from "./maps.js";
import { List, Sequence } from "./sequences.js";
import { immutableSet } from "./sets.js";

export type Source<T = unknown> = Iterable<T>;

/** The elements, perhaps in the collection's own array: not to be changed. */
export function elementsOf<T = unknown>(source: Source<T>): T[] {
  if (Array.isArray(source)) return source;
  if (typeof source === "string") return (source as string).split("") as T[];
  return source instanceof Collection || source instanceof Range ? (source.toArray() as T[]) : [...source];
}

/** A collection of the same kind as `source`, which takes `elements` over. `isMapped` says that they are new ones. */
export function like(source: Source, elements: unknown[], isMapped: boolean = false): Source {
  if (Array.isArray(source)) return elements;
  if (typeof source === "string") return elements.join("");
  if (source instanceof Collection) return source.rebuild(elements, isMapped);
  if (source instanceof Map) return immutableMap(elements as [unknown, unknown][]);
  return source instanceof Set
    ? immutableSet(elements)
    : source instanceof Range
      ? new Sequence("Vector", elements)
      : List.of(elements);
}
