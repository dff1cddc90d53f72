// `for` is sugar for foreach, map, flatMap and withFilter, which is why it works on an RDD as it does on a List.
import { boundNames, desugarBinding } from "./definitions.js";
import type { Desugarer } from "./desugar.js";
import type { Node } from "./parse.js";
import { call, nameAt, unitAt, type Expression, type Pattern, type Statement } from "./tree.js";

function cannotFail(pattern: Pattern): boolean {
  if (pattern.kind === "tuple") return pattern.parts.every(cannotFail);
  return pattern.kind === "bind" ? cannotFail(pattern.pattern) : pattern.kind === "wildcard";
}

function functionOf(pattern: Pattern, body: Expression): Expression {
  const { at } = pattern;
  if (pattern.kind === "bind" && pattern.pattern.kind === "wildcard")
    return { at, kind: "lambda", parameters: [{ at, name: pattern.name }], body };
  return { at, kind: "cases", cases: [{ pattern, body }] };
}

function onlyMatching(source: Expression, pattern: Pattern): Expression {
  const { at } = pattern;
  const verdict = (value: boolean): Expression => ({ at, kind: "literal", type: "Boolean", value });
  const cases = [
    { pattern, body: verdict(true) },
    { pattern: { at, kind: "wildcard" } as const, body: verdict(false) },
  ];
  return cannotFail(pattern) ? source : call(at, source, "filter", { at, kind: "cases", cases });
}

/** Scala filters by any pattern or guard. Where that would keep everything, the source must still be able to. */
function requireFilterable(source: Expression, desugarer: Desugarer): Expression {
  const { at } = source;
  const name = desugarer.freshName();
  const never: Expression = { at, kind: "literal", type: "Boolean", value: false };
  const filtered = call(at, nameAt(at, name), "withFilter", functionOf({ at, kind: "wildcard" }, never));
  const probe: Expression = { at, kind: "if", test: never, yes: filtered, no: unitAt(at) };
  const held: Statement = { at, kind: "val", name, modifiers: new Set(), value: source };
  return { at, kind: "block", statements: [held, probe, nameAt(at, name)] };
}

export function desugarFor(enumerators: Node[], body: Expression, yields: boolean, desugarer: Desugarer): Expression {
  const [generator, ...others] = enumerators;
  const at = desugarer.at(generator);
  let pattern = desugarer.pattern(generator.pat);
  const written = desugarer.expression(generator.rhs);
  const isFiltered = !["Pat.Var", "Pat.Wildcard", "Pat.Typed"].includes(generator.pat.type) || others[0]?.cond;
  let source = onlyMatching(isFiltered ? requireFilterable(written, desugarer) : written, pattern);
  const next = others.findIndex(({ type }) => type.endsWith("Generator"));
  const clauses = next < 0 ? others : others.slice(0, next);
  const inner = next < 0 ? body : desugarFor(others.slice(next), body, yields, desugarer);
  const define = ({ pat, rhs }: Node): Statement[] =>
    desugarBinding("val", pat, desugarer.expression(rhs), undefined, new Set(), desugarer);

  if (!yields) {
    // A loop's guard must see what the body has just done, so it goes inside.
    const guarded = clauses.reduceRight<Expression>(
      (rest, clause) =>
        clause.cond
          ? { at, kind: "if", test: desugarer.expression(clause.cond), yes: rest, no: unitAt(at) }
          : { at, kind: "block", statements: [...define(clause), rest] },
      inner,
    );
    return call(at, source, "foreach", functionOf(pattern, guarded));
  }
  for (const clause of clauses) {
    if (clause.cond) {
      source = call(at, source, "withFilter", functionOf(pattern, desugarer.expression(clause.cond)));
      continue;
    }
    // Each element is paired with the new values, which later clauses then match as well.
    const whole = desugarer.freshName();
    const names = boundNames(desugarer.pattern(clause.pat));
    const extended: Expression = { at, kind: "tuple", parts: [whole, ...names].map((name) => nameAt(at, name)) };
    source = call(
      at,
      source,
      "map",
      functionOf(
        { at, kind: "bind", name: whole, pattern },
        { at, kind: "block", statements: [...define(clause), extended] },
      ),
    );
    pattern = {
      at,
      kind: "tuple",
      parts: [
        pattern,
        ...names.map((name): Pattern => ({ at, kind: "bind", name, pattern: { at, kind: "wildcard" } })),
      ],
    };
  }
  return call(at, source, next < 0 ? "map" : "flatMap", functionOf(pattern, inner));
}
