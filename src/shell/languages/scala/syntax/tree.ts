// The small language that is left when Scala's sugar is gone. `at` is a position in the source, for errors and lines.
import type { Typed } from "../typer/model.js";

export type TypeTree = { readonly at: number } & (
  | {
      readonly kind: "named";
      readonly qualifier?: Expression;
      readonly name: string;
      readonly args: readonly TypeTree[];
    }
  | { readonly kind: "builtIn"; readonly name: "Tuple" | "Function" | "?"; readonly args: readonly TypeTree[] }
  | { readonly kind: "singleton"; readonly of: Expression }
);

export interface Argument {
  readonly value: Expression;
  readonly name?: string;
  /** As in `f(xs: _*)`. */
  readonly isSpread?: boolean;
}

export interface Parameter {
  readonly at: number;
  readonly name: string;
  readonly type?: TypeTree;
  readonly default?: Expression;
  readonly isByName?: boolean;
  readonly isRepeated?: boolean;
  readonly modifiers?: ReadonlySet<string>;
}

export interface ParameterList {
  readonly parameters: readonly Parameter[];
  readonly isImplicit: boolean;
}

export interface TypeParameterTree {
  readonly name: string;
  readonly upper?: TypeTree;
  readonly lower?: TypeTree;
  readonly isInvariant: boolean;
}

export interface Case {
  readonly pattern: Pattern;
  readonly guard?: Expression;
  readonly body: Expression;
}

export type Pattern = { readonly at: number } & (
  | { readonly kind: "wildcard" | "rest" }
  | { readonly kind: "bind"; readonly name: string; readonly pattern: Pattern }
  | { readonly kind: "typed"; readonly type: TypeTree; readonly pattern: Pattern }
  | { readonly kind: "equal"; readonly value: Expression }
  | { readonly kind: "tuple" | "either"; readonly parts: readonly Pattern[] }
  | { readonly kind: "extract"; readonly extractor: Expression; readonly parts: readonly Pattern[] }
);

export type Expression = { readonly at: number } & (
  | { readonly kind: "literal"; readonly type: string; readonly value: unknown }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "this" | "super"; readonly qualifier: string }
  | { readonly kind: "select"; readonly receiver: Expression; readonly name: string }
  | { readonly kind: "apply"; readonly callee: Expression; readonly args: readonly Argument[] }
  | { readonly kind: "typeApply"; readonly callee: Expression; readonly types: readonly TypeTree[] }
  | { readonly kind: "new"; readonly type: TypeTree }
  | { readonly kind: "eta"; readonly method: Expression }
  | { readonly kind: "lambda"; readonly parameters: readonly Parameter[]; readonly body: Expression }
  | { readonly kind: "cases"; readonly cases: readonly Case[] }
  | { readonly kind: "match"; readonly subject: Expression; readonly cases: readonly Case[] }
  | { readonly kind: "tuple"; readonly parts: readonly Expression[] }
  | { readonly kind: "formatted"; readonly format: string; readonly values: readonly Expression[] }
  | { readonly kind: "block"; readonly statements: readonly Statement[] }
  | { readonly kind: "if"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: "while"; readonly test: Expression; readonly body: Expression; readonly testsLast: boolean }
  | {
      readonly kind: "try";
      readonly body: Expression;
      readonly cases: readonly Case[];
      readonly finalizer?: Expression;
    }
  | { readonly kind: "throw" | "return"; readonly value: Expression }
  | { readonly kind: "assign"; readonly target: Expression; readonly value: Expression }
  | { readonly kind: "ascribe"; readonly value: Expression; readonly type: TypeTree }
  /** An expression that the typer has been through already. */
  | { readonly kind: "typed"; readonly typed: Typed }
);

interface Named {
  readonly at: number;
  readonly name: string;
  readonly modifiers: ReadonlySet<string>;
}

export interface ValueDefinition extends Named {
  readonly kind: "val" | "var";
  readonly type?: TypeTree;
  /** Absent if it is abstract, and "default" for `= _`. */
  readonly value?: Expression | "default";
}

export interface MethodDefinition extends Named {
  readonly kind: "def";
  readonly typeParameters: readonly TypeParameterTree[];
  readonly lists: readonly ParameterList[];
  readonly result?: TypeTree;
  readonly body?: Expression;
}

export interface Parent {
  readonly type: TypeTree;
  readonly lists: readonly (readonly Argument[])[];
}

export interface ClassDefinition extends Named {
  readonly kind: "class" | "trait" | "object";
  readonly typeParameters: readonly TypeParameterTree[];
  readonly lists: readonly ParameterList[];
  readonly parents: readonly Parent[];
  /** A secondary constructor is a `def` named "this", whose body starts with the call of another. */
  readonly body: readonly Statement[];
}

export interface AliasDefinition extends Named {
  readonly kind: "type";
  readonly typeParameters: readonly TypeParameterTree[];
  readonly type: TypeTree;
}

export interface Import {
  readonly kind: "import";
  readonly at: number;
  readonly from: Expression;
  /** Each imported name, by the name that it goes by. */
  readonly names: ReadonlyMap<string, string>;
  readonly isWildcard: boolean;
  readonly text: string;
}

export type Definition = ValueDefinition | MethodDefinition | ClassDefinition | AliasDefinition;
export type Statement = Definition | Import | Expression;

const NOT_EXPRESSIONS = ["val", "var", "def", "class", "trait", "object", "type", "import"];
export const isExpression = (statement: Statement): statement is Expression =>
  !NOT_EXPRESSIONS.includes(statement.kind);

/** Names that the compiler makes up start with this, and are never shown. */
export const HIDDEN = "x$";

export const nameAt = (at: number, name: string): Expression => ({ at, kind: "name", name });
export const unitAt = (at: number): Expression => ({ at, kind: "literal", type: "Unit", value: undefined });
export const select = (at: number, receiver: Expression, name: string): Expression => ({
  at,
  kind: "select",
  receiver,
  name,
});
export const apply = (callee: Expression, ...values: Expression[]): Expression => ({
  at: callee.at,
  kind: "apply",
  callee,
  args: values.map((value) => ({ value })),
});
export const call = (at: number, receiver: Expression, name: string, ...values: Expression[]): Expression =>
  apply(select(at, receiver, name), ...values);

/** A mistake in the source, at a position that is turned into a line and a column when it is reported. */
export class ScalaError extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

export function unsupported(what: string, at: number): never {
  throw new ScalaError(`${what} is not supported in this shell`, at);
}
