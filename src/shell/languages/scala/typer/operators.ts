// The members that no table can list, because their code depends on the exact types: arithmetic, `==`, casts, and
// those of tuples and functions.
import { callOf, js, lambda, refer, type Code } from "../backend/code.js";
import { coerce, convertNumber, recast, stringCode, tagCode } from "./coerce.js";
import { valueTerm, type Call, type Method, type Term, type Type, type Typed, type TypeParameter } from "./model.js";
import { typeTest } from "./patterns.js";
import {
  ANY,
  baseType,
  BOOLEAN,
  conforms,
  INT,
  is,
  isFunction,
  isNumber,
  STRING,
  typeNamed,
  variableFor,
  weakUpperBound,
} from "./types.js";
import { ScalaError } from "../syntax/tree.js";

const COMPARISONS = ["<", "<=", ">", ">="];
const SHIFTS = ["<<", ">>", ">>>"];
const INT_OPERATORS: Record<string, string> = {
  ...{
    "+": "%0 + %1 | 0",
    "-": "%0 - %1 | 0",
    "*": "Math.imul(%0, %1)",
    "/": "@numbers.divideInts(%0, %1)",
    "%": "@numbers.remainderOfInts(%0, %1)",
  },
  ...{ "&": "%0 & %1", "|": "%0 | %1", "^": "%0 ^ %1", "<<": "%0 << %1", ">>": "%0 >> %1", ">>>": "%0 >>> %1 | 0" },
};
const LONG_FUNCTIONS: Record<string, string> = {
  ...{ "+": "addLongs", "-": "subtractLongs", "*": "multiplyLongs", "/": "divideLongs", "%": "remainderOfLongs" },
  ...{
    "&": "andLongs",
    "|": "orLongs",
    "^": "xorLongs",
    "<<": "shiftLeft",
    ">>": "shiftRight",
    ">>>": "shiftRightUnsigned",
  },
};

/** A method with one parameter of any type, whose code is made once that type is known. */
function binary(name: string, make: (right: Typed, call: Call) => Typed): Term {
  const parameter: TypeParameter = { name: "A" };
  const lists = [{ parameters: [{ name: "x", type: variableFor(parameter) }], isImplicit: false }];
  const invoke = (call: Call): Typed => make({ type: call.solution.get(parameter)!, code: call.args[0] }, call);
  return { kind: "methods", overloads: [{ name, typeParameters: [parameter], lists, result: () => ANY, invoke }] };
}

function withTypeArgument(name: string, make: (type: Type) => Typed): Term {
  const parameter: TypeParameter = { name: "T" };
  const method: Method = {
    name,
    typeParameters: [parameter],
    lists: [],
    result: () => variableFor(parameter),
    invoke: ({ solution }) => make(solution.get(parameter)!),
  };
  return { kind: "methods", overloads: [method] };
}

const concatenation = (left: Typed, right: Typed): Typed => ({
  type: STRING,
  code: js("%0 + %1", stringCode(left), is(right.type, "String") ? right.code : stringCode(right)),
});
const promoted = (type: Type): Type => weakUpperBound(type, INT);
const widened = ({ type, code }: Typed, to: Type): Code => convertNumber(code, type.name, to.name);

function arithmetic(left: Typed, operator: string, right: Typed, { scope, at }: Call): Typed {
  if (operator === "+" && is(right.type, "String")) return concatenation(left, right);
  if (is(right.type, "BigInt", "BigDecimal")) {
    const operands = [coerce(left, right.type, scope, at).code, right.code];
    if (COMPARISONS.includes(operator))
      return { type: BOOLEAN, code: js(`@ordering.NATURAL.compare(%0, %1) ${operator} 0`, ...operands) };
    return { type: right.type, code: js(`@numeric.calculate("${operator}", %0, %1)`, ...operands) };
  }
  const type = SHIFTS.includes(operator) ? promoted(left.type) : promoted(weakUpperBound(left.type, right.type));
  const isBitwise = !COMPARISONS.includes(operator) && !"+-*/%".includes(operator);
  if (!(isNumber(right.type) || is(right.type, "Nothing")) || (isBitwise && !is(type, "Int", "Long"))) {
    throw new ScalaError(
      `overloaded method value ${operator} with alternatives:\n  (x: ${left.type.name}) and other numbers\n cannot be applied to (${right.type.name})`,
      at,
    );
  }
  const operands = [widened(left, type), widened(right, SHIFTS.includes(operator) ? INT : type)];
  if (COMPARISONS.includes(operator)) return { type: BOOLEAN, code: js(`%0 ${operator} %1`, ...operands) };
  const fractional = is(type, "Float") ? `Math.fround(%0 ${operator} %1)` : `%0 ${operator} %1`;
  const template = is(type, "Int")
    ? INT_OPERATORS[operator]
    : is(type, "Long")
      ? `@numbers.${LONG_FUNCTIONS[operator]}(%0, %1)`
      : fractional;
  return { type, code: js(template, ...operands) };
}

export function equality(left: Typed, right: Typed): Code {
  if (isNumber(left.type) && isNumber(right.type)) {
    const type = weakUpperBound(left.type, right.type);
    return js("%0 === %1", widened(left, type), widened(right, type));
  }
  const isByIdentity =
    [left, right].every(({ type }) => is(type, "String") || is(type, "Boolean")) ||
    [left, right].some(({ type }) => is(type, "Null", "Array"));
  if (isByIdentity) return js("%0 === %1", left.code, right.code);
  // A Char is a string at run time, and must not equal one.
  const [a, b] = [left, right].map(({ type, code }) => (is(type, "Char") ? recast(code, type, ANY) : code));
  return js("@boxing.equals(%0, %1)", a, b);
}

function numberMember(receiver: Typed, name: string): Term | undefined {
  const { type, code } = receiver;
  if (Object.hasOwn(INT_OPERATORS, name) || COMPARISONS.includes(name))
    return binary(name, (right, call) => arithmetic(receiver, name, right, call));
  const target = /^to(Byte|Short|Char|Int|Long|Float|Double)$/.exec(name)?.[1];
  if (target) return valueTerm({ type: typeNamed(target), code: convertNumber(code, type.name, target) });
  if (!name.startsWith("unary_")) return undefined;
  const wide = promoted(type);
  const negation = is(wide, "Int") ? "-%0 | 0" : is(wide, "Long") ? "@numbers.subtractLongs(0, %0)" : "-%0";
  const unary = {
    "unary_+": "%0",
    "unary_-": negation,
    "unary_~": is(wide, "Long") ? "@numbers.xorLongs(%0, -1)" : "~%0",
  }[name];
  return unary ? valueTerm({ type: wide, code: js(unary, widened(receiver, wide)) }) : undefined;
}

export function cast({ type, code }: Typed, to: Type): Code {
  if (isNumber(type) && isNumber(to)) return convertNumber(code, type.name, to.name);
  if (conforms(type, to)) return recast(code, type, to);
  const held = { name: "value" };
  const checked: Code = {
    kind: "if",
    test: js("%0 === null || %1", refer(held), typeTest(refer(held), to)),
    yes: recast(refer(held), ANY, to),
    no: js("@errors.badCast(%0, %1)", refer(held), tagCode(to)),
  };
  return callOf(lambda([held], checked), [recast(code, type, ANY)]);
}

function functionMember({ type, code }: Typed, name: string): Term | undefined {
  const [inputs, result] = [type.args.slice(0, -1), type.args.at(-1)!];
  if (name === "tupled")
    return valueTerm({
      type: typeNamed("Function", typeNamed("Tuple", ...inputs), result),
      code: js("@functions.tupled(%0)", code),
    });
  if (name === "curried") {
    const curried = inputs.reduceRight((rest, input) => typeNamed("Function", input, rest), result);
    return valueTerm({ type: curried, code: js(`@functions.curried(%0, ${inputs.length}, [])`, code) });
  }
  if (name !== "apply") return undefined;
  const lists = [{ parameters: inputs.map((input, i) => ({ name: `v${i + 1}`, type: input })), isImplicit: false }];
  return {
    kind: "methods",
    overloads: [
      {
        name,
        typeParameters: [],
        lists,
        result: () => result,
        invoke: ({ args }) => ({ type: result, code: callOf(code, args) }),
      },
    ],
  };
}

export function builtInMember(receiver: Typed, name: string): Term | undefined {
  const { type, code } = receiver;
  if (name === "==" || name === "!=")
    return binary(name, (right) => ({
      type: BOOLEAN,
      code: js(name === "==" ? "%0" : "!%0", equality(receiver, right)),
    }));
  if (name === "asInstanceOf") return withTypeArgument(name, (to) => ({ type: to, code: cast(receiver, to) }));
  if (name === "isInstanceOf")
    return withTypeArgument(name, (to) => ({ type: BOOLEAN, code: typeTest(recast(code, type, ANY), to) }));
  if (name === "->" || name === "→")
    return binary(name, (right) => ({
      type: typeNamed("Tuple", { ...type, singleton: undefined }, right.type),
      code: js("[%0, %1]", code, right.code),
    }));
  if (isNumber(type)) return numberMember(receiver, name);
  if (name === "+" && is(type, "String")) return binary(name, (right) => concatenation(receiver, right));
  if (name === "+" && !baseType(type, "Set") && !baseType(type, "Map") && !is(type, "BigInt", "BigDecimal")) {
    return binary(name, (right, { scope, at }) => concatenation(receiver, coerce(right, STRING, scope, at)));
  }
  const position = is(type, "Tuple") && /^_\d+$/.test(name) ? Number(name.slice(1)) - 1 : -1;
  if (type.args[position]) return valueTerm({ type: type.args[position], code: js(`%0[${position}]`, code) });
  return isFunction(type) ? functionMember(receiver, name) : undefined;
}
