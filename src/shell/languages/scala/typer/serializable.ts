// Spark's "Task not serializable": a function for a task may not use an instance of a class that is not Serializable.
// Our engine could ship one, but code that runs here should run on Spark.
import { block, js, refer, type Code, type Reference } from "../backend/code.js";
import { freeReferences } from "../backend/free-references.js";
import type { Type } from "./model.js";
import { ancestryOf, is } from "./types.js";

/** The references that hold an instance of one of the user's classes or traits. */
const instances = new WeakSet<Reference>();

export function noteReference(type: Type, code: Code): void {
  if (code.kind === "reference" && type.symbol && !type.symbol.instance) instances.add(code.reference);
}

/** The library's classes that one may extend are all Serializable. A generic class is let off: its tags need `this`. */
export const isSerializable = (type: Type): boolean =>
  ancestryOf(type).some((ancestor) =>
    ancestor.symbol ? ancestor.args.length > 0 : !is(ancestor, "Object", "Any", "App", "Ordered", "Comparable"),
  );

/** An RDD operation, after a check of what its functions use. The check waits for the values, which may be of subclasses. */
export function checkingCaptures(operation: Code, args: readonly Code[]): Code {
  const captured = args.flatMap((arg) => (arg.kind === "function" ? freeReferences(arg) : []));
  const checks = captured
    .filter((reference) => instances.has(reference))
    .map((reference) => js("@objects.requireSerializable(%0)", refer(reference)));
  return checks.length > 0 ? block(...checks, operation) : operation;
}
