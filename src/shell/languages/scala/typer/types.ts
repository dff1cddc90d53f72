// Subtyping, least upper bounds, and how types are written.
import { tags } from "../../../../engine/index.js";
import { libraryParents, INVARIANT } from "../library/hierarchy.js";
import type { ClassSymbol, Substitution, Type, TypeParameter } from "./model.js";

export const { ANY, NOTHING, NULL, UNIT, BOOLEAN, INT, LONG, DOUBLE, STRING } = tags;
export const typeNamed = (name: string, ...args: Type[]): Type => ({ name, args });
export const CHAR = typeNamed("Char");
export const ANY_VAL = typeNamed("AnyVal");
export const ANY_REF = typeNamed("Object");
/** The part of an expected type that is not known yet. */
export const UNKNOWN = typeNamed("?");

export const functionOf = (parameters: readonly Type[], result: Type): Type =>
  typeNamed("Function", ...parameters, result);
export const variableFor = (parameter: TypeParameter): Type => ({ name: parameter.name, args: [], parameter });
export const ownTypeOf = (symbol: ClassSymbol): Type => ({
  name: symbol.instance ? `${symbol.name}.type` : symbol.name,
  args: symbol.typeParameters.map(variableFor),
  symbol,
});

const NUMBERS = ["Byte", "Short", "Char", "Int", "Long", "Float", "Double"];
const VALUES = [...NUMBERS, "Boolean", "Unit", "AnyVal"];

/** Whether it is the library's type of one of these names, and not the user's. */
export const is = (type: Type, ...names: string[]): boolean =>
  !type.symbol && !type.parameter && names.includes(type.name);
export const isNumber = (type: Type): boolean => is(type, ...NUMBERS);
export const isFunction = (type: Type): boolean => is(type, "Function", "PartialFunction");
export const isKnown = (type: Type): boolean => type.name !== "?" && type.args.every(isKnown);
export const widens = (from: Type, to: Type): boolean =>
  isNumber(from) &&
  isNumber(to) &&
  NUMBERS.indexOf(from.name) <= NUMBERS.indexOf(to.name) &&
  (to.name !== "Char" || from.name === "Char");
export const plain = (type: Type): Type =>
  type.singleton || type.isWildcard ? { ...type, singleton: undefined, isWildcard: undefined } : type;

export function substitute(type: Type, substitution: Substitution): Type {
  if (type.parameter) return substitution.get(type.parameter) ?? type;
  return type.args.length === 0 ? type : { ...type, args: type.args.map((arg) => substitute(arg, substitution)) };
}

export const bindParameters = (parameters: readonly TypeParameter[], types: readonly Type[]): Substitution =>
  new Map(parameters.map((parameter, i) => [parameter, types[i] ?? ANY]));

export const sameClass = (a: Type, b: Type): boolean =>
  a.name === b.name &&
  a.symbol === b.symbol &&
  a.parameter === b.parameter &&
  (!is(a, "Tuple", "Function") || a.args.length === b.args.length);

export function sameType(a: Type, b: Type): boolean {
  return (
    a.name === "?" ||
    b.name === "?" ||
    (sameClass(a, b) && a.args.every((arg, i) => sameType(arg, b.args[i] ?? UNKNOWN)))
  );
}

export function parentsOf(type: Type): readonly Type[] {
  if (type.parameter) return type.parameter.upper ? [type.parameter.upper] : [];
  if (!type.symbol) return libraryParents(type);
  const substitution = bindParameters(type.symbol.typeParameters, type.args);
  return type.symbol.parents().map((parent) => substitute(parent, substitution));
}

/** The type and all that it extends, nearest first, in Scala's linearization. */
export function ancestryOf(type: Type): Type[] {
  const inherited = (type.symbol ? parentsOf(type).toReversed() : parentsOf(type)).flatMap(ancestryOf);
  return [
    type,
    ...inherited.filter((ancestor, i) => inherited.findLastIndex((other) => sameClass(other, ancestor)) === i),
  ];
}

export function baseType(type: Type, of: Type | string): Type | undefined {
  return ancestryOf(type).find((ancestor) => (typeof of === "string" ? is(ancestor, of) : sameClass(ancestor, of)));
}

export const elementTypeOf = (type: Type): Type | undefined => baseType(type, "TraversableOnce")?.args[0];

function isInvariantAt(type: Type, index: number): boolean {
  return type.symbol ? Boolean(type.symbol.typeParameters[index]?.isInvariant) : INVARIANT.test(type.name);
}

const isParameterOf = (type: Type, index: number): boolean => isFunction(type) && index < type.args.length - 1;

export function conforms(type: Type, to: Type): boolean {
  if (to.name === "?" || type.name === "?" || is(to, "Any") || is(type, "Nothing")) return true;
  if (is(to, "AnyVal")) return is(type, ...VALUES);
  if (is(to, "Object", "Serializable")) return !is(type, "Any", ...VALUES);
  if (is(type, "Null")) return !is(to, "Nothing", ...VALUES);
  if (to.parameter?.lower && !sameClass(type, to) && conforms(type, to.parameter.lower)) return true;
  const base = baseType(type, to);
  return (
    Boolean(base) &&
    to.args.every((wanted, i) => {
      const arg = base!.args[i] ?? UNKNOWN;
      if (isParameterOf(to, i)) return conforms(wanted, arg);
      return isInvariantAt(to, i) && !wanted.isWildcard
        ? sameType(arg, wanted) || is(arg, "Nothing")
        : conforms(arg, wanted);
    })
  );
}

/** These conform to a collection only by conversion, which no common type can rely on. */
const isView = (type: Type): boolean => is(type, "String", "Array");
const isMarker = (type: Type): boolean => is(type, "Product", "Serializable", "Comparable");

/** The least type that both conform to. */
export function leastUpperBound(first: Type, second: Type): Type {
  const [a, b] = [plain(first), plain(second)];
  if (
    !(isView(a) || isView(b)) ||
    sameClass(a, b) ||
    is(a, "Null", "Nothing", "Any") ||
    is(b, "Null", "Nothing", "Any")
  ) {
    if (conforms(b, a) && !(is(a.args[0] ?? ANY, "Nothing") && conforms(a, b))) return a;
    if (conforms(a, b)) return b;
    for (const candidate of ancestryOf(a).filter((ancestor) => !isMarker(ancestor))) {
      const other = baseType(b, candidate);
      if (!other) continue;
      const args = candidate.args.map((arg, i) =>
        isParameterOf(candidate, i) ? arg : leastUpperBound(arg, other.args[i]),
      );
      const common = { ...candidate, args };
      if (!conforms(a, common) || !conforms(b, common)) continue;
      const isProduct = (type: Type): boolean => Boolean(baseType(type, "Product") || type.shownAs);
      return isProduct(a) && isProduct(b) && !baseType(common, "Product")
        ? { ...common, shownAs: "Product with Serializable with " }
        : common;
    }
  }
  if (is(a, ...VALUES) || is(b, ...VALUES)) return is(a, ...VALUES) && is(b, ...VALUES) ? ANY_VAL : ANY;
  return a.parameter || b.parameter ? ANY : ANY_REF;
}

/** As `leastUpperBound`, but numbers meet in the wider one. */
export function weakUpperBound(a: Type, b: Type): Type {
  if (!isNumber(a) || !isNumber(b)) return leastUpperBound(a, b);
  return widens(a, b) ? plain(b) : widens(b, a) ? plain(a) : INT;
}

const ownersOf = (symbol: ClassSymbol | undefined): string =>
  symbol?.owner ? `${ownersOf(symbol.owner)}${symbol.owner.name}.` : "";

/** A type as scalac writes it, less its package. */
export function formatType(type: Type, qualified: boolean = false): string {
  const shown = ({ name, args, fields, shownAs, symbol, alias, isWildcard }: Type): Type => {
    if (alias || isWildcard) return typeNamed(alias ?? "_");
    if (!symbol && name === "Dependency") return typeNamed("Dependency", typeNamed("_"));
    if (!symbol && name === "Subclass")
      return typeNamed("Class", typeNamed(`${is(args[0], ...VALUES) ? "" : "_ <: "}${formatType(args[0], qualified)}`));
    if (name.startsWith("Enumeration.")) return typeNamed(args[0].name.replace(/type$/, name.split(".")[1]));
    const parent = name === "$anon" ? symbol?.parents()[0] : undefined;
    return parent
      ? shown(parent)
      : {
          name: (shownAs ?? "") + ownersOf(symbol) + name.replace(/^(mutable|java)\./, ""),
          args: args.map(shown),
          fields,
        };
  };
  return type.singleton ? `${type.singleton}.type` : tags.formatTag(shown({ ...type, isWildcard: false }), qualified);
}
