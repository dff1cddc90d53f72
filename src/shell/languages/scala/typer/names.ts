// Paths: what a name, a type or an import refers to.
import { isKnownPackage, packageNames, packageTerm, packageType } from "../library/packages.js";
import { ScalaError, type Expression, type Import, type TypeParameterTree, type TypeTree } from "../syntax/tree.js";
import { applyTerm } from "./apply.js";
import { typeExpression } from "./expressions.js";
import { findMember, implicitMembers, memberNames, requireMember } from "./members.js";
import { notFound, notInLibrary, NotInLibrary } from "./messages.js";
import { once, valueTerm, type Term, type Type, type Typed, type TypeEntry, type TypeParameter } from "./model.js";
import type { Scope, Source } from "./scope.js";
import { noteReference } from "./serializable.js";
import { ancestryOf, ANY, baseType, plain, typeNamed, UNKNOWN, variableFor } from "./types.js";
import { js, quoted, text } from "../backend/code.js";

/** A package, or else the value in front of a dot. */
export function typeQualifier(tree: Expression, scope: Scope): Term {
  if (tree.kind !== "name" && tree.kind !== "select") return valueTerm(typeExpression(tree, UNKNOWN, scope));
  const term = typeTerm(tree, scope);
  return term.kind === "methods"
    ? valueTerm(applyTerm(term, { at: tree.at, types: [], lists: [] }, UNKNOWN, scope))
    : term;
}

export function enclosingThis(qualifier: string, scope: Scope, at: number): Typed {
  const found = scope.enclosure.classes.find(({ symbol }) => !qualifier || symbol.name === qualifier);
  if (!found) throw new ScalaError("this can be used only in a class, object, or template", at);
  return found.self;
}

/** What a name or a selection refers to, before any arguments are applied. */
export function typeTerm(tree: Expression & { kind: "name" | "select" }, scope: Scope): Term {
  const { name, at } = tree;
  if (tree.kind === "name") {
    const term = scope.term(name) ?? notFound("value", name, scope, at);
    if (term.kind === "value") noteReference(term.type, term.code);
    return term;
  }
  if (tree.receiver.kind === "super") {
    const { type } = enclosingThis("", scope, at);
    const parent = { type: typeNamed("super"), code: text("super") };
    return findMember(parent, name, scope, at, ancestryOf(type).slice(1)) ?? notFound("value", name, scope, at);
  }
  const qualifier = typeQualifier(tree.receiver, scope);
  if (qualifier.kind === "package")
    return packageTerm(qualifier.path, name) ?? notInLibrary(`${qualifier.path}.${name}`, at);
  return requireMember(qualifier as Typed, name, scope, at);
}

function typeIn(qualifier: Term, name: string): TypeEntry | undefined {
  if (qualifier.kind === "package") return packageType(qualifier.path, name);
  if (qualifier.kind !== "value") return undefined;
  if (name === "Value" && baseType(qualifier.type, "Enumeration"))
    return { arity: 0, apply: () => typeNamed("Enumeration.Value", plain(qualifier.type)) };
  const inner = ancestryOf(qualifier.type)
    .map(({ symbol }) => symbol?.types.get(name))
    .find(Boolean);
  return inner ?? packageType(qualifier.type.name.replace(/\.type$/, ""), name);
}

export function typeEntryOf(tree: TypeTree & { kind: "named" }, scope: Scope): TypeEntry {
  const { name, at } = tree;
  if (!tree.qualifier) return scope.type(name) ?? notFound("type", name, scope, at);
  const qualifier = typeQualifier(tree.qualifier, scope);
  return (
    typeIn(qualifier, name) ??
    (qualifier.kind === "package" ? notInLibrary(`${qualifier.path}.${name}`, at) : notFound("type", name, scope, at))
  );
}

export function resolveType(tree: TypeTree, scope: Scope): Type {
  if (tree.kind === "singleton") return typeExpression(tree.of, UNKNOWN, scope).type;
  const args = tree.args.map((arg) => resolveType(arg, scope));
  if (tree.kind === "builtIn") return tree.name === "?" ? ANY : typeNamed(tree.name, ...args);
  const entry = typeEntryOf(tree, scope);
  if (entry.arity !== undefined && entry.arity !== args.length) {
    throw new ScalaError(
      args.length === 0
        ? `type ${tree.name} takes type parameters`
        : `wrong number of type arguments for ${tree.name}, should be ${entry.arity}`,
      tree.at,
    );
  }
  // `Array[_]` takes any array, where `Array[Any]` takes only itself.
  return entry.apply(
    args.map((arg, i) =>
      tree.args[i].kind === "builtIn" && tree.args[i].name === "?" ? { ...arg, isWildcard: true } : arg,
    ),
  );
}

/** The JVM's name for what the library lacks, if it does. A class in a class follows a `$`. */
function jvmNameOf(
  name: string,
  qualifier: Expression | undefined,
  resolve: () => unknown,
  scope: Scope,
): string | undefined {
  try {
    resolve();
    return undefined;
  } catch (error) {
    if (!(error instanceof NotInLibrary)) throw error;
    if (qualifier?.kind !== "name" && qualifier?.kind !== "select") return error.path;
    const before = qualifier.kind === "select" ? qualifier.receiver : undefined;
    const outer = jvmNameOf(qualifier.name, before, () => typeTerm(qualifier, scope), scope);
    return outer ? `${outer}$${name}` : error.path;
  }
}

/** `classOf` a class that only a JVM has, such as an input format. It is a name, and its instances are read as records. */
export function jvmClassLiteral(tree: TypeTree, scope: Scope): Typed | undefined {
  const name = tree.kind === "named" && jvmNameOf(tree.name, tree.qualifier, () => typeEntryOf(tree, scope), scope);
  if (!name) return undefined;
  const instances = typeNamed(name.startsWith("org.apache.hadoop.") ? "Any" : "Record");
  return { type: typeNamed("Class", instances), code: js("new @objects.JvmClass(%0)", quoted(name)) };
}

/** Declares type parameters in a scope. Their bounds are read by the function that it gives, once every name is in. */
export function declareTypeParameters(
  trees: readonly TypeParameterTree[],
  scope: Scope,
): [TypeParameter[], readBounds: () => void] {
  const parameters = trees.map(({ name, isInvariant }): TypeParameter => ({ name, isInvariant }));
  for (const parameter of parameters)
    scope.types.set(parameter.name, { arity: 0, apply: () => variableFor(parameter) });
  const readBounds = (): void =>
    trees.forEach(({ upper, lower }, i) =>
      Object.assign(parameters[i], {
        upper: upper && resolveType(upper, scope),
        lower: lower && resolveType(lower, scope),
      }),
    );
  return [parameters, once(readBounds, () => {})];
}

/** The members of a package or of a value, as names in scope. */
export function membersAsSource(qualifier: Term, scope: Scope, at: number, inherited: readonly string[] = []): Source {
  const value = qualifier.kind === "value" ? qualifier : undefined;
  const names = once(() => (qualifier.kind === "package" ? packageNames(qualifier.path) : memberNames(value!.type)));
  return {
    term: (name) =>
      qualifier.kind === "package"
        ? packageTerm(qualifier.path, name, false)
        : names().includes(name) || inherited.includes(name)
          ? findMember(value!, name, scope, at)
          : undefined,
    type: (name) => typeIn(qualifier, name),
    implicits: () => (value ? implicitMembers(value) : []),
    names,
  };
}

/** An import is read when a name is first looked for in it, so one that is never used costs and breaks nothing. */
export function importSource(tree: Import, scope: Scope): Source & { check(): void } {
  const { names, isWildcard, at } = tree;
  const qualifier = once<Term | undefined>(
    () => typeQualifier(tree.from, scope),
    () => undefined,
  );
  const imported = once(() => membersAsSource(qualifier()!, scope, at));
  // While its qualifier is being looked up, an import offers nothing.
  const members = (): Source | undefined => qualifier() && imported();
  const pathOf = (term: Term | undefined): string | undefined => (term?.kind === "package" ? term.path : undefined);

  function lookUp<Found>(name: string, find: (source: Source, name: string) => Found | undefined): Found | undefined {
    if (!names.has(name) && !isWildcard) return undefined;
    const [source, original, path] = [members(), names.get(name) ?? name, pathOf(qualifier())];
    const found = source && find(source, original);
    const isMissing = !found && path && names.has(name) && !source!.names().includes(original);
    return isMissing ? notInLibrary(`${path}.${original}`, at) : found;
  }

  return {
    term: (name) =>
      lookUp(
        name,
        (source, original) =>
          source.term(original) ??
          (names.has(name) && /^[a-z]/.test(original) && pathOf(qualifier())
            ? packageTerm(pathOf(qualifier())!, original)
            : undefined),
      ),
    type: (name) => lookUp(name, (source, original) => source.type(original)),
    implicits: () => members()?.implicits() ?? [],
    names: () => (isWildcard ? (members()?.names() ?? []) : [...names.keys()]),
    unknownImport() {
      const path = pathOf(qualifier());
      // Of Java's packages we have only a class or two.
      return isWildcard && path && (!isKnownPackage(path) || path.startsWith("java.")) ? tree : undefined;
    },
    check: () => void qualifier(),
  };
}
