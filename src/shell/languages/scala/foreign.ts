// TypeScript's values, as Scala sees them.
import { tags, type Tag } from "../../../engine/index.js";
import { isOptionalParameter, resultOfCall } from "../typescript/index.js";
import { callOf, UNDEFINED, type Code } from "./backend/code.js";
import type { Method, Term, Type, TypeParameter } from "./typer/model.js";
import { ANY, DOUBLE, variableFor } from "./typer/types.js";

/** The annotation `number` says no more than that it is a double. A class instance is read by its fields. */
export function foreignType(type: Type): Type {
  if (type.name === "Number") return DOUBLE;
  const name = type.name === "Object" && type.fields ? tags.STRUCT : type.name;
  return type.symbol || type.args.length === 0 ? type : { ...type, name, args: type.args.map(foreignType) };
}

/** A TypeScript function takes its arguments as they are, and TypeScript's inference says what it gives for them. */
export function foreignFunction(name: string, type: Tag, code: Code): Term {
  const typeParameters = type.args.slice(0, -1).map((_, i): TypeParameter => ({ name: `T${i + 1}` }));
  const parameters = typeParameters.map((parameter, i) => ({
    name: `x${i + 1}`,
    type: variableFor(parameter),
    hasDefault: isOptionalParameter(type, i),
  }));
  const method: Method = {
    ...{ name, typeParameters, lists: [{ parameters, isImplicit: false }], result: () => ANY },
    invoke: ({ args, solution }) => ({
      type: foreignType(
        resultOfCall(type, [...solution.values()].slice(0, args.findLastIndex((arg) => arg !== UNDEFINED) + 1)),
      ),
      code: callOf(code, args),
    }),
  };
  return { kind: "methods", overloads: [method] };
}
