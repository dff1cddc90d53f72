// The type of a table's records is in its file. Where the path and the options are constants, inference looks there.
import type * as ast from "@babel/types";
import { SparkContext } from "../../../engine/index.js";
import { keyName } from "./annotations.js";
import { findings, type Findings, type Scope } from "./scope.js";
import type { Type } from "./types.js";

export const TABLE_READERS = ["csvFile", "jsonFile", "parquetFile"];

const NOT_CONSTANT = Symbol("not constant");

function constantOf(node: ast.Node | null, scope: Scope): unknown {
  const all = (parts: unknown[], whole: unknown): unknown => (parts.includes(NOT_CONSTANT) ? NOT_CONSTANT : whole);
  switch (node?.type) {
    case "StringLiteral":
    case "NumericLiteral":
    case "BooleanLiteral":
      return node.value;
    case "TemplateLiteral":
      return node.expressions.length === 0 ? node.quasis[0].value.cooked : NOT_CONSTANT;
    case "Identifier": {
      const { outer, bindings } = findings();
      const variable = scope.lookUp(node.name);
      const isEarlier = variable?.isStable && variable === outer.get(node.name) && variable.type.name === "String";
      return isEarlier ? bindings.get(node.name)!.cell.value : NOT_CONSTANT;
    }
    case "ArrayExpression": {
      const elements = node.elements.map((element) => constantOf(element, scope));
      return all(elements, elements);
    }
    case "ObjectExpression": {
      const entries = node.properties.map((property) =>
        property.type === "ObjectProperty"
          ? [keyName(property) ?? NOT_CONSTANT, constantOf(property.value, scope)]
          : [NOT_CONSTANT],
      );
      return all(entries.flat(), Object.fromEntries(entries));
    }
    default:
      return NOT_CONSTANT;
  }
}

/** A function's body is looked at for each call, but its files only once for each input. */
const peeked = new WeakMap<ast.Node, [Findings, Type | undefined]>();

export function recordsInFile(call: ast.CallExpression, method: string, scope: Scope): Type | undefined {
  if (peeked.get(call)?.[0] !== findings()) {
    const args = call.arguments.map((arg) => constantOf(arg, scope));
    peeked.set(call, [
      findings(),
      args.includes(NOT_CONSTANT) ? undefined : SparkContext.recordTypeOf(method, args[0], args[1]),
    ]);
  }
  return peeked.get(call)![1];
}
