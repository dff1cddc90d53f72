import { resolve } from "node:path";
import { types } from "node:util";
import type { FunctionInternals, Scope } from "../inspector.js";
import { loadedModules } from "../code-cache.js";
import { storedValue } from "../values/protocols.js";
import type { Definition } from "../values/wire.js";
import { addressOfLoaded, isUsersGlobal } from "./addresses.js";
import { IMPORT, membersRead, PARENT, type FunctionSource } from "./function-source.js";
import { addressOfExport, importerAt, requireAt, type Address } from "./modules.js";
import { textOf } from "./naming.js";
import type { Reference } from "./references.js";
import { engineNameOf } from "./registry.js";
import { outlineOf } from "./scripts.js";

/** An outer variable of a function, and what to ship for it. */
export interface Capture {
  readonly name: string;
  readonly value: unknown;
  /** Set where the variable is an import from a package. */
  readonly address?: Address;
  readonly references: readonly Reference[];
  readonly scope: Scope;
  readonly scriptId: string | undefined;
}

function isModuleLike(value: object): boolean {
  const isMarked = Object.hasOwn(value, "__esModule") || storedValue(value, Symbol.toStringTag) === "Module";
  return isMarked || types.isModuleNamespaceObject(value) || isInteropWrapper(value);
}

/** What a compiler makes of `import x from "commonjs"`: the exports as `default`, and a getter for each. */
function isInteropWrapper(value: object): boolean {
  const exports = storedValue(value, "default");
  if (Object(exports) !== exports) return false;
  return Object.keys(value).every((key) => key === "default" || Object.getOwnPropertyDescriptor(value, key)?.get);
}

const isRequired = (value: object): boolean => Object.values(loadedModules).some((module) => module?.exports === value);

/** Of the user's own module, only the exports in use are shipped: the others may be things that cannot be. */
function exportsInUse(value: unknown, references: readonly Reference[]): object | undefined {
  const members = typeof value === "object" && value !== null && membersRead(references);
  if (!members || !(isModuleLike(value) || isRequired(value))) return undefined;
  // What a CommonJS module exports may be any object, with data that is assigned and methods that read `this`.
  const standsAlone = (member: unknown): boolean =>
    typeof member === "function" && !/^(?!class\b).*\bthis\b/s.test(textOf(member));
  if (!isModuleLike(value) && !members.every((member) => standsAlone(storedValue(value, member)))) return undefined;
  return Object.fromEntries(members.map((member) => [member, (value as Record<string, unknown>)[member]]));
}

const hasAddress = (value: object): boolean =>
  Boolean(engineNameOf(value) ?? addressOfExport(value) ?? addressOfLoaded(value));

/** The values of the variables that `sourceOf` has written into the function. */
function implicitScope(f: Definition, { variables }: FunctionSource, scriptId: string | undefined): Scope {
  const object: Scope["object"] = { [PARENT]: Object.getPrototypeOf(f) };
  if (variables.has(IMPORT)) object[IMPORT] = importerAt(resolve((scriptId && outlineOf(scriptId).file) || "[eval]"));
  return { description: "Implicit", object };
}

/** Reads the variables that a function names, and no others. Built-in globals are left out: every thread has them. */
export function capturesOf(f: Definition, source: FunctionSource, internals: FunctionInternals): Capture[] {
  const { scriptId } = internals;
  const scopes = [implicitScope(f, source, scriptId), ...internals.scopes];
  const captures: Capture[] = [];
  for (const [name, references] of source.variables) {
    const scope = scopes.find(({ description, object }) =>
      description === "Global" ? isUsersGlobal(name) : Object.hasOwn(object, name),
    );
    if (!scope) continue;
    let value = scope.object[name];
    let address: Address | undefined;
    if (scriptId && Object(value) === value && !hasAddress(value as object)) {
      if (scope.description === "Module") address = outlineOf(scriptId).imports.get(name);
      const isRequire = name === "require" && typeof value === "function" && "cache" in value;
      if (isRequire && outlineOf(scriptId).file.includes("/")) value = requireAt(outlineOf(scriptId).file);
      if (!address) value = exportsInUse(value, references) ?? value;
    }
    captures.push({ name, value, address, references, scope, scriptId });
  }
  return captures;
}

/** The inspector gives a scope's content but not its identity, so scopes with the same content count as one. */
export function isSameVariable(a: Capture, b: Capture): boolean {
  if (a.name !== b.name || a.scriptId !== b.scriptId || a.scope.description !== b.scope.description) return false;
  if (a.scope.description === "Global") return true;
  const names = Object.keys(a.scope.object);
  const isAlike = names.length === Object.keys(b.scope.object).length;
  return isAlike && names.every((name) => Object.is(a.scope.object[name], b.scope.object[name]));
}
