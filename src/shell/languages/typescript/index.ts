import type { Node, Statement } from "@babel/types";
import { boundIdentifiers, declaredIdentifiers, tags } from "../../../engine/index.js";
import type { Bindings } from "../../bindings.js";
import type { Compiled, Declaration, Language, Origin } from "../language.js";
import { emit, isTypeOnly, nestedVariables, withoutExport } from "./emit.js";
import { parametersOf, shownType } from "./functions.js";
import { callType } from "./members.js";
import { isIncomplete, parse } from "./parse.js";
import { Findings, Scope } from "./scope.js";
import { inferBlock } from "./statements.js";
import { ANY, finished, UNIT, type Type } from "./types.js";
import { requireSupported } from "./unsupported.js";

const TYPE_KINDS: Partial<Record<Node["type"], string>> = {
  TSInterfaceDeclaration: "interface",
  TSTypeAliasDeclaration: "type alias",
};

/** What is kept of an inferred type once its input has been compiled. */
const kept = (type: Type): Type => (type.name.endsWith(".type") ? ANY : finished(shownType(type)));

/** A function as Scala's shell shows a method: `square: (n: Int)Int`. */
function describeFunction(name: string, params: readonly Node[], { args }: Type): string {
  const names = params.map(
    (param, i) =>
      (param.type === "ArrayPattern" || param.type === "ObjectPattern"
        ? undefined
        : boundIdentifiers(param)[0]?.name) ?? `x${i}`,
  );
  return `${name}: (${names.map((param, i) => `${param}: ${tags.formatTag(args[i])}`).join(", ")})${tags.formatTag(args.at(-1)!)}`;
}

function declarationsOf(statement: Statement, scope: Scope): Declaration[] {
  if (statement.type === "TSInterfaceDeclaration" || statement.type === "TSTypeAliasDeclaration") {
    const { name } = statement.id;
    return [
      {
        name,
        kind: "type",
        type: scope.types.get(name)!,
        announcement: `defined ${TYPE_KINDS[statement.type]} ${name}`,
      },
    ];
  }
  if (isTypeOnly(statement)) return [];
  const nested = nestedVariables(statement);
  if (nested.length > 0) return nested.map((name) => ({ name, kind: "variable", type: ANY, announcement: "" }));
  const typeImports =
    statement.type === "ImportDeclaration" ? statement.specifiers.filter(isTypeOnly).map(({ local }) => local) : [];
  return declaredIdentifiers(statement)
    .filter((identifier) => !typeImports.includes(identifier))
    .flatMap(({ name }): Declaration[] => {
      const variable = scope.variables.get(name);
      const type = kept(variable?.type ?? ANY);
      if (statement.type === "VariableDeclaration")
        return [{ name, kind: statement.kind === "const" ? "constant" : "variable", type }];
      if (statement.type === "FunctionDeclaration")
        return [{ name, kind: "constant", type, announcement: describeFunction(name, parametersOf(statement), type) }];
      if (statement.type === "ImportDeclaration")
        return [{ name, kind: "constant", type, announcement: "", isPredefined: variable?.predefined === name }];
      const announcement = `defined ${statement.type === "ClassDeclaration" ? "class" : "enum"} ${name}`;
      return [
        { name, kind: "constant", type, announcement },
        { name, kind: "type", type: scope.types.get(name) ?? ANY, announcement: "" },
      ];
    });
}

function compile(text: string, bindings: Bindings, origin: Origin): Compiled {
  const parsed = parse(text);
  const { body, directives } = parsed.program;
  const statements = body.map(withoutExport).filter(({ type }) => type !== "EmptyStatement");
  statements.forEach(requireSupported);
  const found = new Findings(bindings);
  const scope = Scope.ofInput(found);
  const lastType = inferBlock(statements, scope);

  // The parser takes a lone string for a directive.
  const last: Node | undefined = statements.at(-1) ?? directives.at(-1);
  const expression = last?.type === "ExpressionStatement" ? last.expression : undefined;
  const target =
    expression?.type === "AssignmentExpression" && expression.operator === "=" ? expression.left : undefined;
  const assigned = target?.type === "Identifier" ? target.name : undefined;
  // As in Scala, an update is Unit, and prints nothing.
  const hasValue = expression
    ? !["AssignmentExpression", "UpdateExpression"].includes(expression.type)
    : last?.type === "Directive";
  const isDefinition = !last || assigned !== undefined || /Declaration$|^TSDeclare/.test(last.type);
  const resultType = isDefinition ? undefined : !hasValue ? UNIT : expression ? kept(lastType) : tags.STRING;

  const declarations = statements.flatMap((statement) => declarationsOf(statement, scope));
  for (const [node, lookAtBody] of found.uncalled) if (!found.called.has(node)) lookAtBody();
  const retyped = [...found.outer].filter(([name, { type }]) => type !== bindings.get(name)?.type);
  const constants = declarations.filter(({ kind }) => kind === "constant").map(({ name }) => name);
  return {
    ...emit(parsed, bindings, found, origin, hasValue ? last : undefined, constants),
    declarations,
    retyped: new Map(retyped.map(([name, { type }]) => [name, kept(type)])),
    assigned,
    resultType,
  };
}

/** What one of TypeScript's functions gives for these arguments, for a caller in another language. */
export function resultOfCall(f: Type, args: readonly Type[]): Type {
  return kept(callType(f, args));
}

export function isOptionalParameter({ node }: Type, index: number): boolean {
  const parameter = node && "params" in node ? node.params[index] : undefined;
  return parameter?.type === "AssignmentPattern" || (parameter?.type === "Identifier" && parameter.optional === true);
}

export const typescript: Language = {
  name: "ts",
  prompt: "ts> ",
  continuationPrompt: "  | ",
  isIncomplete,
  continuesPrevious: (line) => /^\s*(\??\.(?![.\d])|\? |: |&&|\|\||\?\?|(else|catch|finally)\b)/.test(line),
  resumeChain: (name, kind, line) =>
    `${{ constant: `const ${name} = `, variable: `${name} = `, result: "" }[kind]}${name}${line.trimStart()}`,
  compile,
};
