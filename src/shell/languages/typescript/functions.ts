import type { Function as FunctionNode } from "@babel/types";
import { annotationOf, declareTypeParameters, typeFrom } from "./annotations.js";
import { infer } from "./expressions.js";
import { declarePattern } from "./patterns.js";
import { findings, type Frame, type Scope } from "./scope.js";
import { inferBlock } from "./statements.js";
import {
  ANY,
  arrayOf,
  asRecord,
  awaited,
  conform,
  joinAll,
  NOTHING,
  NULL,
  tagNamed,
  UNIT,
  type Type,
} from "./types.js";

const alwaysThrows = ({ body }: FunctionNode): boolean =>
  body.type === "BlockStatement" && body.body.at(-1)?.type === "ThrowStatement";

/** A `this` parameter is only an annotation, and takes no argument. */
export const parametersOf = ({ params }: FunctionNode): FunctionNode["params"] =>
  params.filter((param) => param.type !== "Identifier" || param.name !== "this");

/** Looks at a function's body with these argument types, and gives its result's. */
export function applyFunction(
  node: FunctionNode,
  home: Scope,
  args: readonly Type[],
  self: Pick<Frame, "receiver" | "fields">,
): Type {
  const found = findings();
  const inherited =
    node.type === "ArrowFunctionExpression" ? { receiver: home.frame?.receiver, fields: home.frame?.fields } : self;
  const frame: Frame = { returned: NOTHING, yielded: NOTHING, ...inherited };
  const scope = declareTypeParameters(node, home.inner(frame));
  const declared = node.returnType ? typeFrom(node.returnType, scope) : undefined;
  // A recursive call adds nothing to what the function's other branches return.
  if (found.running.has(node)) return declared ?? NOTHING;
  if (found.bodiesLeft-- <= 0) return declared ?? ANY;
  found.called.add(node);
  found.running.add(node);
  if (node.type === "FunctionExpression" && node.id)
    scope.variables.set(node.id.name, { type: functionType(node, home) });
  parametersOf(node).forEach((param, i) => {
    const absent = param.type === "AssignmentPattern" && args.length > 0 ? NULL : ANY;
    declarePattern(
      param,
      param.type === "RestElement"
        ? arrayOf(args.length > i ? joinAll(args.slice(i).map(asRecord)) : ANY)
        : (args[i] ?? absent),
      scope,
    );
    const property =
      param.type === "TSParameterProperty" &&
      (param.parameter.type === "Identifier" ? param.parameter : param.parameter.left);
    if (property && property.type === "Identifier") frame.fields?.set(property.name, scope.lookUp(property.name)!.type);
  });
  if (node.body.type === "BlockStatement") inferBlock(node.body.body, scope);
  else frame.returned = infer(node.body, scope);
  found.running.delete(node);

  const returned =
    frame.returned.name === "Nothing" && node.body.type === "BlockStatement" && !alwaysThrows(node)
      ? UNIT
      : frame.returned;
  const result = node.generator
    ? tagNamed("Iterator", frame.yielded)
    : node.async
      ? tagNamed("Promise", awaited(returned))
      : returned;
  return declared ? conform(declared, result) : result;
}

/** A function's type. Its `args` are only what is declared; `shownType` completes them. */
export function functionType(node: FunctionNode, scope: Scope, receiver?: Type): Type {
  const call = (args: readonly Type[], given?: Type): Type =>
    applyFunction(node, scope, args, { receiver: given ?? receiver });
  const own = declareTypeParameters(node, scope.inner());
  findings().uncalled.set(node, () => call([]));
  return {
    name: "Function",
    args: [...parametersOf(node).map((param) => annotationOf(param, own) ?? ANY), ANY],
    call,
    node,
  };
}

/** A function's type with its result, for printing. A function may return itself, so only so many `levels` are. */
export function shownType(type: Type, levels: number = 3): Type {
  if (type.name !== "Function" || !type.call || !type.node || levels === 0) return type;
  return { ...type, args: [...type.args.slice(0, -1), shownType(type.call([]), levels - 1)] };
}
