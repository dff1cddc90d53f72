// What an input leaves behind, and the line that Scala's shell prints for each thing.
import type { Declaration } from "../language.js";
import { mangle, type Reference } from "./backend/code.js";
import type { History } from "./prompt-scope.js";
import { HIDDEN, isExpression, type Definition, type Statement } from "./syntax/tree.js";
import { describeLists } from "./typer/apply.js";
import type { Block } from "./typer/blocks.js";
import type { Method, Term, Type } from "./typer/model.js";
import { ANY, formatType, functionOf, typeNamed } from "./typer/types.js";

function describeMethod({ name, typeParameters, lists, result }: Method): string {
  const described = typeParameters.map(
    (parameter) =>
      `${parameter.name}${parameter.lower ? ` >: ${formatType(parameter.lower)}` : ""}${parameter.upper ? ` <: ${formatType(parameter.upper)}` : ""}`,
  );
  return `${mangle(name)}: ${described.length > 0 ? `[${described.join(", ")}]` : ""}${describeLists(lists)}${formatType(result())}`;
}

function declarationOf(tree: Definition, { scope, references, classes }: Block): Declaration {
  const { name, kind, modifiers } = tree;
  const term = (): Term => scope.terms.get(name)!.term();
  const bound = (reference: Reference, type: Type, announcement?: string): Declaration => ({
    name,
    kind: kind === "var" ? "variable" : "constant",
    type,
    cell: reference.cell,
    announcement,
  });
  if (kind === "type") return { name, kind: "type", type: ANY, announcement: `defined type alias ${name}` };
  if (kind === "val" || kind === "var") {
    const { type } = term() as Term & { kind: "value" };
    return modifiers.has("lazy")
      ? bound(references.get(name)!, ANY, `${name}: ${formatType(type)} = <lazy>`)
      : bound(references.get(name)!, type);
  }
  if (kind === "def") {
    const { overloads } = term() as Term & { kind: "methods" };
    const [method] = overloads;
    const type = functionOf(
      method.lists.flatMap(({ parameters }) => parameters.map((parameter) => parameter.type)),
      method.result(),
    );
    return bound(references.get(name)!, type, overloads.map(describeMethod).join(" <and> "));
  }
  // TypeScript can use a class with `new`.
  const { symbol, accessor } = classes.templates.find((template) => template.symbol.tree === tree)!;
  return bound(accessor ?? symbol.reference, typeNamed("Class"), `defined ${kind} ${name}`);
}

export function declarationsOf(statements: readonly Statement[], block: Block): Declaration[] {
  return statements.flatMap((statement): Declaration[] => {
    if (isExpression(statement)) return [];
    if (statement.kind === "import") return [{ name: "", kind: "type", type: ANY, announcement: statement.text }];
    return statement.name.startsWith(HIDDEN) ? [] : [declarationOf(statement, block)];
  });
}

/** Called once the input has run without an error. */
export function remember(
  statements: readonly Statement[],
  declarations: readonly Declaration[],
  { scope }: Block,
  history: History,
): void {
  for (const [name, entry] of scope.types) history.types.set(name, entry);
  history.imports.push(...scope.sources);
  const isPlainValue = (name: string): boolean =>
    statements.some(
      (tree) => (tree.kind === "val" || tree.kind === "var") && tree.name === name && !tree.modifiers.has("lazy"),
    );
  for (const { name, cell } of declarations) {
    const entry = scope.terms.get(name);
    if (!cell || !entry) continue;
    history.names.add(name);
    if (!isPlainValue(name)) history.entries.set(cell, entry);
    history.implicitNames.delete(name);
    if (entry.isImplicit) history.implicitNames.set(name, cell);
  }
}
