// Compiling a few large files is most of the shell's start-up, so V8's compiled form of them is kept in dist/cache.
// Node 22 has such a cache of its own, but Node 20 has none. Without it, as in a read-only folder, all still works.
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { createRequire, Module } from "node:module";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const thisFile = fileURLToPath(import.meta.url);
const FOLDER = join(dirname(thisFile), "cache");
export const { cache: loadedModules } = createRequire(thisFile);

const unsaved = new Map<string, Script>();

/** V8 compares only the source's length, so the name must tell one version of a file from another. */
function cacheFileOf(file: string): string {
  const { size, mtimeMs } = statSync(file);
  return join(FOLDER, `${basename(file, ".js")}-${size}-${Math.round(mtimeMs)}-${process.version}`);
}

function readIfThere(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

/** As `require`, for a CommonJS file that has no `import()`. A later `require` of it gives the same module. */
export function requireCached<T>(file: string): T {
  if (loadedModules[file]) return loadedModules[file].exports as T;
  const cacheFile = cacheFileOf(file);
  const cachedData = readIfThere(cacheFile);
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, "utf8")}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  if (!cachedData || script.cachedDataRejected) unsaved.set(cacheFile, script);
  const module = Object.assign(new Module(file), { filename: file });
  script.runInThisContext().call(module.exports, module.exports, createRequire(file), module, file, dirname(file));
  loadedModules[file] = Object.assign(module, { loaded: true });
  return module.exports as T;
}

/** By the time of the exit, the cache also gets the functions that V8 compiles only when they are first called. */
export function saveOnExit(): void {
  process.once("exit", () => {
    try {
      for (const [file, script] of unsaved) {
        mkdirSync(FOLDER, { recursive: true });
        writeFileSync(`${file}.${process.pid}`, script.createCachedData(), { flush: true });
        renameSync(`${file}.${process.pid}`, file);
      }
    } catch {
      // The next start is only slower.
    }
  });
}
