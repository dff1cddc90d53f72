import { arrayOfCode, block, define, js, lambda, refer, text, type Code } from "../backend/code.js";
import { ScalaError, type Expression } from "../syntax/tree.js";
import { coerce } from "./coerce.js";
import { typeExpression } from "./expressions.js";
import { valueTerm, type Type, type Typed } from "./model.js";
import { resolveType } from "./names.js";
import { typeCases, typeMatch } from "./patterns.js";
import type { Scope } from "./scope.js";
import { singleMethodOf, typeAsSingleMethod } from "./single-method.js";
import { BOOLEAN, functionOf, is, isFunction, isKnown, plain, typeNamed, UNKNOWN } from "./types.js";

function typeLambda({ parameters, body, at }: Expression & { kind: "lambda" }, expected: Type, outer: Scope): Typed {
  const isExpected = isFunction(expected) && expected.args.length === parameters.length + 1;
  if (isFunction(expected) && !isExpected && parameters.some(({ type }) => !type)) {
    const hint = is(expected.args[0], "Tuple")
      ? "\nNote: The expected type requires a one-argument function accepting a tuple: write { case (a, b) => … }"
      : "";
    throw new ScalaError(
      `${hint ? "missing parameter type" : `wrong number of parameters; expected = ${expected.args.length - 1}`}${hint}`,
      at,
    );
  }
  const scope = outer.inner();
  const inputs = parameters.map(({ name, type: declared, at: position }, i) => {
    const type = declared ? resolveType(declared, scope) : isExpected ? plain(expected.args[i]) : UNKNOWN;
    if (!isKnown(type))
      throw new ScalaError(`missing parameter type${name.includes("$") ? " for expanded function" : ""}`, position);
    const reference = { name: name.includes("$") ? "x" : name };
    scope.declare(name, { term: () => valueTerm({ type, code: refer(reference) }) }, position);
    return { type, reference };
  });
  const wanted = isExpected ? expected.args.at(-1)! : UNKNOWN;
  const typed = typeExpression(body, wanted, scope);
  const result = isKnown(wanted) ? coerce(typed, wanted, scope, body.at) : typed;
  return {
    type: functionOf(
      inputs.map(({ type }) => type),
      plain(result.type),
    ),
    code: lambda(
      inputs.map(({ reference }) => reference),
      result.code,
    ),
  };
}

/** `{ case … }`. As a partial function, it also answers whether it is defined, when its second argument asks. */
function typeCaseFunction({ cases, at }: Expression & { kind: "cases" }, expected: Type, scope: Scope): Typed {
  const inputs = expected.args.slice(0, -1).map(plain);
  if (!isFunction(expected) || !inputs.every(isKnown)) {
    throw new ScalaError(
      "missing parameter type for expanded function\nThe argument types of an anonymous function must be fully known. (SLS 8.5)",
      at,
    );
  }
  const references = inputs.map(() => ({ name: "x" }));
  const whole = inputs.length === 1 ? references[0] : { name: "all" };
  const subject = { type: inputs.length === 1 ? inputs[0] : typeNamed("Tuple", ...inputs), code: refer(whole) };
  const { type, code } = typeMatch(cases, subject, expected.args.at(-1)!, scope, at);
  if (inputs.length > 1)
    return {
      type: functionOf(inputs, type),
      code: lambda(references, block(define(whole, arrayOfCode(references.map(refer))), code)),
    };
  if (!is(expected, "PartialFunction")) return { type: functionOf(inputs, type), code: lambda(references, code) };

  const question = { name: "question" };
  const tests = typeCases(
    cases.map((one) => ({ ...one, body: { at, kind: "literal", type: "Boolean", value: true } })),
    subject,
    BOOLEAN,
    scope,
  );
  const isDefined: Code = {
    kind: "match",
    cases: tests.map(({ steps, body }) => ({ steps, body: body.code })),
    otherwise: text("false"),
  };
  const body: Code = {
    kind: "if",
    test: js("%0 === @functions.isDefinedAt", refer(question)),
    yes: isDefined,
    no: code,
  };
  return { type: typeNamed("PartialFunction", inputs[0], type), code: lambda([whole, question], body) };
}

export function typeFunction(tree: Expression & { kind: "lambda" | "cases" }, expected: Type, scope: Scope): Typed {
  const method = singleMethodOf(expected, scope, tree.at);
  if (method) return typeAsSingleMethod(tree, method, expected, scope);
  return tree.kind === "lambda" ? typeLambda(tree, expected, scope) : typeCaseFunction(tree, expected, scope);
}
