import type { Tag } from "../../engine/index.js";
import type { Bindings } from "../bindings.js";

/** The names that a language knows, for completion. */
export interface Names {
  /** What can start an expression. */
  inScope(bindings: Bindings): string[];
  /** What can follow a dot, given the type in front of it if that is known, and its names if it is only `a.b.c`. */
  membersOf(type: Tag | undefined, path: readonly string[] | undefined, bindings: Bindings): string[];
}

const OF_NUMBERS = /^(sum|mean|stats|histogram)(Approx)?$|ariance$|tdev$/;
const MAY_BE_NUMBERS = ["Int", "Long", "Double", "Float", "Short", "Byte", "Number", "Any", "Nothing"];

/** Whether an RDD's records rule out a method that the tables give to every RDD. */
export const needsNumbers = (name: string, records: Tag | undefined): boolean =>
  OF_NUMBERS.test(name) && records !== undefined && !MAY_BE_NUMBERS.includes(records.name);
