import type { Identifier, Node } from "@babel/types";
import { childrenOf, replacing, type Edit } from "./syntax.js";

/** A use of a variable that the code does not declare. */
export interface Reference {
  readonly node: Identifier;
  readonly parent: Node;
  readonly isWrite: boolean;
  /** As `x` is in `{ x }`. */
  readonly isShorthand: boolean;
  /** True inside a function, which runs later than the code around it. */
  readonly isDeferred: boolean;
}

/** The identifiers that a pattern binds or assigns. */
export function boundIdentifiers(pattern: Node | null | undefined): Identifier[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ArrayPattern":
      return pattern.elements.flatMap(boundIdentifiers);
    case "ObjectPattern":
      return pattern.properties.flatMap((part) => boundIdentifiers(part.type === "RestElement" ? part : part.value));
    case "RestElement":
      return boundIdentifiers(pattern.argument);
    case "AssignmentPattern":
      return boundIdentifiers(pattern.left);
    case "TSParameterProperty":
      return boundIdentifiers(pattern.parameter);
    default:
      return [];
  }
}

/** The identifiers that a statement declares in its block. */
export function declaredIdentifiers(statement: Node | null | undefined): Identifier[] {
  switch (statement?.type) {
    case "VariableDeclaration":
      return statement.declarations.flatMap(({ id }) => boundIdentifiers(id));
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "TSEnumDeclaration":
      return boundIdentifiers(statement.id);
    case "ImportDeclaration":
      return statement.specifiers.map(({ local }) => local);
    case "ExportNamedDeclaration":
      return declaredIdentifiers(statement.declaration);
    default:
      return [];
  }
}

const isFunction = (node: Node): node is Extract<Node, { params: unknown; body: unknown }> =>
  "params" in node && "body" in node;

/** The identifiers that `var` declares anywhere in a function's body. */
export function hoistedIdentifiers(node: Node): Identifier[] {
  if (node.type === "VariableDeclaration") return node.kind === "var" ? declaredIdentifiers(node) : [];
  return isFunction(node) || node.type.endsWith("Expression") ? [] : childrenOf(node).flatMap(hoistedIdentifiers);
}

/** The names that a node declares for the code inside it. */
function namesDeclaredBy(node: Node): string[] {
  const names = (identifiers: Identifier[]): string[] => identifiers.map(({ name }) => name);
  if (isFunction(node)) {
    const own = node.type === "FunctionExpression" ? boundIdentifiers(node.id) : [];
    const implicit = node.type === "ArrowFunctionExpression" ? [] : ["arguments"];
    return [
      ...implicit,
      ...names([...own, ...node.params.flatMap(boundIdentifiers), ...hoistedIdentifiers(node.body)]),
    ];
  }
  switch (node.type) {
    case "BlockStatement":
    case "StaticBlock":
      return names(node.body.flatMap(declaredIdentifiers));
    case "SwitchStatement":
      return names(node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredIdentifiers)));
    case "ForStatement":
      return names(declaredIdentifiers(node.init));
    case "ForInStatement":
    case "ForOfStatement":
      return names(declaredIdentifiers(node.left));
    case "CatchClause":
      return names(boundIdentifiers(node.param));
    case "ClassExpression":
    case "ClassDeclaration":
      return names(boundIdentifiers(node.id));
    case "TSEnumDeclaration":
      return node.members.flatMap(({ id }) => names(boundIdentifiers(id)));
    default:
      return [];
  }
}

const HOLDS_NO_VARIABLES = new Set([
  ...["BreakStatement", "ContinueStatement", "MetaProperty", "PrivateName", "ImportDeclaration", "TSIndexSignature"],
  ...["TSInterfaceDeclaration", "TSTypeAliasDeclaration", "TSDeclareFunction", "TSDeclareMethod"],
]);

/** Whether a child is a label, or the name of a property or of a declaration, and so no use of a variable. */
function isMereName(child: Node, parent: Node): boolean {
  if (child.type !== "Identifier" || ("computed" in parent && parent.computed)) return false;
  if (parent.type === "VariableDeclarator") return false;
  const named = parent as { key?: Node; property?: Node; label?: Node; id?: Node };
  return [named.key, named.property, named.label, named.id].includes(child);
}

function assignedBy(node: Node): Identifier[] {
  if (node.type === "UpdateExpression") return boundIdentifiers(node.argument);
  const assigns =
    node.type === "AssignmentExpression" || node.type === "ForInStatement" || node.type === "ForOfStatement";
  return assigns ? boundIdentifiers(node.left) : [];
}

/** Every use of a variable from outside `root`. A program's own top-level names count as outside. */
export function freeReferences(root: Node): Reference[] {
  const references: Reference[] = [];
  const written = new Set<Node>();
  const shorthands = new Set<Node>();

  function visit(node: Node, declared: ReadonlySet<string>, isDeferred: boolean): void {
    if (HOLDS_NO_VARIABLES.has(node.type)) return;
    const own = namesDeclaredBy(node);
    const inside = own.length > 0 ? new Set([...declared, ...own]) : declared;
    for (const target of assignedBy(node)) written.add(target);
    if (node.type === "ObjectProperty" && node.shorthand) shorthands.add(boundIdentifiers(node.value)[0]);
    const defersBody =
      isFunction(node) || ((node.type === "ClassProperty" || node.type === "ClassPrivateProperty") && !node.static);
    for (const child of childrenOf(node)) {
      if (isMereName(child, node)) continue;
      const runsLater = isDeferred || (defersBody && child !== (node as { key?: Node }).key);
      if (child.type !== "Identifier") {
        visit(child, inside, runsLater);
      } else if (!inside.has(child.name)) {
        const [isWrite, isShorthand] = [written.has(child), shorthands.has(child)];
        references.push({ node: child, parent: node, isWrite, isShorthand, isDeferred: runsLater });
      }
    }
  }

  visit(root, new Set(), false);
  return references;
}

/** Puts an expression in place of a reference. */
export function redirect({ node, isShorthand }: Reference, expression: string): Edit {
  const nameOnly = { ...node, end: node.start! + node.name.length }; // a declaration's node includes its annotation
  return replacing(nameOnly, isShorthand ? `${node.name}: ${expression}` : expression);
}

/** The uses of `this` and `super` that take their meaning from outside `node`. */
export function outerReceivers(node: Node): Node[] {
  if (node.type === "ThisExpression" || node.type === "Super") return [node];
  const hasOwnReceiver = (isFunction(node) && node.type !== "ArrowFunctionExpression") || node.type === "ClassBody";
  return hasOwnReceiver ? [] : childrenOf(node).flatMap(outerReceivers);
}
