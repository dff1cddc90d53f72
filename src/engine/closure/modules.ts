// Modules are shipped by specifier: each executor loads them for itself.
import Module, { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { bundledFile, loadDependency } from "../installation.js";
import { inMirror } from "./mirror.js";
import { shippable } from "./registry.js";

export interface ModuleRef {
  readonly specifier: string;
  /** The file from which the specifier is resolved. */
  readonly from: string;
  readonly loader: "import" | "require";
}

/** Where a value lives: a module, or the global object if there is none, and the properties that lead on from it. */
export interface Address {
  readonly module?: ModuleRef;
  readonly path: readonly string[];
}

const PACKAGE_NAME = "spark-shell-ts";
const refs = new Map<string, ModuleRef>();
const loaded = new Map<ModuleRef, unknown>();
const exportAddresses = new WeakMap<object, Address>();
let readsTypeScript = false;

/** The one `ModuleRef` with this content. */
export function internModule(ref: ModuleRef): ModuleRef {
  const key = JSON.stringify([ref.specifier, ref.from, ref.loader]);
  if (!refs.has(key)) refs.set(key, ref);
  return refs.get(key)!;
}

export const asFilePath = (location: string): string =>
  location.startsWith("file:") ? fileURLToPath(location) : location;

/** `import()` as the file `from` would do it. Node has no public way to name the importer, so this compiles one. */
function importFrom(from: string, specifier: string): Promise<unknown> {
  const importer = new Module(from) as Module & { _compile(code: string, file: string): void };
  importer._compile("module.exports = (specifier) => import(specifier)", from);
  return importer.exports(specifier);
}

const requireFrom = (from: string, specifier: string): unknown => createRequire(inMirror(from))(inMirror(specifier));

async function load({ specifier, from, loader }: ModuleRef): Promise<unknown> {
  if (loader === "require") return requireFrom(from, specifier);
  if (specifier === PACKAGE_NAME) return loadDependency(bundledFile("index"));
  const mayBeTypeScript = /^(\.|\/|file:)/.test(specifier) && !specifier.includes("/node_modules/");
  if (mayBeTypeScript && !readsTypeScript && Module.register) {
    Module.register(pathToFileURL(bundledFile("typescript-hooks")));
    readsTypeScript = true;
  }
  return importFrom(inMirror(from), inMirror(specifier));
}

/** Loads a module, and remembers where its exports live. */
export async function loadModule(content: ModuleRef): Promise<unknown> {
  const module = internModule(content);
  if (loaded.has(module)) return loaded.get(module);
  const exports = await load(module);
  loaded.set(module, exports);
  const remember = (value: unknown, path: string[]): void => {
    if (Object(value) === value && !exportAddresses.has(value as object))
      exportAddresses.set(value as object, { module, path });
  };
  remember(exports, []);
  for (const [name, value] of Object.entries(exports ?? {})) {
    // Exported data is shipped as it is now, since the driver may have changed it.
    if (typeof value === "function" || name === "default" || !/^(\.|\/|file:)/.test(module.specifier))
      remember(value, [name]);
  }
  return exports;
}

export const addressOfExport = (value: object): Address | undefined => exportAddresses.get(value);

/** The value at the first of these addresses that this thread can reach without waiting. */
export function valueAtAny(addresses: readonly Address[]): unknown {
  const ready = addresses.find(({ module }) => module?.loader !== "import" || loaded.has(internModule(module)));
  if (ready) return valueAt(ready);
  // The program itself has imported the module, and only `require` can get at it now. Old versions of Node refuse.
  const { module, path } = addresses.at(-1)!;
  try {
    return valueAt({ module: { ...module!, specifier: asFilePath(module!.specifier), loader: "require" }, path });
  } catch {
    return undefined;
  }
}

export function valueAt({ module, path }: Address): unknown {
  const ref = module && internModule(module);
  if (ref?.loader === "require" && !loaded.has(ref)) loaded.set(ref, requireFrom(ref.from, ref.specifier));
  const root = ref ? loaded.get(ref) : globalThis;
  return path.reduce((value, name) => (value as Record<string, unknown> | undefined)?.[name], root);
}

/** `import()` and `require` for code that has no file of its own. Both work inside a task too. */
export const importerAt = shippable(
  (from: string) => (specifier: string) => loadModule({ specifier, from, loader: "import" }),
);
export const requireAt = shippable((from: string): NodeJS.Require =>
  Object.assign((specifier: string) => requireFrom(from, specifier), createRequire(inMirror(from))),
);
