// Makes a value of one type into a value of another. Values are plain JavaScript, so where a type is about to be lost
// (a Double that becomes an Any), the value is boxed with its tag.
import { block, js, placeholders, quoted, text, UNDEFINED, type Code } from "../backend/code.js";
import { isTop, needsBox } from "../runtime/index.js";
import { convertImplicitly } from "./implicits.js";
import { mismatch } from "./messages.js";
import type { Type, Typed } from "./model.js";
import type { Scope } from "./scope.js";
import { ANY, baseType, conforms, is, isKnown, isNumber, UNIT, widens } from "./types.js";

const hasVariables = (type: Type): boolean => Boolean(type.parameter?.tag) || type.args.some(hasVariables);

/** A type as data for the running program. The user's own classes print and compare themselves. */
function staticTag(type: Type): Type {
  if (type.parameter || type.name === "?") return ANY;
  return type.symbol ? { name: `user ${type.name}`, args: [] } : { name: type.name, args: type.args.map(staticTag) };
}

export function tagCode(type: Type): Code {
  if (!hasVariables(type) || type.symbol) return quoted(staticTag(type));
  return (
    type.parameter?.tag ??
    js(`{ name: %0, args: [${placeholders(type.args.length, 1)}] }`, quoted(type.name), ...type.args.map(tagCode))
  );
}

/** `value.toInt` and its kin. */
export function convertNumber(code: Code, from: string, to: string): Code {
  if (from === to) return code;
  if (from === "Char") return convertNumber(js("%0.charCodeAt(0)", code), "Int", to);
  if (to === "Double" || to === "Float") {
    const double = from === "Long" ? js("Number(%0)", code) : code;
    return to === "Float" ? js("Math.fround(%0)", double) : double;
  }
  const isFractional = from === "Double" || from === "Float";
  if (to === "Long") return isFractional ? js("@numbers.doubleToLong(%0)", code) : code;
  const int = isFractional
    ? js("@numbers.doubleToInt(%0)", code)
    : from === "Long"
      ? js("@numbers.longToInt(%0)", code)
      : code;
  return js({ Char: "String.fromCharCode(%0)", Byte: "%0 << 24 >> 24", Short: "%0 << 16 >> 16" }[to] ?? "%0", int);
}

/** Whether a value that conforms must still be rebuilt, because it, or something in it, changes its form. */
function changesForm(from: Type, to: Type): boolean {
  if (is(from, "Nothing", "Null") || to.name === "?") return false;
  if (isTop(staticTag(to)) && !to.parameter) return hasVariables(from) ? !from.symbol : needsBox(staticTag(from));
  if (to.symbol || to.parameter || from.symbol) return false;
  if (is(from, "Array", "String") && !is(to, from.name, "TraversableOnce", "Comparable")) return true;
  const base = baseType(from, to);
  const isParameter = (index: number): boolean => is(to, "Function") && index < to.args.length - 1;
  return (
    Boolean(base) &&
    to.args.some((arg, i) =>
      isParameter(i) ? changesForm(arg, base!.args[i]) : changesForm(base!.args[i] ?? ANY, arg),
    )
  );
}

export function recast(code: Code, from: Type, to: Type): Code {
  // A Map or a String is converted as the collection that it is taken for.
  const source = is(from, "Array", "String") ? from : (baseType(from, to) ?? from);
  return js("@convert.convert(%0, %1, %2)", code, tagCode(isTop(to) ? from : source), tagCode(to));
}

const LITERAL_RANGES: Record<string, [number, number]> = {
  Byte: [-128, 127],
  Short: [-32768, 32767],
  Char: [0, 65535],
};

export function tryCoerce(value: Typed, to: Type, scope: Scope, at: number): Typed | undefined {
  const { type: from, code, constant } = value;
  const result = (converted: Code): Typed => ({ type: isKnown(to) ? to : from, code: converted });
  if (is(to, "Unit")) return is(from, "Unit", "Nothing") ? result(code) : { type: UNIT, code: block(code, UNDEFINED) };
  if (is(to, "Placing")) return is(from, "Int") || baseType(from, "Partitioner") ? value : undefined;
  if (conforms(from, to)) return result(changesForm(from, to) ? recast(code, from, to) : code);
  const [least, most] = LITERAL_RANGES[to.name] ?? [];
  if (widens(from, to) || (constant !== undefined && constant >= least && constant <= most))
    return result(convertNumber(code, from.name, to.name));
  if (is(to, "BigInt") && is(from, "Int", "Long")) return result(js("BigInt(%0)", code));
  if (is(to, "BigDecimal") && (isNumber(from) || is(from, "BigInt")))
    return result(js("@decimal.of(%0, %1)", code, text(String(is(from, "Double")))));
  return convertImplicitly(value, (converted) => conforms(converted, to), scope, at);
}

export function coerce(value: Typed, to: Type, scope: Scope, at: number): Typed {
  return tryCoerce(value, to, scope, at) ?? mismatch(value.type, to, at);
}

/** A value's `toString`. */
export function stringCode({ type, code }: Typed): Code {
  if (is(type, "String", "Char", "Int", "Long", "Boolean")) return js('"" + %0', code);
  return js("@boxing.show(%0, %1)", code, tagCode(type));
}

/** What a `var` or an array holds before anything is put in it. */
export function defaultValue(type: Type): Code {
  return is(type, "Char") ? quoted("\0") : text(isNumber(type) ? "0" : is(type, "Boolean") ? "false" : "null");
}
