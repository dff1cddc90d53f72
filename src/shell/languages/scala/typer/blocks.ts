// Statements in a row. All their names are declared first, so that a `def` or a class can be used above its line.
import { block, callOf, define, js, lambda, refer, UNDEFINED, type Code, type Reference } from "../backend/code.js";
import {
  isExpression,
  ScalaError,
  type AliasDefinition,
  type MethodDefinition,
  type Statement,
  type ValueDefinition,
} from "../syntax/tree.js";
import { declareClasses, type DeclaredClasses } from "./classes.js";
import { typeExpression } from "./expressions.js";
import { declareMethod, declareValue } from "./methods.js";
import { once, type Entry, type Method, type Type, type Typed, type TypeEntry } from "./model.js";
import { declareTypeParameters, importSource, resolveType } from "./names.js";
import type { Scope } from "./scope.js";
import { bindParameters, is, plain, substitute, UNIT } from "./types.js";

export function aliasEntry(tree: AliasDefinition, outer: Scope, shownAs: string = tree.name): TypeEntry {
  const scope = outer.inner();
  const [parameters] = declareTypeParameters(tree.typeParameters, scope);
  const cyclic = (): never => {
    throw new ScalaError(`illegal cyclic reference involving type ${tree.name}`, tree.at);
  };
  const type = once(() => resolveType(tree.type, scope), cyclic);
  return {
    arity: parameters.length,
    apply: (args) =>
      parameters.length === 0 ? { ...type(), alias: shownAs } : substitute(type(), bindParameters(parameters, args)),
  };
}

/** Only the driver can use these, and Scala's closures reach more than they use, so they stay behind in a task. */
export const staysOnDriver = (type: Type): boolean =>
  is(type, "SparkContext", "SparkSession", "RDD", "StreamingContext", "DStream");

export class Block {
  /** Definitions that come before every statement. */
  private readonly hoisted: (() => Code)[] = [];
  private readonly inPlace = new Map<Statement, () => Code[]>();
  private readonly overloads = new Map<string, (() => Method)[]>();
  /** The reference of each name that is declared here. */
  readonly references = new Map<string, Reference>();
  readonly classes: DeclaredClasses;

  constructor(
    private readonly statements: readonly Statement[],
    readonly scope: Scope,
  ) {
    for (const statement of statements) {
      if (statement.kind === "val" || statement.kind === "var") this.declareValue(statement);
      else if (statement.kind === "def") this.declareMethod(statement);
      else if (statement.kind === "type") scope.types.set(statement.name, aliasEntry(statement, scope));
      else if (statement.kind === "import") {
        const source = importSource(statement, scope);
        scope.sources.push(source);
        this.inPlace.set(statement, () => (source.check(), []));
      }
    }
    this.classes = declareClasses(statements, scope, scope);
    for (const [name, entry] of this.classes.terms) scope.declare(name, entry, statements[0].at);
  }

  /** The statements' code, and the last one's value. Statements are typed in order, so that the first mistake is reported. */
  type(expected: Type): { statements: Code[]; result: Typed } {
    const last = this.statements.at(-1);
    const codes = this.statements.flatMap((statement) => {
      if (!isExpression(statement)) return this.inPlace.get(statement)?.() ?? [];
      return statement === last ? [] : [typeExpression(statement, UNIT, this.scope.inner()).code];
    });
    const hoisted = [...this.classes.code(), ...this.hoisted.map((make) => make())];
    const result =
      last && isExpression(last) ? typeExpression(last, expected, this.scope.inner()) : { type: UNIT, code: UNDEFINED };
    return { statements: [...hoisted, ...codes], result };
  }

  private declareValue(tree: ValueDefinition): void {
    const { name, at, kind, modifiers } = tree;
    if (!tree.value) throw new ScalaError("only classes can have declared but undefined members", at);
    const reference = this.scope.newReference(name, kind === "var");
    const value = declareValue(tree, this.scope);
    const isLazy = modifiers.has("lazy");
    const read = isLazy ? js("%0.value", refer(reference)) : refer(reference);
    const assign = kind === "var" ? (code: Code): Code => js("%0 = %1", refer(reference), code) : undefined;
    const stableName = kind === "val" && reference.cell ? name : undefined;
    const entry: Entry = {
      term: () => ({ kind: "value", type: value.type(), code: read, assign, stableName }),
      isImplicit: modifiers.has("implicit"),
    };
    this.scope.declare(name, entry, at);
    this.references.set(name, reference);
    this.inPlace.set(tree, () => [
      define(reference, isLazy ? js("new @objects.Lazy(%0)", lambda([], value.code())) : value.code(), kind === "var"),
    ]);
  }

  private declareMethod(tree: MethodDefinition): void {
    const { name, at, modifiers } = tree;
    if (!tree.body) throw new ScalaError("only classes can have declared but undefined members", at);
    const reference = this.scope.newReference(name);
    const typed = declareMethod(tree, this.scope);
    const overloads = this.overloads.get(name) ?? [];
    overloads.push(() => typed.method(new Map(), (args) => callOf(refer(reference), args), true));
    if (overloads.length === 1) {
      this.overloads.set(name, overloads);
      this.references.set(name, reference);
      this.scope.declare(
        name,
        {
          term: () => ({ kind: "methods", overloads: overloads.map((make) => make()) }),
          isImplicit: modifiers.has("implicit"),
        },
        at,
      );
    }
    this.inPlace.set(tree, () => (typed.code(), []));
    this.hoisted.push(() => define(reference, typed.code()));
  }
}

export function typeBlock(statements: readonly Statement[], expected: Type, outer: Scope): Typed {
  const { statements: codes, result } = new Block(statements, outer.inner()).type(expected);
  return { type: plain(result.type), code: block(...codes, result.code) };
}
