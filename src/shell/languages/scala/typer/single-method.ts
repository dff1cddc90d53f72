// A lambda where a trait with one abstract method is expected: it becomes that method of an anonymous class.
import { UNDEFINED } from "../backend/code.js";
import { apply, HIDDEN, nameAt, type Expression, type Statement, type TypeTree } from "../syntax/tree.js";
import { typeBlock } from "./blocks.js";
import { declaredMembers, findMember } from "./members.js";
import type { Method, Type, Typed } from "./model.js";
import type { Scope } from "./scope.js";
import { ancestryOf, functionOf, is, isKnown } from "./types.js";

function abstractNames(type: Type): string[] {
  if (is(type, "Ordering")) return ["compare"];
  const ancestry = ancestryOf(type);
  const names = new Set(ancestry.flatMap(({ symbol }) => [...(symbol?.members.keys() ?? [])]));
  return [...names].filter((name) => declaredMembers(ancestry, name).every(({ member }) => member.isAbstract));
}

export function singleMethodOf(type: Type, scope: Scope, at: number): Method | undefined {
  const names = isKnown(type) && !type.parameter ? abstractNames(type) : [];
  const term = names.length === 1 ? findMember({ type, code: UNDEFINED }, names[0], scope, at) : undefined;
  const [method, ...others] = term?.kind === "methods" ? term.overloads : [];
  return others.length === 0 && method?.lists.length === 1 && method.typeParameters.length === 0 ? method : undefined;
}

export function typeAsSingleMethod(lambda: Expression, method: Method, expected: Type, scope: Scope): Typed {
  const { at } = lambda;
  const treeOf = (type: Type): TypeTree => ({
    at,
    kind: "singleton",
    of: { at, kind: "typed", typed: { type, code: UNDEFINED } },
  });
  const [held, className, modifiers] = [`${HIDDEN}lambda`, "$anonfun$1", new Set<string>()];
  const inputs = method.lists[0].parameters.map(({ type }) => type);
  const parameters = inputs.map((type, i) => ({ at, name: `${HIDDEN}input${i}`, type: treeOf(type) }));
  const implementation: Statement = {
    ...{ at, kind: "def", name: method.name, modifiers, typeParameters: [], result: treeOf(method.result()) },
    lists: [{ parameters, isImplicit: false }],
    body: apply(nameAt(at, held), ...parameters.map(({ name }) => nameAt(at, name))),
  };
  // The lambda stands outside the class, whose members it must not see.
  const statements: Statement[] = [
    { at, kind: "val", name: held, modifiers, type: treeOf(functionOf(inputs, method.result())), value: lambda },
    {
      ...{ at, kind: "class", name: className, modifiers, typeParameters: [], lists: [] },
      parents: [{ type: treeOf(expected), lists: [] }],
      body: [implementation],
    },
    { at, kind: "new", type: { at, kind: "named", name: className, args: [] } },
  ];
  return { type: expected, code: typeBlock(statements, expected, scope).code };
}
