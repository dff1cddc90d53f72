// ES modules have no cache to search, as CommonJS has. What they import and export is read from their source.
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Identifier, Statement, StringLiteral } from "@babel/types";
import { internalsOf, scriptOf } from "../inspector.js";
import type { Definition } from "../values/wire.js";
import { asFilePath, type Address, type ModuleRef } from "./modules.js";
import { declaredIdentifiers } from "./references.js";
import { parseProgram } from "./syntax.js";

interface Outline {
  readonly file: string;
  /** The variables that are imported from packages. */
  readonly imports: Map<string, Address>;
  /** The variables that are exported, each with its name outside. */
  readonly exports: Map<string, string>;
  /** The source of the default export, which may have no variable. */
  defaultText?: string;
}

const outlines = new Map<string, Outline>();

const nameOf = (node: Identifier | StringLiteral): string => (node.type === "Identifier" ? node.name : node.value);

function note(statement: Statement, source: string, outline: Outline): void {
  if (statement.type === "ImportDeclaration" && !/^(\.|\/|#|file:)/.test(statement.source.value)) {
    const module: ModuleRef = { specifier: statement.source.value, from: outline.file, loader: "import" };
    for (const specifier of statement.specifiers) {
      const name = specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : "default";
      outline.imports.set(specifier.local.name, {
        module,
        path: specifier.type === "ImportNamespaceSpecifier" ? [] : [name],
      });
    }
  } else if (statement.type === "ExportNamedDeclaration" && !statement.source) {
    for (const { name } of declaredIdentifiers(statement)) outline.exports.set(name, name);
    for (const specifier of statement.specifiers)
      if (specifier.type === "ExportSpecifier") outline.exports.set(specifier.local.name, nameOf(specifier.exported));
  } else if (statement.type === "ExportDefaultDeclaration") {
    const { declaration } = statement;
    if (declaration.type === "Identifier") outline.exports.set(declaration.name, "default");
    else outline.defaultText = source.slice(declaration.start!, declaration.end!);
  }
}

export function outlineOf(scriptId: string): Outline {
  let outline = outlines.get(scriptId);
  if (outline) return outline;
  const { url, source } = scriptOf(scriptId);
  outline = { file: asFilePath(url), imports: new Map(), exports: new Map() };
  for (const statement of parseProgram(source, { sourceType: "unambiguous", errorRecovery: true }).body)
    note(statement, source, outline);
  outlines.set(scriptId, outline);
  return outline;
}

/** Where a function or class lives, if a file of an ES package exports it, however the user came by it. */
export function addressInPackage(f: Definition, { scopes, scriptId } = internalsOf(f)): Address | undefined {
  const variables = scopes.find(({ description }) => description === "Module")?.object;
  if (!variables || !scriptId) return undefined;
  const { file, exports, defaultText } = outlineOf(scriptId);
  if (!file.includes(`${sep}node_modules${sep}`)) return undefined;
  const isDefault = defaultText === Function.prototype.toString.call(f);
  const name = isDefault ? "default" : [...exports].find(([local]) => variables[local] === f)?.[1];
  return name
    ? { module: { specifier: pathToFileURL(file).href, from: file, loader: "import" }, path: [name] }
    : undefined;
}
