import type { Desugarer } from "./desugar.js";
import type { Node } from "./parse.js";
import { nameAt, select, unitAt, unsupported } from "./tree.js";
import type * as tree from "./tree.js";

export function boundNames(pattern: tree.Pattern): string[] {
  if (pattern.kind === "bind") return [pattern.name, ...boundNames(pattern.pattern)];
  return pattern.kind === "typed"
    ? boundNames(pattern.pattern)
    : "parts" in pattern
      ? pattern.parts.flatMap(boundNames)
      : [];
}

/** `val (a, b) = e` becomes a match that gives a tuple, and one plain definition for each name. */
export function desugarBinding(
  kind: "val" | "var",
  target: Node,
  value: tree.ValueDefinition["value"],
  type: tree.TypeTree | undefined,
  modifiers: ReadonlySet<string>,
  desugarer: Desugarer,
): tree.ValueDefinition[] {
  const at = desugarer.at(target);
  if (target.type === "Pat.Var") return [{ at, kind, name: target.name.value, type, value, modifiers }];
  if (typeof value !== "object") return unsupported("a pattern without a value", at);
  const pattern = desugarer.pattern(target);
  const names = boundNames(pattern);
  const held = desugarer.freshName();
  const body: tree.Expression = {
    at,
    kind: "tuple",
    parts: [...names.map((name) => nameAt(at, name)), unitAt(at), unitAt(at)],
  };
  const subject: tree.Expression = type ? { at, kind: "ascribe", value, type } : value;
  return [
    {
      at,
      kind: "val",
      name: held,
      value: { at, kind: "match", subject, cases: [{ pattern, body }] },
      modifiers: new Set(),
    },
    ...names.map((name, i) => ({ at, kind, name, value: select(at, nameAt(at, held), `_${i + 1}`), modifiers })),
  ];
}

type Signature = Pick<tree.MethodDefinition, "typeParameters" | "lists">;

/** A context bound, as in `[T: Ordering]`, is one more implicit parameter. */
function signatureOf(typeClause: Node | undefined, clauses: Node[], desugarer: Desugarer): Signature {
  const declared: Node[] = typeClause?.values ?? [];
  const typeParameters = declared.map((node): tree.TypeParameterTree => {
    const { hi, lo, view } = node.bounds;
    if (node.tparamClause.values.length > 0) unsupported("a higher-kinded type parameter", desugarer.at(node));
    if (view?.length > 0) unsupported("a view bound", desugarer.at(node));
    return {
      name: node.name.value,
      upper: hi && desugarer.type(hi),
      lower: lo && desugarer.type(lo),
      isInvariant: !desugarer.modifiers(node).has("covariant"),
    };
  });
  const lists = clauses.map(({ values, mod }) => ({
    parameters: values.map((node: Node) => desugarer.parameter(node)) as tree.Parameter[],
    isImplicit: Boolean(mod),
  }));
  const evidence = declared
    .flatMap(({ bounds, name }) => bounds.context.map((bound: Node) => [bound, name]) as [Node, Node][])
    .map(([bound, name], i) => ({
      at: desugarer.at(bound),
      name: `evidence$${i + 1}`,
      type: { ...desugarer.type(bound), args: [desugarer.type(name)] },
    }));
  if (evidence.length > 0 && !lists.at(-1)?.isImplicit) lists.push({ parameters: [], isImplicit: true });
  lists.at(-1)?.parameters.unshift(...evidence);
  return { typeParameters, lists };
}

export function desugarClass(
  node: Node,
  kind: tree.ClassDefinition["kind"],
  desugarer: Desugarer,
): tree.ClassDefinition {
  const { inits, body, earlyClause } = node.templ;
  const at = desugarer.at(node);
  if (earlyClause) unsupported("an early initializer", at);
  if (body.selfOpt?.decltpe) unsupported("a self type", at);
  const self: string | undefined = body.selfOpt?.name.type === "Term.Name" ? body.selfOpt.name.value : undefined;
  const alias: tree.Statement[] = self
    ? [
        {
          at,
          kind: "def",
          name: self,
          modifiers: new Set(),
          typeParameters: [],
          lists: [],
          body: { at, kind: "this", qualifier: "" },
        },
      ]
    : [];
  return {
    ...{ at, kind, name: node.name.value, modifiers: desugarer.modifiers(node) },
    ...signatureOf(node.tparamClause, node.ctor?.paramClauses ?? [], desugarer),
    parents: inits.map((init: Node) => ({
      type: desugarer.type(init.tpe),
      lists: init.argClauses.map((clause: Node) => desugarer.arguments(clause)),
    })),
    body: [...alias, ...desugarStatements(body.stats, desugarer)],
  };
}

function desugarImport({ ref, importees }: Node, text: string, desugarer: Desugarer): tree.Import {
  const named = (importees as Node[]).filter(({ type }) => type === "Importee.Name" || type === "Importee.Rename");
  const names = new Map<string, string>(named.map(({ name, rename }) => [(rename ?? name).value, name.value]));
  const isWildcard = importees.some(({ type }: Node) => type === "Importee.Wildcard");
  const shown =
    importees.length === 1 && importees[0].type !== "Importee.Rename"
      ? text.replace(/[{}\s]/g, "")
      : text.replace(/\s+/g, "").replaceAll(",", ", ");
  return {
    kind: "import",
    at: desugarer.at(ref),
    from: desugarer.expression(ref),
    names,
    isWildcard,
    text: `import ${shown}`,
  };
}

function desugarStatement(node: Node, desugarer: Desugarer): tree.Statement[] {
  const at = desugarer.at(node.name?.pos ? node.name : node);
  const modifiers = desugarer.modifiers(node);
  const optionalType = (type: Node | undefined): tree.TypeTree | undefined => type && desugarer.type(type);
  switch (node.type) {
    case "Defn.Val":
    case "Defn.Var":
    case "Decl.Val":
    case "Decl.Var": {
      const given: Node | undefined = node.rhs ?? node.body;
      const kind = node.type.endsWith("Val") ? "val" : "var";
      const value = given?.type === "Term.Placeholder" ? "default" : given && desugarer.expression(given);
      return node.pats.flatMap((target: Node) =>
        desugarBinding(kind, target, value, optionalType(node.decltpe), modifiers, desugarer),
      );
    }
    case "Defn.Def":
    case "Decl.Def": {
      const [group] = node.paramClauseGroups;
      const signature = signatureOf(group?.tparamClause, group?.paramClauses ?? [], desugarer);
      return [
        {
          at,
          kind: "def",
          name: node.name.value,
          modifiers,
          ...signature,
          result: optionalType(node.decltpe),
          body: node.body && desugarer.expression(node.body),
        },
      ];
    }
    case "Ctor.Secondary": {
      const first = desugarer.applied({ at, kind: "this", qualifier: "" }, node.body.init.argClauses);
      const body: tree.Expression = {
        at,
        kind: "block",
        statements: [first, ...desugarStatements(node.body.stats, desugarer)],
      };
      return [
        { at, kind: "def", name: "this", modifiers, ...signatureOf(undefined, node.paramClauses, desugarer), body },
      ];
    }
    case "Defn.Class":
    case "Defn.Trait":
    case "Defn.Object":
      return [desugarClass(node, node.type.slice("Defn.".length).toLowerCase() as "class", desugarer)];
    case "Defn.Type":
      return [
        {
          at,
          kind: "type",
          name: node.name.value,
          modifiers,
          typeParameters: signatureOf(node.tparamClause, [], desugarer).typeParameters,
          type: desugarer.type(node.body),
        },
      ];
    case "Import":
      return node.importers.map((importer: Node) => desugarImport(importer, desugarer.textOf(importer), desugarer));
    case "Pkg":
      return desugarStatements(node.body.stats, desugarer);
    case "Defn.Macro":
      return unsupported("a macro", at);
    case "Decl.Type":
      return unsupported("an abstract type member", at);
    case "Pkg.Object":
      return unsupported("a package object", at);
    default:
      return [desugarer.expression(node)];
  }
}

export function desugarStatements(nodes: readonly Node[], desugarer: Desugarer): tree.Statement[] {
  return nodes.flatMap((node) => desugarStatement(node, desugarer));
}
