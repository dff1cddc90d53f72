import type * as ast from "@babel/types";
import { childrenOf, tags } from "../../../engine/index.js";
import { keyName, typeArgumentsOf, typeFrom } from "./annotations.js";
import { classType } from "./classes.js";
import { recordsInFile, TABLE_READERS } from "./file-types.js";
import { functionType } from "./functions.js";
import { arrayType, objectType } from "./literals.js";
import {
  callType,
  findMember,
  hasSignatures,
  memberType,
  recordsOf,
  resolveMember,
  returnsItsReceiver,
} from "./members.js";
import { binaryType, numberLiteralType, unaryType } from "./operators.js";
import { bindPattern } from "./patterns.js";
import { findings, type Scope } from "./scope.js";
import * as types from "./types.js";
import { ANY, tagNamed, type Type } from "./types.js";

type MemberNode = ast.MemberExpression | ast.OptionalMemberExpression;

const GLOBAL = tagNamed("Global");
const CONSTRUCTORS = tagNamed("New");
const FILLING_METHODS = ["push", "unshift", "add", "set"];
const ROUNDING_DOWN = ["floor", "ceil", "trunc"];

const isMember = (node: ast.Node): node is MemberNode =>
  node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
const propertyName = (node: MemberNode): string | undefined => keyName({ key: node.property, computed: node.computed });

/** The name that an identifier has among the globals and the package's exports, unless the user has taken it. */
function builtInName(node: ast.Node, scope: Scope): string | undefined {
  if (node.type !== "Identifier") return undefined;
  const variable = scope.lookUp(node.name);
  return variable ? variable.predefined : node.name;
}

function identifierType(node: ast.Identifier, scope: Scope): Type {
  const name = builtInName(node, scope);
  if (name === undefined || name === "sc" || name === "spark") return scope.lookUp(node.name)?.type ?? ANY;
  if (name === "println") {
    const found = findings();
    const call = ([printed = ANY]: readonly Type[]): Type => (found.notePrint(node, printed), types.UNIT);
    return { name: "Function", args: [ANY, types.UNIT], call };
  }
  if (name === "BigInt") return tagNamed("Function", ANY, types.BIGINT);
  const type = memberType(GLOBAL, name);
  return hasSignatures(`${name}.type`) ? { ...type, name: `${name}.type`, args: [] } : type;
}

function accessType(node: MemberNode, receiver: Type, scope: Scope): Type {
  if (node.property.type === "NumericLiteral" && !receiver.fields && receiver.name !== "Record")
    return types.elementAt(receiver, node.property.value);
  const name = propertyName(node);
  if (name !== undefined)
    return (node.object.type === "ThisExpression" && scope.frame?.fields?.get(name)) || memberType(receiver, name);
  infer(node.property, scope);
  if (receiver.name === "Record") return receiver.args[1] ?? ANY;
  return receiver.fields ? (receiver.args.length > 0 ? types.joinAll(receiver.args) : ANY) : types.elementOf(receiver);
}

function methodCallType(node: ast.CallExpression, callee: MemberNode, scope: Scope): Type {
  const receiver = infer(callee.object, scope);
  const args = node.arguments.map((arg) => infer(arg, scope));
  const name = propertyName(callee);
  const isUsers = name === undefined || tags.fieldTagOf(receiver, name) || receiver.members?.(name, receiver);
  const member = isUsers ? undefined : findMember(receiver, name);
  if (!member || !name) return callType(accessType(callee, receiver, scope), args, receiver);

  const owner = callee.object.type === "Identifier" ? callee.object.name : undefined;
  if (owner && FILLING_METHODS.includes(name)) scope.fill(owner, ...args);
  if (receiver.name === "Math.type" && ROUNDING_DOWN.includes(name) && args[0]) {
    return args[0].whole ?? (args[0].name === "Long" ? types.LONG : types.INT);
  }
  if (receiver.name === "Promise.type" && name === "all" && args[0]?.name === "Literal")
    return tagNamed("Promise", types.literalOf(args[0].args.map(types.awaited)));
  if (name === "at" && node.arguments[0]?.type === "NumericLiteral")
    return types.elementAt(receiver, node.arguments[0].value);
  const result = resolveMember(receiver, member, { args, typeArguments: typeArgumentsOf(node, scope) });
  if (returnsItsReceiver(member))
    return owner && scope.lookUp(owner)?.isStable ? { ...result, singleton: owner } : result;
  if (member.owner.name === "SparkContext" && TABLE_READERS.includes(name) && types.isUnknown(result.args[0]))
    return tagNamed("RDD", recordsInFile(node, name, scope) ?? ANY);
  const isSparks = ["RDD", "SparkContext", "DStream"].includes(member.owner.name);
  if (isSparks && (result.name === "RDD" || result.name === "DStream"))
    findings().noteRDD(node, name.replace("WithClassTag", ""), result.args[0]);
  return result;
}

function newType(node: ast.NewExpression, scope: Scope): Type {
  const args = node.arguments.map((arg) => infer(arg, scope));
  const name = builtInName(node.callee, scope);
  if (name === undefined) {
    const type = infer(node.callee, scope);
    const instance = type.name === "Class" ? callType(type, args) : ANY;
    const records = recordsOf(instance);
    if (records && args.length > 0) findings().noteRDD(node, "new", records);
    return instance;
  }
  const member = findMember(CONSTRUCTORS, name);
  return member
    ? resolveMember(CONSTRUCTORS, member, { args, typeArguments: typeArgumentsOf(node, scope) })
    : tagNamed(name);
}

function assignmentType({ operator, left, right }: ast.AssignmentExpression, scope: Scope): Type {
  const given = infer(right, scope);
  const type = operator === "=" ? given : binaryType(operator.slice(0, -1), infer(left, scope), given);
  if (!isMember(left)) {
    bindPattern(left, type, scope, (name, part) => scope.assign(name, part));
  } else if (left.object.type === "ThisExpression") {
    const [name, fields] = [propertyName(left), scope.frame?.fields];
    if (name !== undefined) fields?.set(name, types.conform(fields.get(name) ?? ANY, types.settled(type)));
  } else if (left.object.type === "Identifier") {
    widenPart(left.object.name, left, type, scope);
  }
  return type;
}

/** After `acc[0] += 0.5` or `acc.sum += 0.5`, that part of `acc` is a double. */
function widenPart(name: string, target: MemberNode, type: Type, scope: Scope): void {
  const variable = scope.lookUp(name);
  if (!variable) return;
  const { type: whole } = variable;
  const key = propertyName(target);
  const position = whole.fields ? whole.fields.indexOf(key ?? "") : whole.name === "Tuple" ? Number(key) : -1;
  if (whole.args[position])
    variable.type = {
      ...whole,
      args: whole.args.with(position, types.joinKnown(whole.args[position], types.asRecord(type))),
    };
  else if (target.computed && whole.fields?.length === 0)
    variable.type = tagNamed("Record", types.STRING, types.asRecord(type));
  else if (target.computed) scope.fill(name, type);
}

/** An expression's type. A spread has the type of its elements. */
export function infer(node: ast.Node, scope: Scope): Type {
  switch (node.type) {
    case "NumericLiteral":
      return numberLiteralType(node);
    case "BigIntLiteral":
      return types.BIGINT;
    case "StringLiteral":
      return types.STRING;
    case "BooleanLiteral":
      return types.BOOLEAN;
    case "NullLiteral":
      return types.NULL;
    case "RegExpLiteral":
      return tagNamed("RegExp");
    case "TemplateLiteral":
      for (const part of node.expressions) infer(part, scope);
      return types.STRING;
    case "Identifier":
      return identifierType(node, scope);
    case "ThisExpression":
      return scope.frame?.receiver ?? ANY;
    case "ArrayExpression":
      return arrayType(node, scope);
    case "ObjectExpression":
      return objectType(node, scope);
    case "SpreadElement":
      return types.elementOf(infer(node.argument, scope));
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return functionType(node, scope);
    case "ClassExpression":
      return classType(node, scope).value;
    case "MemberExpression":
    case "OptionalMemberExpression":
      return accessType(node, infer(node.object, scope), scope);
    case "CallExpression":
    case "OptionalCallExpression":
      if (isMember(node.callee)) return methodCallType(node as ast.CallExpression, node.callee, scope);
      return callType(
        infer(node.callee, scope),
        node.arguments.map((arg) => infer(arg, scope)),
      );
    case "NewExpression":
      return newType(node, scope);
    case "UnaryExpression":
      return unaryType(node.operator, infer(node.argument, scope));
    case "UpdateExpression":
      return infer(node.argument, scope);
    case "BinaryExpression":
    case "LogicalExpression":
      return binaryType(node.operator, infer(node.left, scope), infer(node.right, scope));
    case "AssignmentExpression":
      return assignmentType(node, scope);
    case "ConditionalExpression":
      infer(node.test, scope);
      return types.join(infer(node.consequent, scope), infer(node.alternate, scope));
    case "SequenceExpression":
      return node.expressions.map((part) => infer(part, scope)).at(-1)!;
    case "AwaitExpression":
      return types.awaited(infer(node.argument, scope));
    case "YieldExpression": {
      const given = node.argument ? infer(node.argument, scope) : types.NULL;
      if (scope.frame)
        scope.frame.yielded = types.join(
          scope.frame.yielded,
          node.delegate ? types.elementOf(given) : types.asRecord(given),
        );
      return ANY;
    }
    case "TSAsExpression":
    case "TSTypeAssertion":
      return types.conform(typeFrom(node.typeAnnotation, scope), infer(node.expression, scope));
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "ParenthesizedExpression":
      return infer(node.expression, scope);
    default:
      for (const child of childrenOf(node)) infer(child, scope);
      return ANY;
  }
}
