import type { ClassExpression, Expression, Node } from "@babel/types";
import { NotSerializableException } from "../values/wire.js";
import { freeReferences, outerReceivers, redirect, type Reference } from "./references.js";
import { applyEdits, childrenOf, parseProgram, replacing, type Edit } from "./syntax.js";

/** A function's text as an expression that stands alone, and the outer variables that it names. */
export interface FunctionSource {
  readonly expression: string;
  /** A method is no expression, so it stands inside an object literal. */
  readonly isMethod: boolean;
  readonly isClass: boolean;
  /** The text of methods that were taken out of a class, to be shipped as its properties. */
  readonly detached: readonly string[];
  readonly variables: ReadonlyMap<string, Reference[]>;
}

/** Stands for a class's parent. V8 keeps no variable that only an `extends` clause names. */
export const PARENT = "$parentClass";
/** Stands for `import`, which resolves from the file that it is written in. */
export const IMPORT = "$importFromOrigin";

const MAX_REMEMBERED = 2000;
const remembered = new Map<string, FunctionSource>();

function parseExpression(text: string): Expression | undefined {
  try {
    const [statement] = parseProgram(text, { allowSuperOutsideMethod: true }).body;
    return statement.type === "ExpressionStatement" ? statement.expression : undefined;
  } catch {
    return undefined;
  }
}

/** V8 keeps no variable that only names a method. A method that needs its class around it must stay there. */
function isDetachable(member: Node): boolean {
  const needsClass = (node: Node): boolean =>
    node.type === "Super" || node.type === "PrivateName" || childrenOf(node).some(needsClass);
  return member.type === "ClassMethod" && member.computed && member.key.type === "Identifier" && !needsClass(member);
}

function classEdits({ superClass, body }: ClassExpression): Edit[] {
  const edits = superClass && superClass.type !== "NullLiteral" ? [replacing(superClass, ` ${PARENT}`)] : [];
  for (const member of body.body) {
    if (member.type === "ClassPrivateProperty" && member.static) {
      throw new NotSerializableException(
        `its static field #${member.key.id.name} cannot be read from outside: use \`private static\``,
      );
    }
    // Static fields are shipped as the values that they have now, so their initializers must not run again.
    if (member.type === "StaticBlock" || (member.type === "ClassProperty" && member.static) || isDetachable(member))
      edits.push(replacing(member, ";"));
  }
  return edits;
}

function importEdits(node: Node): Edit[] {
  const isPlainImport = node.type === "CallExpression" && node.callee.type === "Import" && node.arguments.length === 1;
  return [...(isPlainImport ? [replacing(node.callee, IMPORT)] : []), ...childrenOf(node).flatMap(importEdits)];
}

/** What must change for the source to mean the same in another place and at another time. */
function editsToMove(node: Expression): Edit[] {
  const edits = importEdits(node);
  if (node.type === "ClassExpression") edits.push(...classEdits(node));
  const [method] = node.type === "ObjectExpression" ? node.properties : [];
  if (method?.type === "ObjectMethod" && method.computed) edits.push(replacing(method.key, "0"));
  return edits;
}

function analyze(text: string): FunctionSource {
  const isMethod = !parseExpression(`(${text})`);
  let expression = isMethod ? `({${text}})` : `(${text})`;
  let node = parseExpression(expression);
  if (!node) {
    throw new NotSerializableException(
      "it uses import.meta, new.target or a #private member of its class: copy that value into a const, and use the const",
    );
  }
  const members = node.type === "ClassExpression" ? node.body.body : [];
  const detached = members.filter(isDetachable).map(({ start, end }) => expression.slice(start!, end!));
  const edits = editsToMove(node);
  if (edits.length > 0) node = parseExpression((expression = applyEdits(expression, edits)))!;
  if (outerReceivers(node).length > 0) {
    throw new NotSerializableException(
      "it is an arrow function that uses `this`: copy what it needs first, as in `const { factor } = this`",
    );
  }
  const variables = new Map<string, Reference[]>();
  for (const reference of freeReferences(node)) {
    const { name } = reference.node;
    variables.set(name, [...(variables.get(name) ?? []), reference]);
  }
  return { expression, isMethod, isClass: node.type === "ClassExpression", detached, variables };
}

export function sourceOf(text: string): FunctionSource {
  let source = remembered.get(text);
  if (!source) {
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    remembered.set(text, (source = analyze(text)));
  }
  return source;
}

/** The expression with some variables read through a cell, so that several functions can share and assign them. */
export function withCells({ expression, variables }: FunctionSource, names: readonly string[]): string {
  const references = names.flatMap((name) => variables.get(name) ?? []);
  return applyEdits(
    expression,
    references.map((reference) => redirect(reference, `${reference.node.name}.value`)),
  );
}

/** The members that are read from a variable, if it is used for nothing else: `helper` in `utils.helper(x)`. */
export function membersRead(references: readonly Reference[]): string[] | undefined {
  const members = references.map(({ node, parent }) =>
    parent.type === "MemberExpression" &&
    parent.object === node &&
    !parent.computed &&
    parent.property.type === "Identifier"
      ? parent.property.name
      : undefined,
  );
  return members.every((member) => member !== undefined) ? [...new Set(members)] : undefined;
}
