import { freeReferences } from "../../engine/index.js";
import { parse } from "../languages/typescript/parse.js";
import type { Shell } from "../shell.js";
import type { Command } from "./command.js";
import { compileExpression } from "./inspect.js";

/** TypeScript's inference takes a name that it does not know for `Any`. */
function requireDefined({ languages, evaluator }: Shell, source: string): void {
  if (languages.read(source).language.name !== "ts") return;
  for (const { node, parent } of freeReferences(parse(source).program)) {
    const isKnown = evaluator.bindings.get(node.name) || node.name in globalThis || node.name === "require";
    if (!isKnown && !(parent.type === "UnaryExpression" && parent.operator === "typeof"))
      throw new ReferenceError(`${node.name} is not defined`);
  }
}

export const type: Command = {
  name: "type",
  shortNames: ["t"],
  argument: "EXPR",
  summary: "show an expression's type, without running it",
  run(shell, source) {
    const { resultType } = shell.evaluator.bindings.tentatively({}, () => compileExpression(shell, source));
    requireDefined(shell, source);
    shell.print(shell.formatType(resultType));
  },
};
