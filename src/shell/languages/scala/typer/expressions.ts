import { arrayOfCode, block, define, js, located, quoted, refer, text, type Code } from "../backend/code.js";
import {
  apply,
  call,
  HIDDEN,
  nameAt,
  ScalaError,
  unsupported,
  type Argument,
  type Expression,
  type TypeTree,
} from "../syntax/tree.js";
import { applyTerm } from "./apply.js";
import { typeBlock } from "./blocks.js";
import { coerce } from "./coerce.js";
import { constructorsOf } from "./constructors.js";
import { typeFunction } from "./functions.js";
import { typeFormatted } from "./interpolation.js";
import { findMemberOrExtension } from "./members.js";
import { valueTerm, type Term, type Type, type Typed } from "./model.js";
import { enclosingThis, jvmClassLiteral, resolveType, typeQualifier, typeTerm } from "./names.js";
import { typeCases, typeMatch } from "./patterns.js";
import type { Scope } from "./scope.js";
import { BOOLEAN, is, isKnown, NOTHING, plain, typeNamed, UNIT, UNKNOWN, weakUpperBound } from "./types.js";

/** An expression as a value of this very type. */
export function check(tree: Expression, type: Type, scope: Scope): Code {
  return coerce(typeExpression(tree, type, scope), type, scope, tree.at).code;
}

/** Makes the branches of an `if`, a `match` or a `try` agree on one type. */
export function unify(
  branches: readonly (Typed & { at: number })[],
  expected: Type,
  scope: Scope,
): { type: Type; codes: Code[] } {
  const type = isKnown(expected)
    ? expected
    : branches.map((branch) => plain(branch.type)).reduce(weakUpperBound, NOTHING);
  return { type, codes: branches.map((branch) => coerce(branch, type, scope, branch.at).code) };
}

export const typeBranch = (tree: Expression, expected: Type, scope: Scope): Typed & { at: number } => ({
  ...typeExpression(tree, expected, scope),
  at: tree.at,
});

function typeLiteral({ type, value }: Expression & { kind: "literal" }): Typed {
  if (typeof value === "bigint")
    return { type: typeNamed(type), code: text(Number.isSafeInteger(Number(value)) ? String(value) : `${value}n`) };
  const number = type === "Float" ? Math.fround(value as number) : value;
  const code = typeof number === "string" ? quoted(number) : text(Object.is(number, -0) ? "-0" : String(number));
  return { type: typeNamed(type), code, constant: type === "Int" ? (value as number) : undefined };
}

const isUpdateOperator = (name: string): boolean => /^[^\w=].*=$/.test(name) && !["<=", ">=", "!="].includes(name);

/** Takes `f[A](x)(y)` apart, and types it as one call. */
function typeApplication(whole: Expression, expected: Type, scope: Scope): Typed {
  const lists: (readonly Argument[])[] = [];
  let head = whole.kind === "eta" ? whole.method : whole;
  for (; head.kind === "apply"; head = head.callee) lists.unshift(head.args);
  let typeTrees: readonly TypeTree[] = [];
  if (head.kind === "typeApply") [typeTrees, head] = [head.types, head.callee];

  const isClassLiteral =
    head.kind === "name" && head.name === "classOf" && typeTrees.length === 1 && lists.length === 0;
  const jvmClass = isClassLiteral && jvmClassLiteral(typeTrees[0], scope);
  if (jvmClass) return jvmClass;

  let term: Term;
  let types = typeTrees.map((type) => resolveType(type, scope));
  if (head.kind === "new") {
    ({ term, types } = constructorsOf(head.type, scope));
    if (lists.length === 0) lists.push([]);
  } else if (head.kind === "select" && isUpdateOperator(head.name) && lists.length === 1) {
    const receiver = typeExpression(head.receiver, UNKNOWN, scope);
    const member = findMemberOrExtension(receiver, head.name, scope, head.at);
    if (!member) return typeUpdate(head, lists[0], scope);
    term = member;
  } else {
    term = head.kind === "name" || head.kind === "select" ? typeTerm(head, scope) : typeQualifier(head, scope);
  }
  const typed = applyTerm(term, { at: head.at, types, lists, wantsFunction: whole.kind === "eta" }, expected, scope);
  const value = { ...typed, code: located(typed.code, head.at) };
  // A collection that a call gives is a function too, as in `words.filter(wanted.toSet)`.
  return is(expected, "Function")
    ? applyTerm(valueTerm(value), { at: head.at, types: [], lists: [] }, expected, scope)
    : value;
}

let heldCount = 0;

/** `x += y` as `x = x + y`. In `a(i) += y` and `a.b += y`, `a` and `i` are evaluated once. */
function typeUpdate(
  { receiver, name, at }: Expression & { kind: "select" },
  args: readonly Argument[],
  scope: Scope,
): Typed {
  const held: [string, Expression][] = [];
  const hold = (value: Expression): Expression =>
    ["name", "literal", "this"].includes(value.kind)
      ? value
      : nameAt(at, held[held.push([`${HIDDEN}held${++heldCount}`, value]) - 1][0]);
  const target =
    receiver.kind === "apply"
      ? apply(hold(receiver.callee), ...receiver.args.map(({ value }) => hold(value)))
      : receiver.kind === "select"
        ? { ...receiver, receiver: hold(receiver.receiver) }
        : receiver;
  const operator = name.slice(0, -1);
  const value: Expression = {
    at,
    kind: "apply",
    callee: { at, kind: "select", receiver: target, name: operator },
    args,
  };
  const statements = [
    ...held.map(([heldName, heldValue]) => ({
      at,
      kind: "val" as const,
      name: heldName,
      value: heldValue,
      modifiers: new Set<string>(),
    })),
    { at, kind: "assign" as const, target, value },
  ];
  try {
    return typeBlock(statements, UNIT, scope);
  } catch (error) {
    if (!(error instanceof ScalaError) || error.message !== "reassignment to val") throw error;
    const { name: typeName } = typeExpression(receiver, UNKNOWN, scope).type;
    throw new ScalaError(
      `value ${name} is not a member of ${typeName}\n  Expression does not convert to assignment because receiver is not assignable.`,
      at,
    );
  }
}

function typeAssignment({ target, value, at }: Expression & { kind: "assign" }, scope: Scope): Typed {
  if (target.kind === "apply")
    return typeExpression(
      call(at, target.callee, "update", ...target.args.map((arg) => arg.value), value),
      UNIT,
      scope,
    );
  if (target.kind !== "name" && target.kind !== "select") throw new ScalaError("illegal start of an assignment", at);
  const term = typeTerm(target, scope);
  if (term.kind === "value" && term.assign)
    return { type: UNIT, code: js("void %0", term.assign(check(value, term.type, scope))) };
  const setter = `${target.name}_=`;
  const hasSetter =
    term.kind === "methods" &&
    (target.kind === "name"
      ? scope.term(setter)
      : findMemberOrExtension(typeExpression(target.receiver, UNKNOWN, scope), setter, scope, at));
  if (!hasSetter) throw new ScalaError("reassignment to val", at);
  return typeExpression(apply({ ...target, name: setter }, value), UNIT, scope);
}

function typeTry({ body, cases, finalizer }: Expression & { kind: "try" }, expected: Type, scope: Scope): Typed {
  const error = { name: "error" };
  const handlers = typeCases(cases, { type: typeNamed("Throwable"), code: refer(error) }, expected, scope);
  const { type, codes } = unify(
    [typeBranch(body, expected, scope), ...handlers.map((handler) => handler.body)],
    expected,
    scope,
  );
  const handler: Code = {
    kind: "match",
    cases: handlers.map(({ steps }, i) => ({ steps, body: codes[i + 1] })),
    otherwise: { kind: "throw", value: refer(error) },
  };
  return {
    type,
    code: {
      kind: "try",
      body: codes[0],
      error,
      handler: cases.length > 0 ? handler : undefined,
      finalizer: finalizer && check(finalizer, UNIT, scope),
    },
  };
}

function typeReturn(value: Expression, scope: Scope, at: number): Typed {
  const { method } = scope.enclosure;
  if (!method) throw new ScalaError("return outside method definition", at);
  if (!method.result) throw new ScalaError(`method ${method.name} has return statement; needs result type`, at);
  return { type: NOTHING, code: { kind: "return", value: check(value, method.result, scope), from: method.code } };
}

/** An expression's own type and its code. What is `expected` guides inference, but is not enforced here. */
export function typeExpression(tree: Expression, expected: Type, scope: Scope): Typed {
  switch (tree.kind) {
    case "typed":
      return tree.typed;
    case "literal":
      return typeLiteral(tree);
    case "this":
      return enclosingThis(tree.qualifier, scope, tree.at);
    case "super":
      return unsupported("super without a member", tree.at);
    case "name":
    case "select":
    case "apply":
    case "typeApply":
    case "new":
    case "eta":
      return typeApplication(tree, expected, scope);
    case "lambda":
    case "cases":
      return typeFunction(tree, expected, scope);
    case "formatted":
      return typeFormatted(tree, scope);
    case "assign":
      return typeAssignment(tree, scope);
    case "ascribe": {
      const type = resolveType(tree.type, scope);
      return { type, code: check(tree.value, type, scope) };
    }
    case "tuple": {
      const wanted = is(expected, "Tuple") && expected.args.length === tree.parts.length ? expected.args : [];
      const parts = tree.parts.map((part, i) => {
        const typed = typeExpression(part, wanted[i] ?? UNKNOWN, scope);
        return wanted[i] && isKnown(wanted[i]) ? coerce(typed, wanted[i], scope, part.at) : typed;
      });
      return {
        type: typeNamed("Tuple", ...parts.map(({ type }) => plain(type))),
        code: arrayOfCode(parts.map(({ code }) => code)),
      };
    }
    case "block":
      return typeBlock(tree.statements, expected, scope);
    case "if": {
      const test = check(tree.test, BOOLEAN, scope);
      const { type, codes } = unify(
        [tree.yes, tree.no].map((branch) => typeBranch(branch, expected, scope)),
        expected,
        scope,
      );
      return { type, code: { kind: "if", test, yes: codes[0], no: codes[1] } };
    }
    case "while":
      return {
        type: UNIT,
        code: {
          kind: "while",
          test: check(tree.test, BOOLEAN, scope),
          body: check(tree.body, UNIT, scope),
          testsLast: tree.testsLast,
        },
      };
    case "match": {
      const [subject, held] = [typeExpression(tree.subject, UNKNOWN, scope), { name: "subject" }];
      const matched = typeMatch(tree.cases, { type: plain(subject.type), code: refer(held) }, expected, scope, tree.at);
      return { type: matched.type, code: block(define(held, subject.code), matched.code) };
    }
    case "try":
      return typeTry(tree, expected, scope);
    case "throw":
      return { type: NOTHING, code: { kind: "throw", value: check(tree.value, typeNamed("Throwable"), scope) } };
    case "return":
      return typeReturn(tree.value, scope, tree.at);
  }
}
