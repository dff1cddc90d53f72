// Finds where a captured value came from, so that built-ins and packages are named and not copied.
import { builtinModules } from "node:module";
import { sep } from "node:path";
import { types } from "node:util";
import { loadedModules } from "../code-cache.js";
import { bundledFile, loadDependency } from "../installation.js";
import { storedValue } from "../values/protocols.js";
import type { Address, ModuleRef } from "./modules.js";

const ENUMERABLE_BUILT_INS = new Set([
  ...["global", "performance", "fetch", "crypto", "navigator", "atob", "btoa", "structuredClone", "queueMicrotask"],
  ...["setTimeout", "clearTimeout", "setInterval", "clearInterval", "setImmediate", "clearImmediate"],
]);
/** Getters that are safe to read. Most others load a module, or print a warning. */
const CHEAP_GETTERS = new Set(["process", "Buffer", "performance", "promises", "URL", "TextEncoder", "TextDecoder"]);

const addresses = new WeakMap<object, Address>();
const indexed = new Set<string>();

/** Whether a global variable is the user's, which executors lack. */
export function isUsersGlobal(name: string): boolean {
  return Object.prototype.propertyIsEnumerable.call(globalThis, name) && !ENUMERABLE_BUILT_INS.has(name);
}

function index(root: unknown, module: ModuleRef | undefined, depth: number, readsGetters: boolean): void {
  let level: [unknown, string[]][] = [[root, []]];
  while (level.length > 0) {
    const next: typeof level = [];
    for (const [value, path] of level) {
      if (Object(value) !== value || addresses.has(value as object) || types.isProxy(value)) continue;
      const holder = value as Record<string, unknown>;
      addresses.set(holder, { module, path });
      const isPrototype = path.at(-1) === "prototype";
      if (path.length >= depth + Number(isPrototype) || (Array.isArray(holder) && !isPrototype)) continue;
      for (const name of Object.getOwnPropertyNames(holder)) {
        // The module cache leads to the user's own modules, whose state is the driver's.
        if ((holder === globalThis && isUsersGlobal(name)) || name === "mainModule" || name.startsWith("_")) continue;
        const isRead = path.length === 0 && (readsGetters || CHEAP_GETTERS.has(name));
        next.push([isRead ? readSafely(holder, name) : storedValue(holder, name), [...path, name]]);
      }
    }
    level = next;
  }
}

function readSafely(holder: Record<string, unknown>, name: string): unknown {
  try {
    return holder[name];
  } catch {
    return undefined;
  }
}

/** Indexes the globals, and the built-in modules and CommonJS packages that were loaded since the last call. */
export function indexLoadedModules(): void {
  const once = (key: string, action: () => void): void => {
    if (!indexed.has(key)) action();
    indexed.add(key);
  };
  const from = bundledFile("engine");
  once("", () => index(globalThis, undefined, 2, false));
  for (const entry of (process as unknown as { moduleLoadList: string[] }).moduleLoadList) {
    once(entry, () => {
      const specifier = entry.replace("NativeModule ", "");
      if (builtinModules.includes(specifier))
        index(loadDependency(specifier), { specifier, from, loader: "require" }, 2, false);
    });
  }
  for (const [specifier, module] of Object.entries(loadedModules)) {
    if (!specifier.includes(`${sep}node_modules${sep}`) || !module?.loaded) continue;
    once(specifier, () => index(module.exports, { specifier, from, loader: "require" }, 1, true));
  }
}

export function addressOfLoaded(value: object): Address | undefined {
  if (!types.isModuleNamespaceObject(value)) return addresses.get(value);
  const { module, path } = addresses.get((value as { default: object }).default) ?? {};
  const isBuiltIn = module && path?.length === 0 && builtinModules.includes(module.specifier);
  return isBuiltIn ? { module: { ...module, loader: "import" }, path } : undefined;
}
