// An object file names its records' classes. One that is inside an object or a program is in no binding, so the
// reader has to be handed it.
import { arrayOfCode, refer, type Code } from "../backend/code.js";
import type { ClassSymbol, Type } from "../typer/model.js";
import { attempt, type Scope } from "../typer/scope.js";
import { baseType, ownTypeOf } from "../typer/types.js";

/** The classes that stand beside this one, in its companion, or in sight. */
function neighboursOf(symbol: ClassSymbol, scope: Scope): Type[] {
  const inner = [symbol.owner, symbol.companion].flatMap((holder) => [...(holder?.types.values() ?? [])]);
  const inSight = scope.names().flatMap((name) => attempt(() => [scope.type(name) ?? []].flat()));
  return [...inner, ...inSight].flatMap((entry) => attempt(() => [entry.apply([])])).filter((type) => type.symbol);
}

/** The user's classes that a record of this type may hold. */
export function storedClasses(record: Type, scope: Scope): Code {
  const found = new Set<ClassSymbol>();
  function visit({ symbol, args }: Type): void {
    args.forEach(visit);
    if (!symbol || found.has(symbol)) return;
    found.add(symbol);
    for (const { parameters } of symbol.constructors()[0].lists) parameters.forEach(({ type }) => visit(type));
    if (!symbol.tree.modifiers.has("case"))
      neighboursOf(symbol, scope)
        .filter((other) => baseType(other, ownTypeOf(symbol)))
        .forEach(visit);
  }
  visit(record);
  return arrayOfCode([...found].filter(({ tree }) => tree.kind !== "trait").map(({ reference }) => refer(reference)));
}
