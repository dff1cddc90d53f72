import type { Node, TSType, TSTypeElement } from "@babel/types";
import { tags } from "../../../engine/index.js";
import type { Scope } from "./scope.js";
import {
  ANY,
  arrayOf,
  BIGINT,
  BOOLEAN,
  elementOf,
  joinAll,
  NOTHING,
  NULL,
  NUMBER,
  STRING,
  tagNamed,
  tupleOf,
  UNIT,
  type Type,
} from "./types.js";

const KEYWORDS: Partial<Record<TSType["type"], Type>> = {
  TSNumberKeyword: NUMBER,
  TSBigIntKeyword: BIGINT,
  TSStringKeyword: STRING,
  TSBooleanKeyword: BOOLEAN,
  TSVoidKeyword: UNIT,
  TSNullKeyword: NULL,
  TSUndefinedKeyword: NULL,
  TSNeverKeyword: NOTHING,
};

const LITERALS: Record<string, Type> = { StringLiteral: STRING, NumericLiteral: NUMBER, BooleanLiteral: BOOLEAN };

const SYNONYMS = new Map([
  ...["ReadonlyArray"].map((name) => [name, "Array"] as const),
  ...["RecordIterator", "IterableIterator", "Generator", "Iterable"].map((name) => [name, "Iterator"] as const),
  ...["ValueMap", "ReadonlyMap"].map((name) => [name, "Map"] as const),
  ...["ReadonlySet"].map((name) => [name, "Set"] as const),
]);

/** The name of a property, unless it is computed. */
export function keyName(member: { key: Node; computed?: boolean | null }): string | undefined {
  const { key, computed } = member;
  if (key.type === "StringLiteral" || key.type === "NumericLiteral") return String(key.value);
  return key.type === "Identifier" && !computed ? key.name : undefined;
}

export function typeOfMembers(members: readonly TSTypeElement[], scope: Scope): Type {
  const [first] = members;
  if (members.length === 1 && first.type === "TSIndexSignature")
    return tagNamed("Record", STRING, annotationOf(first, scope) ?? ANY);
  const properties = members.flatMap((member) =>
    member.type === "TSPropertySignature" && keyName(member) ? [member] : [],
  );
  return tags.objectOf(
    properties.map((property) => keyName(property)!),
    properties.map((property) => annotationOf(property, scope) ?? ANY),
  );
}

/** An object with the fields of all. It is `Any` unless all are objects. */
export function merged(parts: readonly Type[]): Type {
  if (!parts.every(({ fields }) => fields)) return ANY;
  const fields = new Map(parts.flatMap((part) => part.fields!.map((field, i) => [field, part.args[i]] as const)));
  return tags.objectOf([...fields.keys()], [...fields.values()]);
}

function tupleFrom(elements: readonly Node[], scope: Scope): Type {
  const parts = elements.map((element) => typeFrom(element, scope));
  const isFixed = parts.length >= 2 && !elements.some(({ type }) => type === "TSRestType");
  return isFixed ? tupleOf(...parts) : arrayOf(joinAll(parts));
}

export function typeFrom(node: Node, scope: Scope): Type {
  switch (node.type) {
    case "TSTypeAnnotation":
    case "TSParenthesizedType":
    case "TSOptionalType":
      return typeFrom(node.typeAnnotation, scope);
    case "TSTypeOperator":
      return node.operator === "readonly" ? typeFrom(node.typeAnnotation, scope) : ANY;
    case "TSNamedTupleMember":
      return typeFrom(node.elementType, scope);
    case "TSArrayType":
      return arrayOf(typeFrom(node.elementType, scope));
    case "TSTupleType":
      return tupleFrom(node.elementTypes, scope);
    case "TSUnionType":
      return joinAll(node.types.map((part) => typeFrom(part, scope)));
    case "TSLiteralType":
      return LITERALS[node.literal.type] ?? ANY;
    case "TSRestType":
      return elementOf(typeFrom(node.typeAnnotation, scope));
    case "TSIntersectionType":
      return merged(node.types.map((part) => typeFrom(part, scope)));
    case "TSExpressionWithTypeArguments":
      return (node.expression.type === "Identifier" && scope.typeNamed(node.expression.name)) || ANY;
    case "TSTypePredicate":
      return node.asserts ? UNIT : BOOLEAN;
    case "TSTypeLiteral":
      return typeOfMembers(node.members, scope);
    case "TSFunctionType":
      return tagNamed("Function", ...[...node.parameters, node].map((part) => annotationOf(part, scope) ?? ANY));
    case "TSTypeReference": {
      if (node.typeName.type !== "Identifier" || node.typeName.name === "const") return ANY;
      const { name } = node.typeName;
      return scope.typeNamed(name) ?? tagNamed(SYNONYMS.get(name) ?? name, ...typeArgumentsOf(node, scope));
    }
    default:
      return KEYWORDS[node.type as TSType["type"]] ?? ANY;
  }
}

export function annotationOf(node: Node, scope: Scope): Type | undefined {
  if (node.type === "TSParameterProperty") return annotationOf(node.parameter, scope);
  if (node.type === "AssignmentPattern") return annotationOf(node.left, scope);
  return "typeAnnotation" in node && node.typeAnnotation ? typeFrom(node.typeAnnotation, scope) : undefined;
}

/** The types in angle brackets after a name. */
export function typeArgumentsOf(node: { typeParameters?: Node | null }, scope: Scope): Type[] {
  const list = node.typeParameters;
  return list?.type === "TSTypeParameterInstantiation" ? list.params.map((param) => typeFrom(param, scope)) : [];
}

/** A generic declaration's own type parameters are `Any`, so that its arguments' types show through. */
export function declareTypeParameters(node: { typeParameters?: Node | null }, scope: Scope): Scope {
  if (node.typeParameters?.type === "TSTypeParameterDeclaration")
    for (const { name } of node.typeParameters.params) scope.types.set(name, ANY);
  return scope;
}
