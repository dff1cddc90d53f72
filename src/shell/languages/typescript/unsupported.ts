import type { Node } from "@babel/types";
import { CompileError } from "../language.js";

const TYPE_DECLARATIONS = ["TSInterfaceDeclaration", "TSTypeAliasDeclaration"];

function holdsValues(node: Node): boolean {
  if ("declare" in node && node.declare) return false;
  if (node.type === "TSModuleDeclaration") return Boolean(node.body && holdsValues(node.body));
  if (node.type === "TSModuleBlock") return node.body.some(holdsValues);
  if (node.type === "ExportNamedDeclaration" && node.declaration) return holdsValues(node.declaration);
  return !TYPE_DECLARATIONS.includes(node.type);
}

function objectionTo(statement: Node): string | undefined {
  switch (statement.type) {
    case "ExportDefaultDeclaration":
    case "ExportAllDeclaration":
    case "TSExportAssignment":
      return "nothing can import the shell's input, so it has no default export";
    case "TSModuleDeclaration":
      return holdsValues(statement) ? "a namespace can only hold types: put values in an object" : undefined;
    case "TSImportEqualsDeclaration":
      return 'import = is not supported: write import name from "module"';
    case "VariableDeclaration":
      return statement.kind.includes("using") ? "a binding at the prompt is never disposed of: use const" : undefined;
    default:
      return undefined;
  }
}

/** Refuses valid TypeScript that has no meaning at a prompt, or that stripping the types would silently drop. */
export function requireSupported(statement: Node): void {
  const objection = objectionTo(statement);
  if (objection) throw new CompileError(objection, statement.loc!.start.line, statement.loc!.start.column);
}
