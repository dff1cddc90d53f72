// Declares the classes, traits and objects among some statements.
import { define, js, lambda, refer, type Code } from "../backend/code.js";
import type { ClassDefinition, Statement } from "../syntax/tree.js";
import { classCode } from "./class-code.js";
import { declareTemplate, type Template } from "./templates.js";
import { valueTerm, type ClassSymbol, type Entry } from "./model.js";
import type { Scope } from "./scope.js";
import { ancestryOf, ownTypeOf } from "./types.js";

export interface DeclaredClasses {
  /** Objects, companions, and the conversions that implicit classes are. */
  readonly terms: Map<string, Entry>;
  /** Those declared here, and then those inside them. */
  readonly templates: Template[];
  code(): Code[];
}

const isClass = (statement: Statement): statement is ClassDefinition =>
  ["class", "trait", "object"].includes(statement.kind);

/** A case class has a companion even if none is written. */
function missingCompanions(trees: readonly ClassDefinition[]): ClassDefinition[] {
  return trees
    .filter(
      ({ kind, name, modifiers }) =>
        kind === "class" &&
        modifiers.has("case") &&
        !trees.some((other) => other.kind === "object" && other.name === name),
    )
    .map(({ at, name }) => ({
      at,
      name,
      kind: "object",
      modifiers: new Set(["synthetic"]),
      typeParameters: [],
      lists: [],
      parents: [],
      body: [],
    }));
}

/**
 * `scope` is where their names are seen. Their code stands in `home`, the nearest block: a class inside an object is
 * written beside that object.
 */
export function declareClasses(statements: readonly Statement[], scope: Scope, home: Scope): DeclaredClasses {
  const written = statements.filter(isClass);
  const own = [...written, ...missingCompanions(written)].map((tree) => declareTemplate(tree, scope, home));
  const terms = new Map<string, Entry>();
  for (const { symbol } of own) {
    const { name, tree, instance } = symbol;
    symbol.companion = own.find(
      (other) => other.symbol.name === name && Boolean(other.symbol.instance) !== Boolean(instance),
    )?.symbol;
    if (instance)
      terms.set(name, {
        term: () => valueTerm({ type: ownTypeOf(symbol), code: instance }),
        isImplicit: tree.modifiers.has("implicit"),
      });
    else
      scope.types.set(name, { arity: symbol.typeParameters.length, apply: (args) => ({ ...ownTypeOf(symbol), args }) });
    if (!instance && tree.modifiers.has("implicit"))
      terms.set(name, { term: () => ({ kind: "methods", overloads: symbol.constructors() }), isImplicit: true });
  }
  for (const template of own) template.declareMembers();
  const templates = [...own, ...own.flatMap(({ nested }) => nested)];
  return { terms, templates, code: () => parentsFirst(templates).flatMap(definitionsOf) };
}

function parentsFirst(templates: readonly Template[]): Template[] {
  const depthOf = (symbol: ClassSymbol): number =>
    ancestryOf(ownTypeOf(symbol)).filter((ancestor) => ancestor.symbol).length;
  return templates.toSorted((a, b) => depthOf(a.symbol) - depthOf(b.symbol));
}

/** An object is made when it is first used, by the function that stands for it. */
function definitionsOf(template: Template): Code[] {
  const { symbol, accessor } = template;
  const definition = define(symbol.reference, classCode(template));
  return accessor
    ? [definition, define(accessor, lambda([], js("%0.instance ?? new %0()", refer(symbol.reference))))]
    : [definition];
}
