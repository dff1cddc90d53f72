import type { Node, VariableDeclaration } from "@babel/types";
import { childrenOf } from "../../../engine/index.js";
import { declareTypeParameters, merged, typeFrom, typeOfMembers } from "./annotations.js";
import { classType } from "./classes.js";
import { infer } from "./expressions.js";
import { functionType } from "./functions.js";
import { bindPattern, declarePattern } from "./patterns.js";
import { findings, type Scope } from "./scope.js";
import { ANY, awaited, elementOf, join, NOTHING, NULL, STRING, UNIT, type Type } from "./types.js";

const PACKAGE_NAME = "spark-shell-ts";

function declareVariables({ declarations, kind }: VariableDeclaration, scope: Scope, element?: Type): void {
  for (const { id, init } of declarations) {
    declarePattern(id, init ? infer(init, scope) : (element ?? NOTHING), scope, kind === "const" && scope.isTopLevel);
  }
}

/** Functions and types can be used above the line that declares them. */
function hoist(statement: Node, scope: Scope): void {
  if (statement.type === "ExportNamedDeclaration" && statement.declaration) {
    hoist(statement.declaration, scope);
  } else if (statement.type === "FunctionDeclaration" && statement.id) {
    scope.variables.set(statement.id.name, { type: functionType(statement, scope) });
  } else if (statement.type === "TSInterfaceDeclaration") {
    const { name } = statement.id;
    const own = typeOfMembers(statement.body.body, declareTypeParameters(statement, scope.inner()));
    const inherited = (statement.extends ?? []).map((parent) => typeFrom(parent, scope)).filter(({ fields }) => fields);
    scope.types.set(name, own.fields ? { ...merged([...inherited, own]), name } : own);
  } else if (statement.type === "TSTypeAliasDeclaration") {
    const { name } = statement.id;
    const type = typeFrom(statement.typeAnnotation, declareTypeParameters(statement, scope.inner()));
    scope.types.set(name, type.name === "Object" ? { ...type, name } : type);
  }
}

/** A loop's body is looked at twice, so that its first lines see the types that its last ones assign. */
function inferLoop(parts: (Node | null | undefined)[], scope: Scope): void {
  const isRepeated = findings().bodiesLeft-- > 0;
  for (const part of isRepeated ? [...parts, ...parts] : parts) if (part) inferStatement(part, scope);
}

/** Gives the type of an expression statement, and `Unit` for any other. */
function inferStatement(node: Node, scope: Scope): Type {
  switch (node.type) {
    case "ExpressionStatement":
      return infer(node.expression, scope);
    case "VariableDeclaration":
      declareVariables(node, scope);
      break;
    case "ClassDeclaration": {
      const { value, instance } = classType(node, scope);
      scope.variables.set(node.id!.name, { type: value });
      scope.types.set(node.id!.name, instance);
      break;
    }
    case "ImportDeclaration":
      for (const specifier of node.specifiers) {
        const imported =
          specifier.type === "ImportSpecifier" && specifier.imported.type === "Identifier"
            ? specifier.imported.name
            : undefined;
        scope.variables.set(specifier.local.name, {
          type: ANY,
          predefined: node.source.value === PACKAGE_NAME ? imported : undefined,
        });
      }
      break;
    case "TSEnumDeclaration":
      scope.variables.set(node.id.name, { type: ANY });
      scope.types.set(node.id.name, ANY);
      break;
    case "ReturnStatement": {
      const type = node.argument ? infer(node.argument, scope) : NULL;
      if (scope.frame) scope.frame.returned = join(scope.frame.returned, type);
      break;
    }
    case "BlockStatement":
      inferBlock(node.body, scope.inner());
      break;
    case "ForStatement": {
      const inner = scope.inner();
      if (node.init) inferStatement(node.init, inner);
      inferLoop([node.test, node.body, node.update], inner);
      break;
    }
    case "ForOfStatement":
    case "ForInStatement": {
      const inner = scope.inner();
      const source = elementOf(infer(node.right, scope));
      const element = node.type === "ForInStatement" ? STRING : node.await ? awaited(source) : source;
      if (node.left.type === "VariableDeclaration") declareVariables(node.left, inner, element);
      else bindPattern(node.left, element, inner, (name, type) => inner.assign(name, type));
      inferLoop([node.body], inner);
      break;
    }
    case "WhileStatement":
    case "DoWhileStatement":
      inferLoop([node.test, node.body], scope);
      break;
    case "CatchClause": {
      const inner = scope.inner();
      if (node.param) declarePattern(node.param, ANY, inner);
      inferStatement(node.body, inner);
      break;
    }
    case "IfStatement":
    case "SwitchStatement":
    case "SwitchCase":
    case "TryStatement":
    case "ThrowStatement":
    case "LabeledStatement":
    case "ExportNamedDeclaration":
      for (const child of childrenOf(node)) inferStatement(child, scope);
      break;
    default:
      if (!/Statement$|Declaration$|^TSDeclare/.test(node.type)) infer(node, scope);
  }
  return UNIT;
}

/** Gives the type of the last statement. */
export function inferBlock(statements: readonly Node[], scope: Scope): Type {
  for (const statement of statements) hoist(statement, scope);
  return statements.map((statement) => inferStatement(statement, scope)).at(-1) ?? UNIT;
}
