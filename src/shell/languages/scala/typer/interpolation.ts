// `f"…"` is checked when it is compiled, unlike `format`.
import { arrayOfCode, js, quoted } from "../backend/code.js";
import type { Expression } from "../syntax/tree.js";
import { coerce } from "./coerce.js";
import { typeExpression } from "./expressions.js";
import { mismatch } from "./messages.js";
import type { Type, Typed } from "./model.js";
import type { Scope } from "./scope.js";
import { ANY, DOUBLE, INT, is, isNumber, STRING, UNKNOWN } from "./types.js";

function requireFit(type: Type, conversion: string, at: number): void {
  const isWhole = is(type, "Int", "Long", "Short", "Byte", "Char", "BigInt", "Nothing");
  if ("dxo".includes(conversion) && !isWhole) mismatch(type, INT, at);
  if ("feg".includes(conversion) && !isWhole && !isNumber(type) && !is(type, "BigDecimal")) mismatch(type, DOUBLE, at);
}

export function typeFormatted({ format, values }: Expression & { kind: "formatted" }, scope: Scope): Typed {
  const conversions = [...format.matchAll(/%[^a-z%]*([a-z%])/gi)]
    .map(([, letter]) => letter.toLowerCase())
    .filter((letter) => !"%n".includes(letter));
  const args = values.map((value, i) => {
    const typed = typeExpression(value, UNKNOWN, scope);
    const conversion = conversions[i] ?? "s";
    requireFit(typed.type, conversion, value.at);
    const widened =
      is(typed.type, "Char") && "dxofeg".includes(conversion) ? coerce(typed, INT, scope, value.at) : typed;
    return coerce(widened, ANY, scope, value.at).code;
  });
  return { type: STRING, code: js("@formatting.format(%0, %1, true)", quoted(format), arrayOfCode(args)) };
}
