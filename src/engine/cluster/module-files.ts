// Finds the files that a stage's tasks will load: the engine's, and the user's modules with all that they import.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import { asFilePath } from "../closure/modules.js";
import type { Packed, PackedNode } from "../closure/packed.js";
import { bundledFile } from "../installation.js";
import { findPackage, manifestIn, type Parcels } from "./parcel.js";

const SHELL_BUNDLES = /^(shell|sigint-thread|scheduler-thread|cluster-thread|executor-thread)\.js$/;
const SHELL_PACKAGES = ["@dagrejs/dagre", "chalk", "cli-table3", "hyparquet", "scalameta-parsers", "string-width"];
/** The engine loads the CommonJS form of its packages. */
const OTHER_FORMS = /^(dist-es|dist-types|esm|test)$/;
/** It may match in a comment too, which at worst ships a file that is not needed. */
const IMPORTED = /\b(?:from|import|require)\s*\(?\s*(["'`])([^"'`\n]+)\1/g;
const ENDINGS = ["", ".ts", ".js", ".json", ".node", "/index.js", "/index.json"];

export function addEngine(parcels: Parcels): void {
  const bundles = dirname(bundledFile("engine"));
  const root = dirname(bundles);
  for (const name of readdirSync(bundles))
    if (/\.js(on)?$/.test(name) && !SHELL_BUNDLES.test(name)) parcels.addFile(join(bundles, name));
  parcels.addFile(join(root, "package.json"));
  parcels.markWhole(root);
  for (const name of Object.keys(manifestIn(root).dependencies!)) {
    const folder = findPackage(name, root);
    if (folder && !SHELL_PACKAGES.includes(name)) parcels.addPackage(folder, OTHER_FORMS);
  }
}

const specifiersIn = (source: string): string[] => [...source.matchAll(IMPORTED)].map((match) => match[2]);

const stringsIn = (value: unknown): string[] =>
  typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(stringsIn);

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** The folder of the package.json that rules a folder's files. */
function scopeOf(folder: string): string | undefined {
  if (isFile(join(folder, "package.json"))) return folder;
  return folder === dirname(folder) ? undefined : scopeOf(dirname(folder));
}

export class ModuleFinder {
  private readonly traced = new Set<string>();

  constructor(private readonly parcels: Parcels) {}

  addModulesOf({ graph, modules }: Packed): void {
    for (const { specifier, from } of modules) this.add(specifier, dirname(from));
    if (!/"specifier"|"(importer|require)At"/.test(graph)) return;
    const nodes = JSON.parse(graph) as PackedNode[];
    const named = nodes.flatMap((node) => (node.kind === "function" ? specifiersIn(node.expression) : []));
    for (const node of nodes) {
      const module = node.kind === "address" ? node.address.module : undefined;
      if (module) this.add(module.specifier, dirname(module.from));
      if (node.kind !== "made" || !Array.isArray(node.factory)) continue;
      const factory = nodes[node.factory[0]];
      if (factory.kind === "engine" && /^(importer|require)At$/.test(factory.name))
        for (const specifier of named) this.add(specifier, dirname(node.args[0] as string));
    }
  }

  /** What cannot be found is left for the task to report. */
  private add(specifier: string, folder: string): void {
    if (isBuiltin(specifier)) return;
    if (/^(\.\.?(\/|$)|\/|file:\/\/\/)/.test(specifier)) return this.addPath(resolve(folder, asFilePath(specifier)));
    const scope = specifier.startsWith("#") && scopeOf(folder);
    if (scope) {
      for (const [pattern, targets] of Object.entries(manifestIn(scope).imports ?? {})) {
        const [before, after = ""] = pattern.split("*");
        const middle = specifier.slice(before.length, specifier.length - after.length);
        if (specifier !== (pattern.includes("*") ? before + middle + after : pattern)) continue;
        for (const target of stringsIn(targets)) if (target[0] !== "#") this.add(target.replaceAll("*", middle), scope);
      }
      return;
    }
    const name = /^(@[\w.-]+\/)?\w[\w.-]*/.exec(specifier)?.[0];
    const found = name && findPackage(name, folder);
    if (found) this.parcels.addPackage(found);
  }

  private addPath(path: string): void {
    const inPackage = /^.*\/node_modules\/(@[^/]+\/)?[^/.][^/]*/.exec(path)?.[0];
    if (inPackage && existsSync(inPackage)) return this.parcels.addPackage(inPackage);
    if (isFile(join(path, "package.json"))) this.parcels.addPackage(path);
    const candidates = [...ENDINGS.map((ending) => path + ending), path.replace(/\.js$/, ".ts")];
    for (const file of candidates.filter(isFile).map((found) => this.parcels.addFile(found))) {
      if (this.traced.has(file)) continue;
      this.traced.add(file);
      const scope = scopeOf(dirname(file));
      if (scope) this.parcels.addFile(join(scope, "package.json"));
      if (!/\.[cm]?[jt]s$/.test(file)) continue;
      for (const specifier of specifiersIn(readFileSync(file, "utf8"))) this.add(specifier, dirname(file));
    }
  }
}
