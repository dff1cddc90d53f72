import { needsNumbers, type Names } from "../names.js";
import { text } from "./backend/code.js";
import { libraryMemberNames } from "./library/lookup.js";
import { isKnownPackage, packageNames } from "./library/packages.js";
import { promptScope } from "./prompt-scope.js";
import { findMember, memberNames } from "./typer/members.js";
import type { Term, Type } from "./typer/model.js";
import { attempt, type Scope } from "./typer/scope.js";
import { is } from "./typer/types.js";

/** The members that the typer has built in, and that no table lists. */
const BUILT_IN =
  "asInstanceOf isInstanceOf apply tupled curried toByte toShort toChar toInt toLong toFloat toDouble".split(" ");

function membersOfType(type: Type, scope: Scope): string[] {
  const positions = is(type, "Tuple") ? type.args.map((_, i) => `_${i + 1}`) : [];
  const candidates = [
    ...memberNames(type),
    ...libraryMemberNames("Any"),
    ...(type.fields ?? []),
    ...positions,
    ...BUILT_IN,
  ];
  // The typer has the last word, and refuses what is private or needs other elements.
  const exists = (name: string): boolean =>
    attempt(() => [findMember({ type, code: text("x") }, name, scope, 0)]).some(Boolean);
  return candidates.filter(
    (name) =>
      name !== "new" && !name.includes("$") && !(is(type, "RDD") && needsNumbers(name, type.args[0])) && exists(name),
  );
}

export const scalaNames: Names = {
  inScope: (bindings) => [...attempt(() => promptScope(bindings).names()), "spark", "math", "scala", "sys"],
  membersOf(type, path, bindings) {
    const scope = promptScope(bindings);
    if (type) return membersOfType(type as Type, scope);
    const [root] = attempt<Term | undefined>(() => [path && scope.term(path[0])]);
    const name = root?.kind === "package" ? [root.path, ...path!.slice(1)].join(".") : "";
    return isKnownPackage(name) ? packageNames(name) : [];
  },
};
