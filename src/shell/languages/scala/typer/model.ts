// What names stand for while an input is being typed.
import type { Tag } from "../../../../engine/index.js";
import type { Code, Reference } from "../backend/code.js";
import type { ClassDefinition } from "../syntax/tree.js";
import type { Scope } from "./scope.js";

export interface Type extends Tag {
  readonly args: readonly Type[];
  /** Set for the user's classes, traits and objects. Any other type is known by its name. */
  readonly symbol?: ClassSymbol;
  readonly parameter?: TypeParameter;
  /** For `x.type`: the constant that the value is. */
  readonly singleton?: string;
  /** How scalac writes it, where that is more than the class that we keep. */
  readonly shownAs?: string;
  /** For the `_` in `Array[_]`, which is an `Any` that every type fits. */
  readonly isWildcard?: boolean;
  /** The name of the type alias that it was written as. */
  readonly alias?: string;
}

export interface TypeParameter {
  readonly name: string;
  upper?: Type;
  lower?: Type;
  readonly isInvariant?: boolean;
  /** Where a running program finds the tag of the type that it stands for. */
  tag?: Code;
}

export type Substitution = ReadonlyMap<TypeParameter, Type>;

export interface Typed {
  readonly type: Type;
  readonly code: Code;
  /** The name of the `val` at the prompt that this is, if it is one. */
  readonly stableName?: string;
  /** The value of an `Int` literal, which may also be a `Byte`, a `Short` or a `Char`. */
  readonly constant?: number;
}

export interface MethodParameter {
  readonly name: string;
  readonly type: Type;
  readonly isByName?: boolean;
  readonly isRepeated?: boolean;
  readonly hasDefault?: boolean;
}

export interface MethodList {
  readonly parameters: readonly MethodParameter[];
  readonly isImplicit: boolean;
}

/** A call whose types are all known. `args` has one code for each parameter, and `undefined` for a default. */
export interface Call {
  readonly args: readonly Code[];
  readonly solution: Substitution;
  readonly scope: Scope;
  readonly at: number;
}

export interface Method {
  /** Where it is defined, for a message: `object Point`. */
  readonly home?: string;
  readonly name: string;
  readonly typeParameters: readonly TypeParameter[];
  readonly lists: readonly MethodList[];
  /** A function, because an undeclared result is inferred only when it is first needed. */
  result(): Type;
  invoke(call: Call, result: Type): Typed;
  /** The library's methods may be called with or without `()`, as Java's may. */
  readonly isLibrary?: boolean;
}

export type Term =
  | ({ readonly kind: "value"; readonly assign?: (value: Code) => Code } & Typed)
  | { readonly kind: "methods"; readonly overloads: readonly Method[] }
  | { readonly kind: "package"; readonly path: string };

export interface Entry {
  term(): Term;
  readonly isImplicit?: boolean;
}

export interface TypeEntry {
  /** How many arguments it takes, if that is known. */
  readonly arity?: number;
  apply(args: readonly Type[]): Type;
}

export interface Member {
  readonly isImplicit?: boolean;
  readonly isAbstract?: boolean;
  readonly isPrivate?: boolean;
  /** Its name in JavaScript, and whether it is read as a property there. An override keeps both. */
  form(): { readonly name: string; readonly isProperty: boolean };
  /** Its parameters' types, or none for a value. */
  parameterTypes(): readonly Type[];
  bind(receiver: Code, substitution: Substitution): Term;
}

export interface ClassSymbol {
  readonly name: string;
  readonly tree: ClassDefinition;
  readonly typeParameters: readonly TypeParameter[];
  readonly members: Map<string, Member[]>;
  readonly types: Map<string, TypeEntry>;
  /** The JavaScript class. A trait's is a function that adds the trait to a class. */
  readonly reference: Reference;
  /** The object that it is a member of. */
  readonly owner?: ClassSymbol;
  /** The other of a class and an object that share a name. */
  companion?: ClassSymbol;
  /** For an object: its one instance. */
  readonly instance?: Code;
  parents(): readonly Type[];
  constructors(): readonly Method[];
}

export const valueTerm = (typed: Typed): Term => ({ kind: "value", ...typed });

/** Computes once. `onCycle` is called if the computation needs its own result. */
export function once<T>(compute: () => T, onCycle?: () => T): () => T {
  let state: "new" | "running" | [T] = "new";
  return () => {
    if (typeof state === "object") return state[0];
    if (state === "running" && onCycle) return onCycle();
    state = "running";
    try {
      return (state = [compute()])[0];
    } finally {
      if (state === "running") state = "new";
    }
  };
}
