import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { requireCached } from "./code-cache.js";

const thisFile = fileURLToPath(import.meta.url);
const runsFromSource = thisFile.endsWith(".ts");
const packageRoot = join(dirname(thisFile), runsFromSource ? "../.." : "..");

const require = createRequire(thisFile);
/** The parsers, which are one large file each, and which the first input waits for. */
const CACHED_DEPENDENCIES = ["@babel/parser", "scalameta-parsers"];
const dependencies = new Map<string, unknown>();

/** Loads a dependency on first use, without making its caller asynchronous. */
export function loadDependency<T>(name: string): T {
  if (!dependencies.has(name))
    dependencies.set(name, CACHED_DEPENDENCIES.includes(name) ? requireCached(require.resolve(name)) : require(name));
  return dependencies.get(name) as T;
}

/** Threads always run the bundled files, which start several times sooner than source under a loader. */
export function bundledFile(name: string): string {
  return join(packageRoot, "dist", `${name}.js`);
}

const SCALA_RUNTIME = bundledFile("scala-runtime");

/** Whether a stack frame's file is the engine's or a language's runtime's, as against its caller's. */
export function isEngineFile(file: string): boolean {
  if (runsFromSource) return file.includes(dirname(thisFile) + sep) || file.includes(join("scala", "runtime"));
  return file === thisFile || file === SCALA_RUNTIME;
}

export function packageVersion(): string {
  return loadDependency<{ version: string }>(join(packageRoot, "package.json")).version;
}
