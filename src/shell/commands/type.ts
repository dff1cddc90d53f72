import { tags } from "../../engine/index.js";
import type { Command } from "./command.js";
import { compileExpression } from "./inspect.js";

export const type: Command = {
  name: "type",
  argument: "EXPR",
  summary: "show an expression's type, without running it",
  run(shell, source) {
    const { resultType, uses } = compileExpression(shell, source);
    const name = /^[\w$]+$/.test(source) ? source : undefined;
    if (name && resultType.name === tags.ANY.name && uses.size === 0 && !(name in globalThis))
      throw new ReferenceError(`${name} is not defined`);
    shell.print(shell.formatType(resultType));
  },
};
