import type { Node, ObjectPattern } from "@babel/types";
import { tags } from "../../../engine/index.js";
import { annotationOf, keyName } from "./annotations.js";
import { infer } from "./expressions.js";
import { memberType } from "./members.js";
import type { Scope } from "./scope.js";
import { ANY, arrayOf, conform, elementAt, isUnknown, join, joinAll, elementOf, type Type } from "./types.js";

/** What `...rest` gets of an object. */
function remainder({ fields, args }: Type, { properties }: ObjectPattern): Type {
  if (!fields) return ANY;
  const taken = properties.map((property) => property.type === "ObjectProperty" && keyName(property));
  const isLeft = (_: unknown, i: number): boolean => !taken.includes(fields[i]);
  return tags.objectOf(fields.filter(isLeft), args.filter(isLeft));
}

/** Takes a type apart as a pattern takes a value apart, and gives each name its part. */
export function bindPattern(
  pattern: Node,
  given: Type,
  scope: Scope,
  bind: (name: string, type: Type, isAnnotated: boolean) => void,
): void {
  const declared = annotationOf(pattern, scope);
  const type = declared ? conform(declared, given) : given;
  switch (pattern.type) {
    case "Identifier":
      return bind(pattern.name, type, declared !== undefined && !isUnknown(declared));
    case "TSParameterProperty":
      return bindPattern(pattern.parameter, type, scope, bind);
    case "RestElement":
      return bindPattern(pattern.argument, type, scope, bind);
    case "AssignmentPattern": {
      const fallback = infer(pattern.right, scope);
      return bindPattern(pattern.left, isUnknown(type) ? fallback : join(type, fallback), scope, bind);
    }
    case "ArrayPattern":
      return pattern.elements.forEach((element, i) => {
        const rest = (): Type => arrayOf(type.name === "Tuple" ? joinAll(type.args.slice(i)) : elementOf(type));
        if (element) bindPattern(element, element.type === "RestElement" ? rest() : elementAt(type, i), scope, bind);
      });
    case "ObjectPattern":
      for (const property of pattern.properties) {
        if (property.type === "RestElement") bindPattern(property, remainder(type, pattern), scope, bind);
        else bindPattern(property.value, memberType(type, keyName(property) ?? ""), scope, bind);
      }
  }
}

export function declarePattern(pattern: Node, type: Type, scope: Scope, isStable: boolean = false): void {
  bindPattern(pattern, type, scope, (name, part, isAnnotated) => {
    scope.variables.set(name, { type: isStable ? part : { ...part, singleton: undefined }, isAnnotated, isStable });
  });
}
