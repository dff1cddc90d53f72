// A `def`, wherever it stands. All of its parameter lists become one, followed by a tag for each type parameter.
import {
  block,
  define,
  js,
  quoted,
  refer,
  UNDEFINED,
  type Code,
  type FunctionCode,
  type Reference,
} from "../backend/code.js";
import { ScalaError, type MethodDefinition, type ParameterList, type ValueDefinition } from "../syntax/tree.js";
import { defaultValue, tagCode } from "./coerce.js";
import { check, typeExpression } from "./expressions.js";
import {
  once,
  valueTerm,
  type Call,
  type Method,
  type MethodList,
  type Substitution,
  type Type,
  type Typed,
  type TypeParameter,
} from "./model.js";
import { declareTypeParameters, resolveType } from "./names.js";
import type { Scope } from "./scope.js";
import { ANY, plain, substitute, typeNamed, UNKNOWN, variableFor } from "./types.js";

/** Parameter lists, declared in a scope. */
export interface Parameters {
  readonly lists: MethodList[];
  /** Each parameter as the body sees it. */
  readonly values: (Typed & { readonly reference: Reference })[];
  /** Typed late, since a default may name what is declared after the signature is read. */
  code(): FunctionCode["parameters"];
  /** What the body starts with. */
  readonly prologue: Code[];
}

export function declareParameters(trees: readonly ParameterList[], scope: Scope): Parameters {
  const lists = trees.map(({ parameters, isImplicit }) => ({
    isImplicit,
    parameters: parameters.map(({ name, type, isByName, isRepeated, default: fallback }) => ({
      name,
      type: resolveType(type!, scope),
      isByName,
      isRepeated,
      hasDefault: Boolean(fallback),
    })),
  }));
  const all = trees.flatMap(({ parameters, isImplicit }, i) =>
    parameters.map((tree, j) => ({
      tree,
      isImplicit,
      type: lists[i].parameters[j].type,
      reference: { name: tree.name },
    })),
  );
  const prologue: Code[] = [];
  const values = all.map(({ tree, type, reference, isImplicit }) => {
    let value: Typed = { type, code: tree.isByName ? js("%0()", refer(reference)) : refer(reference) };
    if (tree.isRepeated) {
      const wrapped = { name: tree.name };
      prologue.push(define(wrapped, js("@sequences.wrapArray(%0)", refer(reference))));
      value = { type: typeNamed("Seq", type), code: refer(wrapped) };
    }
    scope.declare(tree.name, { term: () => valueTerm(value), isImplicit }, tree.at);
    return { ...value, reference };
  });
  const code = (): FunctionCode["parameters"] =>
    all.map(({ tree, type, reference }) => {
      const fallback = tree.default && check(tree.default, type, scope);
      return {
        reference,
        default: fallback && tree.isByName ? { kind: "function", parameters: [], body: fallback } : fallback,
      };
    });
  return { lists, values, code, prologue };
}

/** The hidden parameters that hold type parameters' tags. A caller from TypeScript leaves them out. */
export function tagParameters(parameters: readonly TypeParameter[]): FunctionCode["parameters"] {
  return parameters.map(({ name }) => ({ reference: { name: `$${name}` }, default: quoted(ANY) }));
}

export const tagArguments = (parameters: readonly TypeParameter[], { solution }: Call): Code[] =>
  parameters.map((parameter) => tagCode(solution.get(parameter)!));

export interface TypedMethod {
  /** The method, as a member of a type with these arguments. `invoke` makes the call from its arguments' code. */
  method(substitution: Substitution, invoke: (args: Code[], call: Call) => Code, mayJump: boolean): Method;
  parameterTypes(): Type[];
  code(): FunctionCode;
}

/** `inherited` gives the result type of the method that this one overrides, if there is one. */
export function declareMethod(
  tree: MethodDefinition,
  outer: Scope,
  inherited: () => Type | undefined = () => undefined,
): TypedMethod {
  const { name, at } = tree;
  const code = { kind: "function", parameters: [], body: UNDEFINED } as {
    -readonly [Key in keyof FunctionCode]: FunctionCode[Key];
  };
  const header = once(() => {
    const scope = outer.inner();
    const [typeParameters, readBounds] = declareTypeParameters(tree.typeParameters, scope);
    readBounds();
    const tags = tagParameters(typeParameters);
    typeParameters.forEach((parameter, i) => (parameter.tag = refer(tags[i].reference)));
    return {
      scope,
      typeParameters,
      tags,
      parameters: declareParameters(tree.lists, scope),
      result: tree.result && resolveType(tree.result, scope),
    };
  });
  const body = once(
    (): Typed => {
      const { scope, result } = header();
      const inner = scope.inner({ method: { name, result, code } });
      const wanted = result ?? (tree.typeParameters.length === 0 ? inherited() : undefined);
      if (!tree.body) return { type: result ?? typeNamed("Unit"), code: UNDEFINED };
      return wanted
        ? { type: wanted, code: check(tree.body, wanted, inner) }
        : typeExpression(tree.body, UNKNOWN, inner);
    },
    () => {
      const type = inherited();
      if (!type) throw new ScalaError(`recursive method ${name} needs result type`, at);
      return { type, code: UNDEFINED };
    },
  );

  function method(substitution: Substitution, invoke: (args: Code[], call: Call) => Code, mayJump: boolean): Method {
    // Each use has type parameters of its own, or a recursive call would take its own for those being solved.
    const declared = header().typeParameters;
    const typeParameters = declared.map(({ name: parameterName }): TypeParameter => ({ name: parameterName }));
    const all = new Map([
      ...substitution,
      ...declared.map((parameter, i) => [parameter, variableFor(typeParameters[i])] as const),
    ]);
    declared.forEach(({ upper, lower }, i) =>
      Object.assign(typeParameters[i], {
        upper: upper && substitute(upper, all),
        lower: lower && substitute(lower, all),
      }),
    );
    return {
      name,
      typeParameters,
      lists: substituteLists(header().parameters.lists, all),
      result: () => substitute(header().result ?? plain(body().type), all),
      invoke(call, type) {
        const args = [...call.args, ...tagArguments(typeParameters, call)];
        const isRecursion = mayJump && call.scope.enclosure.method?.code === code && !args.includes(UNDEFINED);
        return {
          type,
          code: isRecursion ? { kind: "recursion", call: invoke(args, call), args, into: code } : invoke(args, call),
        };
      },
    };
  }

  return {
    method,
    parameterTypes: () => header().parameters.lists.flatMap(({ parameters }) => parameters.map(({ type }) => type)),
    code() {
      const { parameters, tags } = header();
      return Object.assign(code, {
        parameters: [...parameters.code(), ...tags],
        body: block(...parameters.prologue, body().code),
      });
    },
  };
}

export function substituteLists(lists: readonly MethodList[], substitution: Substitution): MethodList[] {
  return lists.map((list) => ({
    ...list,
    parameters: list.parameters.map((parameter) => ({ ...parameter, type: substitute(parameter.type, substitution) })),
  }));
}

/** A `val` or a `var`. Its type is inferred when it is first needed. */
export function declareValue(
  tree: ValueDefinition,
  scope: Scope,
  inherited: () => Type | undefined = () => undefined,
): { type(): Type; code(): Code } {
  const declared = once(() => (tree.type ? resolveType(tree.type, scope) : inherited()));
  const value = once(
    (): Typed => {
      const type = declared();
      if (typeof tree.value !== "object") return { type: type!, code: defaultValue(type!) };
      return type
        ? { type, code: check(tree.value, type, scope.inner()) }
        : typeExpression(tree.value, UNKNOWN, scope.inner());
    },
    () => {
      throw new ScalaError(`recursive value ${tree.name} needs type`, tree.at);
    },
  );
  return {
    type: () => declared() ?? (tree.kind === "var" ? plain(value().type) : value().type),
    code: () => value().code,
  };
}
