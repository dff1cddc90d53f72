// Turns an input into the body of a function. It edits the source in place and keeps every line where it is, so that
// call sites need no source map, and a function's text is still the user's when it is shipped.
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { ImportDeclaration, Node, Statement } from "@babel/types";
import * as engine from "../../../engine/index.js";
import { childrenOf, inserting, replacing, type Edit, type Reference } from "../../../engine/index.js";
import type { Bindings } from "../../bindings.js";
import type { Origin } from "../language.js";
import type { Parsed } from "./parse.js";
import { exposeReceiver } from "./receivers.js";
import type { Findings } from "./scope.js";
import { isUnknown, toTag } from "./types.js";

export const withoutExport = (statement: Statement): Statement =>
  (statement.type === "ExportNamedDeclaration" && statement.declaration) || statement;
export const isTypeOnly = (node: Node): boolean =>
  ("importKind" in node && node.importKind === "type") || ("declare" in node && node.declare === true);

/** The names that `var` declares inside a block or a loop, and so at the prompt. */
export const nestedVariables = (statement: Statement): string[] =>
  statement.type.endsWith("Declaration") ? [] : engine.hoistedIdentifiers(statement).map(({ name }) => name);

const COMMENTS = /\/\/.*|\/\*[^]*?\*\//g;

const TYPESCRIPT_FLAGS = [
  "accessibility",
  "abstract",
  "readonly",
  "override",
  "declare",
  "definite",
  "typeAnnotation",
  "returnType",
  "typeParameters",
  "superTypeParameters",
  "implements",
];

function requireExports(exports: Record<string, unknown>, specifier: string, names: string[]): unknown {
  const missing = names.find((name) => !(name in exports));
  if (missing) throw new SyntaxError(`The module "${specifier}" has no export named ${missing}`);
  return exports;
}

class Emitter {
  readonly edits: Edit[] = [];
  readonly uses = new Map<string, unknown>();
  isAsync = false;
  hasTypes = false;
  private readonly statements: Statement[];
  private readonly references: Reference[];
  /** The file from which imports are resolved. */
  private readonly file: string;

  constructor(
    { program, source }: Parsed,
    private readonly bindings: Bindings,
    private readonly found: Findings,
    private readonly origin: Origin,
  ) {
    this.file = origin.file ? resolve(origin.file) : join(process.cwd(), "<console>");
    this.statements = program.body.map(withoutExport).filter((statement) => !isTypeOnly(statement));
    this.references = engine.freeReferences(program);
    if (program.interpreter) this.edits.push(replacing(program.interpreter, ""));
    this.passTypes(source);
    this.linkNames();
    for (const statement of program.body) this.rewriteStatement(statement);
    this.visit(program, false);
    for (const name of this.statements.flatMap(nestedVariables)) {
      if (!this.uses.has(`${name}$`)) this.uses.set(`${name}$`, bindings.cellForVariable(name));
      this.edits.push(inserting(source.length, `\n;${name}$.value = ${name};`));
    }
  }

  /** Hands the inferred types to the engine, and to `println`. */
  private passTypes(source: string): void {
    for (const [call, { method, type }] of this.found.rddTags) {
      if (isUnknown(type) || !this.isInThisInput(call)) continue;
      const argument = `...$announceTag("${method}", ${JSON.stringify(toTag(type))})`;
      const last = call.arguments.at(-1);
      const needsComma = last && !source.slice(last.end!, call.end!).replace(COMMENTS, "").includes(",");
      this.edits.push(inserting(call.end! - 1, needsComma ? `, ${argument}` : argument));
      this.uses.set("$announceTag", engine.announceTag);
    }
    for (const reference of this.references) {
      const type = this.found.printTypes.get(reference.node);
      if (!type || isUnknown(type) || type.name === "String") continue;
      this.edits.push(engine.redirect(reference, `$printlnAs(${JSON.stringify(toTag(type))})`));
      this.uses.set("$printlnAs", engine.printlnAs);
    }
  }

  private ownNodes: Set<Node> | undefined;

  /** Inference also looks into functions from earlier inputs, whose code is made already. */
  private isInThisInput(node: Node): boolean {
    if (!this.ownNodes) {
      this.ownNodes = new Set(this.statements);
      for (const parent of this.ownNodes) for (const child of childrenOf(parent)) this.ownNodes.add(child);
    }
    return this.ownNodes.has(node);
  }

  /** A constant from an earlier input is passed in by value. A variable lives in a cell, which all inputs share. */
  private linkNames(): void {
    const declaring = new Map<string, Statement>();
    const declared = new Set<Node>();
    for (const statement of this.statements) {
      for (const identifier of [...engine.hoistedIdentifiers(statement), ...engine.declaredIdentifiers(statement)]) {
        declaring.set(identifier.name, statement);
        declared.add(identifier);
      }
    }
    for (const reference of this.references.filter(({ node }) => !declared.has(node))) {
      const { name, start } = reference.node;
      const statement = declaring.get(name);
      const earlier = this.bindings.get(name);
      // In `const rdd = rdd.map(f)`, the second rdd is the one from before.
      if (
        statement?.type === "VariableDeclaration" &&
        earlier &&
        !reference.isDeferred &&
        start! < this.endOfDeclarator(statement, name)
      ) {
        this.redirect(reference, `${name}$$`, earlier.cell);
      } else if (statement) {
        if (statement.type === "VariableDeclaration" && statement.kind !== "const")
          this.redirect(reference, `${name}$`);
      } else if (earlier?.kind === "variable") {
        this.redirect(reference, `${name}$`, earlier.cell);
      } else if (earlier) {
        this.uses.set(name, earlier.cell.value);
      } else if (name === "require") {
        this.uses.set(name, engine.requireAt(this.file));
      } else if (this.origin.file && (name === "__filename" || name === "__dirname")) {
        this.uses.set(name, name === "__filename" ? this.file : dirname(this.file));
      } else if (reference.isDeferred && !(name in globalThis) && !isTypeofOperand(reference)) {
        this.redirect(reference, `${name}$`, this.bindings.awaitedCell(name));
      }
    }
  }

  private endOfDeclarator(statement: Extract<Statement, { type: "VariableDeclaration" }>, name: string): number {
    return statement.declarations.find(({ id }) => engine.boundIdentifiers(id).some((bound) => bound.name === name))!
      .end!;
  }

  private redirect(reference: Reference, cellName: string, cell?: engine.Cell): void {
    this.edits.push(engine.redirect(reference, `${cellName}.value`));
    if (cell) this.uses.set(cellName, cell);
  }

  private rewriteStatement(written: Statement): void {
    const statement = withoutExport(written);
    if (statement !== written) this.edits.push({ start: written.start!, end: statement.start!, text: "" });
    if (statement.type === "ImportDeclaration") {
      this.edits.push(replacing(statement, this.importCode(statement)));
    } else if (statement.type === "ExportNamedDeclaration") {
      this.edits.push(replacing(statement, ""));
    } else if (statement.type === "VariableDeclaration" && statement.kind !== "const" && !isTypeOnly(statement)) {
      for (const declarator of statement.declarations) {
        const names = engine.boundIdentifiers(declarator.id).map(({ name }) => name);
        for (const name of names) this.uses.set(`${name}$`, this.bindings.cellForVariable(name));
        this.edits.push(
          inserting(declarator.end!, `, $${declarator.start} = [${names.map((name) => `${name}$.value = ${name}`)}]`),
        );
      }
    }
  }

  private importCode(statement: ImportDeclaration): string {
    if (isTypeOnly(statement)) return "";
    const specifier = JSON.stringify(statement.source.value);
    const named = statement.specifiers.flatMap((part) => {
      if (part.type === "ImportNamespaceSpecifier" || isTypeOnly(part)) return [];
      const imported = part.type === "ImportSpecifier" ? part.imported : undefined;
      return [
        {
          local: part.local.name,
          exported: imported ? (imported.type === "Identifier" ? imported.name : imported.value) : "default",
        },
      ];
    });
    // An import that a file never uses as a value may be a type.
    const mayBeType = (local: string): boolean =>
      /^[A-Z]/.test(local) &&
      !this.references.some(({ node }) => node.name === local) &&
      (Boolean(this.origin.file) || specifier === '"spark-shell-ts"');
    const required = named.filter(({ local }) => !mayBeType(local)).map(({ exported }) => exported);
    const namespace =
      statement.specifiers.find(({ type }) => type === "ImportNamespaceSpecifier")?.local.name ?? `$${statement.start}`;
    const pattern = named.map(({ local, exported }) => `${JSON.stringify(exported)}: ${local}`).join(", ");
    this.isAsync = true;
    this.uses.set("$import", engine.importerAt(this.file)).set("$requireExports", requireExports);
    return `const ${namespace} = await $import(${specifier}), { ${pattern} } = $requireExports(${namespace}, ${specifier}, ${JSON.stringify(required)});`;
  }

  private visit(node: Node, isInFunction: boolean): void {
    if (node.type === "ImportDeclaration") return;
    const flags = node as unknown as Record<string, unknown>;
    if (
      node.type.startsWith("TS") ||
      TYPESCRIPT_FLAGS.some((flag) => flags[flag]) ||
      (flags.optional && !node.type.startsWith("Optional"))
    )
      this.hasTypes = true;
    if (!isInFunction && (node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await)))
      this.isAsync = true;
    if (node.type === "Import") {
      this.edits.push(replacing(node, "$import"));
      this.uses.set("$import", engine.importerAt(this.file));
    } else if (node.type === "MetaProperty" && node.meta.name === "import") {
      this.edits.push(replacing(node, "$meta"));
      this.uses.set("$meta", { url: pathToFileURL(this.file).href, filename: this.file, dirname: dirname(this.file) });
    }
    const isFunction = "params" in node && "body" in node;
    this.edits.push(...exposeReceiver(node));
    for (const child of childrenOf(node)) this.visit(child, isInFunction || isFunction);
  }
}

const isTypeofOperand = ({ parent }: Reference): boolean =>
  parent.type === "UnaryExpression" && parent.operator === "typeof";

/** Loading sucrase takes longer than the rest of start-up, so it is loaded only for an input that has types. */
function stripTypes(code: string): string {
  const { transform } = engine.loadDependency<typeof import("sucrase")>("sucrase");
  return transform(code, { transforms: ["typescript"], disableESTransforms: true }).code;
}

export interface Emitted {
  readonly code: string;
  readonly isAsync: boolean;
  readonly uses: ReadonlyMap<string, unknown>;
}

/** `result` is the statement whose value is the input's, and `constants` are the names to hand back. */
export function emit(
  parsed: Parsed,
  bindings: Bindings,
  found: Findings,
  origin: Origin,
  result: Node | undefined,
  constants: string[],
): Emitted {
  const { edits, uses, isAsync, hasTypes } = new Emitter(parsed, bindings, found, origin);
  const keep = result ? [inserting(result.start!, ";$result = ")] : [];
  if (result?.type === "ExpressionStatement" && result.expression.type === "SequenceExpression")
    keep.push(inserting(result.expression.start!, "("), inserting(result.expression.end!, ")"));
  const code = engine.applyEdits(parsed.source, [...keep, ...edits]);
  return {
    code: `let $result; ${hasTypes ? stripTypes(code) : code}\n;return { $result, ${constants} };`,
    isAsync,
    uses,
  };
}
