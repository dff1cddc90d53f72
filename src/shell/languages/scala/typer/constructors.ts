import { block, define, js, placeholders, refer, type FunctionCode, type MemberCode } from "../backend/code.js";
import { libraryMember } from "../library/lookup.js";
import { ScalaError, unsupported, type Expression, type MethodDefinition, type TypeTree } from "../syntax/tree.js";
import { applyTerm } from "./apply.js";
import { check } from "./expressions.js";
import { declareParameters, substituteLists, tagArguments, tagParameters, type Parameters } from "./methods.js";
import type { Method, MethodList, Term, Type, TypeParameter } from "./model.js";
import { resolveType, typeEntryOf } from "./names.js";
import type { Scope } from "./scope.js";
import type { Template } from "./templates.js";
import { ANY, bindParameters, ownTypeOf, substitute, typeNamed, UNIT, UNKNOWN, variableFor } from "./types.js";

export interface Constructors {
  /** The primary one first. */
  readonly methods: Method[];
  /** The primary one's parameters, and the scope that has them. */
  readonly parameters: Parameters;
  readonly tags: FunctionCode["parameters"];
  readonly scope: Scope;
  /** The others, as static methods. */
  secondaryCode(): MemberCode[];
}

export function declareConstructors({ symbol, header, body, self }: Template): Constructors {
  function methodFor(lists: readonly MethodList[], template: string): Method {
    const typeParameters = symbol.typeParameters.map(({ name }): TypeParameter => ({ name }));
    const fresh = bindParameters(symbol.typeParameters, typeParameters.map(variableFor));
    const padded =
      lists.length === 0 || lists[0].isImplicit ? [{ parameters: [], isImplicit: false }, ...lists] : lists;
    return {
      ...{
        name: `constructor ${symbol.name}`,
        typeParameters,
        lists: substituteLists(padded, fresh),
        result: () => substitute(ownTypeOf(symbol), fresh),
      },
      invoke(call, type) {
        const args = [...call.args, ...tagArguments(typeParameters, call)];
        return { type, code: js(`${template}(${placeholders(args.length, 1)})`, refer(symbol.reference), ...args) };
      },
    };
  }

  const scope = header.inner();
  const parameters = declareParameters(symbol.tree.lists, scope);
  const trees = symbol.tree.body.filter(
    (statement): statement is MethodDefinition => statement.kind === "def" && statement.name === "this",
  );
  if (trees.length > 0 && symbol.typeParameters.length > 0)
    unsupported("a second constructor of a generic class", trees[0].at);
  const secondaries = trees.map((tree) => {
    const inner = body.inner();
    return { tree, scope: inner, parameters: declareParameters(tree.lists, inner) };
  });
  const methods = [
    methodFor(parameters.lists, "new %0"),
    ...secondaries.map((secondary, i) => methodFor(secondary.parameters.lists, `%0.$new${i}`)),
  ];

  const secondaryCode = (): MemberCode[] =>
    secondaries.map(({ tree, scope: inner, parameters: own }, i) => {
      const [first, ...rest] = (tree.body as Expression & { kind: "block" }).statements;
      const lists = [];
      for (let call = first as Expression; call.kind === "apply"; call = call.callee) lists.unshift(call.args);
      const made = applyTerm(
        { kind: "methods", overloads: methods.slice(0, i + 1) },
        { at: tree.at, types: [], lists },
        UNKNOWN,
        inner,
      );
      const code = block(
        ...own.prologue,
        define(self, made.code),
        check({ at: tree.at, kind: "block", statements: rest }, UNIT, inner),
        refer(self),
      );
      return { name: `$new${i}`, form: "static", code: { kind: "function", parameters: own.code(), body: code } };
    });
  return { methods, parameters, scope, tags: tagParameters(symbol.typeParameters), secondaryCode };
}

export function constructorsOfType(type: Type, at: number): Term {
  if (type.symbol) return { kind: "methods", overloads: type.symbol.constructors() };
  const owner = typeNamed(`${type.name}.type`);
  return libraryMember({ type: owner, code: js("null") }, [owner], "new") ?? unsupported(`new ${type.name}`, at);
}

/** What `new T` calls, and the type arguments that it was written with. */
export function constructorsOf(tree: TypeTree, scope: Scope): { term: Term; types: Type[] } {
  const isBare = tree.kind === "named" && tree.args.length === 0;
  const entry = isBare ? typeEntryOf(tree, scope) : undefined;
  const type = entry ? entry.apply(Array.from({ length: entry.arity ?? 0 }, () => ANY)) : resolveType(tree, scope);
  const { kind, modifiers } = type.symbol?.tree ?? {};
  if (kind === "trait" || modifiers?.has("abstract"))
    throw new ScalaError(`${kind} ${type.name} is abstract; cannot be instantiated`, tree.at);
  return { term: constructorsOfType(type, tree.at), types: entry?.arity ? [] : [...type.args] };
}
