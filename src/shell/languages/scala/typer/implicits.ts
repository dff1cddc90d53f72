import { arrayOfCode, js, quoted, text, type Code } from "../backend/code.js";
import { ScalaError } from "../syntax/tree.js";
import { applyTerm } from "./apply.js";
import { implicitMembers } from "./members.js";
import type { Term, Type, Typed } from "./model.js";
import { attempt, type Scope } from "./scope.js";
import { baseType, conforms, formatType, is, isNumber, ownTypeOf, typeNamed } from "./types.js";

/** An implicit method may need implicits itself. A search deeper than this is going round in circles. */
const MAX_DEPTH = 4;
let depth = 0;

function deeper<T>(search: () => T | undefined): T | undefined {
  if (depth >= MAX_DEPTH) return undefined;
  depth++;
  try {
    return search();
  } finally {
    depth--;
  }
}

/** The implicits of the companions of a type and of its arguments. */
function companionImplicits(type: Type): Term[] {
  const { companion } = type.symbol ?? {};
  const own = companion?.instance
    ? attempt(() => implicitMembers({ type: ownTypeOf(companion), code: companion.instance! }))
    : [];
  return [...own, ...type.args.flatMap(companionImplicits)];
}

const takesArgument = (term: Term): boolean =>
  term.kind === "methods" && term.overloads[0].lists.some(({ isImplicit }) => !isImplicit);

const NATURAL = js("@ordering.NATURAL");

function orderingOf(element: Type, scope: Scope, at: number): Code | undefined {
  const isOrdered =
    isNumber(element) || is(element, "Boolean", "Unit", "Nothing", "BigInt") || baseType(element, "Comparable");
  if (isOrdered) return NATURAL;
  if (!is(element, "Tuple", "Option", "Iterable")) return undefined;
  const parts = element.args.map((part) => findImplicit(typeNamed("Ordering", part), scope, at));
  if (!parts.every((part) => part !== undefined)) return undefined;
  return parts.every((part) => part === NATURAL) && !is(element, "Iterable")
    ? NATURAL
    : js("new @ordering.Lexical(%0)", arrayOfCode(parts));
}

/** What Scala's library supplies by itself. */
function builtInImplicit(wanted: Type, scope: Scope, at: number): Code | undefined {
  const [argument] = wanted.args;
  if (is(wanted, "Ordering")) return orderingOf(argument, scope, at);
  const isNumeric = is(wanted, "Numeric") && (isNumber(argument) || is(argument, "BigInt", "BigDecimal", "Nothing"));
  if (isNumeric) return js("new @numeric.Numeric(%0)", quoted(argument.name));
  return is(wanted, "ClassTag", "Codec") ? text("null") : undefined;
}

export function findImplicit(wanted: Type, scope: Scope, at: number): Code | undefined {
  return deeper(() => {
    for (const term of [...scope.implicits(), ...companionImplicits(wanted)]) {
      if (term.kind === "package" || takesArgument(term)) continue;
      const [candidate] = attempt(() => [applyTerm(term, { at, types: [], lists: [] }, wanted, scope)]);
      if (candidate && conforms(candidate.type, wanted)) return candidate.code;
    }
    return builtInImplicit(wanted, scope, at);
  });
}

export function requireImplicit(name: string, wanted: Type, scope: Scope, at: number): Code {
  const found = findImplicit(wanted, scope, at);
  if (found) return found;
  if (is(wanted, "Ordering"))
    throw new ScalaError(`No implicit Ordering defined for ${formatType(wanted.args[0])}.`, at);
  throw new ScalaError(`could not find implicit value for parameter ${name}: ${formatType(wanted)}`, at);
}

let isConverting = false;

/** Applies the first implicit conversion, or implicit class, whose result will do. Conversions are never chained. */
export function convertImplicitly(
  value: Typed,
  willDo: (converted: Type) => boolean,
  scope: Scope,
  at: number,
): Typed | undefined {
  if (isConverting) return undefined;
  const conversions = [...scope.implicits(), ...companionImplicits(value.type)].filter(takesArgument);
  isConverting = true;
  try {
    const lists = [[{ value: { at, kind: "typed", typed: value } as const }]];
    return conversions
      .flatMap((term) => attempt(() => [applyTerm(term, { at, types: [], lists }, typeNamed("?"), scope)]))
      .find(({ type }) => willDo(type));
  } finally {
    isConverting = false;
  }
}
