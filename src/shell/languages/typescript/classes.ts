import type { ClassDeclaration, ClassExpression, ClassMethod, Node } from "@babel/types";
import { annotationOf, declareTypeParameters, keyName, typeFrom } from "./annotations.js";
import { infer } from "./expressions.js";
import { applyFunction, functionType } from "./functions.js";
import { callType } from "./members.js";
import { findings, type Scope } from "./scope.js";
import { ANY, conform, NOTHING, settled, tagNamed, type Type } from "./types.js";

/** A class as a value, which `new` calls, and as the type that its name stands for in annotations. */
export function classType(node: ClassDeclaration | ClassExpression, outer: Scope): { value: Type; instance: Type } {
  const scope = declareTypeParameters(node, outer.inner());
  const name = node.id?.name ?? "Object";
  const methods = node.body.body.filter((member): member is ClassMethod => member.type === "ClassMethod");
  const constructor = methods.find(({ kind }) => kind === "constructor");

  function lookUp(member: string, self: Type, isStatic: boolean): Type | undefined {
    const method = methods.find(
      (candidate) => keyName(candidate) === member && candidate.static === isStatic && candidate.kind !== "set",
    );
    if (!method || method === constructor) return undefined;
    return method.kind === "get"
      ? applyFunction(method, scope, [], { receiver: self })
      : functionType(method, scope, self);
  }

  function parentType(superClass: Node, args: readonly Type[]): Type {
    const usersClass = infer(superClass, scope);
    if (usersClass.name === "Class") return callType(usersClass, constructor ? [] : args);
    const list = node.superTypeParameters;
    const typeArguments =
      list?.type === "TSTypeParameterInstantiation" ? list.params.map((param) => typeFrom(param, scope)) : [];
    return superClass.type === "Identifier" ? tagNamed(superClass.name, ...typeArguments) : ANY;
  }

  let isConstructing = false;
  function construct(args: readonly Type[]): Type {
    if (isConstructing) return tagNamed(name);
    isConstructing = true;
    const parent = node.superClass ? parentType(node.superClass, args) : undefined;
    const fields = new Map(parent?.fields?.map((field, i) => [field, parent.args[i]]));
    for (const member of node.body.body) {
      const field = member.type === "ClassProperty" && !member.static ? keyName(member) : undefined;
      if (field === undefined || member.type !== "ClassProperty") continue;
      const inside = scope.inner({ returned: NOTHING, yielded: NOTHING, fields });
      fields.set(
        field,
        conform(annotationOf(member, scope) ?? ANY, member.value ? settled(infer(member.value, inside)) : ANY),
      );
    }
    if (constructor) applyFunction(constructor, scope, args, { fields });
    isConstructing = false;
    const members = (member: string, self: Type): Type | undefined =>
      lookUp(member, self, false) ?? parent?.members?.(member, self);
    return { name, fields: [...fields.keys()], args: [...fields.values()], members, parent };
  }

  const value: Type = {
    name: "Class",
    args: [],
    call: construct,
    members: (member, self) => lookUp(member, self, true),
  };
  scope.variables.set(name, { type: value });
  const instance = construct([]);
  scope.types.set(name, instance);
  for (const method of methods.filter((candidate) => candidate !== constructor)) {
    findings().uncalled.set(method, () =>
      applyFunction(method, scope, [], { receiver: method.static ? value : instance }),
    );
  }
  return { value, instance };
}
