import type { Expression, Node } from "@babel/types";
import { NotSerializableException } from "../values/wire.js";
import { freeReferences, outerReceivers, redirect, type Reference } from "./references.js";
import { applyEdits, parseProgram, replacing } from "./syntax.js";

/** A function's text as an expression that stands alone, and the outer variables that it names. */
export interface FunctionSource {
  readonly expression: string;
  /** A method is no expression, so it stands inside an object literal. */
  readonly isMethod: boolean;
  readonly isClass: boolean;
  readonly variables: ReadonlyMap<string, Reference[]>;
}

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

/** Static fields are shipped as the values that they have now, so their initializers must not run again. */
function withoutStaticFields(text: string, node: Node): string {
  if (node.type !== "ClassExpression") return text;
  const statics = node.body.body.filter(
    (member) => member.type === "StaticBlock" || (member.type === "ClassProperty" && member.static),
  );
  return applyEdits(
    text,
    statics.map((member) => replacing(member, ";")),
  );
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
  if (node.type === "ClassExpression") node = parseExpression((expression = withoutStaticFields(expression, node)))!;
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
  return { expression, isMethod, isClass: node.type === "ClassExpression", variables };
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
