import type { NumericLiteral } from "@babel/types";
import { tags } from "../../../engine/index.js";
import {
  ANY,
  BIGINT,
  BOOLEAN,
  DOUBLE,
  INT,
  LONG,
  NULL,
  NUMBER,
  STRING,
  UNIT,
  isUnknown,
  join,
  type Type,
} from "./types.js";

const COMPARISONS = ["==", "!=", "===", "!==", "<", "<=", ">", ">=", "in", "instanceof"];
const BITWISE = ["&", "|", "^", "<<", ">>", ">>>"];

/** `1.0` and `1e3` are doubles, as they are in Scala. */
export function numberLiteralType({ value, extra }: NumericLiteral): Type {
  const text = String(extra?.raw);
  if ((/[.e]/i.test(text) && !/^0x/i.test(text)) || !Number.isSafeInteger(value)) return DOUBLE;
  return value < 2 ** 31 ? INT : LONG;
}

function arithmetic(left: Type, right: Type): Type {
  if (left.name === "Double" || right.name === "Double") return DOUBLE;
  const known = [left, right]
    .filter(({ name }) => name !== "Nothing" && name !== "Null")
    .map((type) => (type.name === "Boolean" ? INT : type));
  if (known.every(tags.isNumeric)) return tags.tagNamed(tags.widenAll(known).name);
  return known.every((type) => tags.isNumeric(type) || type.name === "Number") ? NUMBER : ANY;
}

export function binaryType(operator: string, left: Type, right: Type): Type {
  if (COMPARISONS.includes(operator)) return BOOLEAN;
  if (BITWISE.includes(operator)) return left.name === "Long" && right.name === "Long" ? LONG : INT;
  if (operator === "&&") return right;
  if (operator === "||" || operator === "??") {
    // A default says what the value is otherwise.
    return isUnknown(left) && (tags.isNumeric(right) || right.name === "String") ? right : join(left, right);
  }
  if ((left.isBigInt || right.isBigInt) && left.name !== "String" && right.name !== "String") return BIGINT;
  if (operator === "/") return { ...DOUBLE, whole: left.name === "Long" || right.name === "Long" ? LONG : INT };
  return operator === "+" && (left.name === "String" || right.name === "String") ? STRING : arithmetic(left, right);
}

export function unaryType(operator: string, operand: Type): Type {
  if (operator === "-" || operator === "+") return operand.name === "String" ? DOUBLE : arithmetic(operand, NULL);
  return operator === "~" ? INT : operator === "typeof" ? STRING : operator === "void" ? UNIT : BOOLEAN;
}
