import { types } from "node:util";
import { internalsOf, type Scope } from "../inspector.js";
import { storedValue } from "../values/protocols.js";
import type { Definition } from "../values/wire.js";
import { addressOfLoaded, importsOf, isUsersGlobal } from "./addresses.js";
import { membersRead, type FunctionSource } from "./function-source.js";
import { addressOfExport, requireAt, type Address } from "./modules.js";
import type { Reference } from "./references.js";
import { engineNameOf } from "./registry.js";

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

function isModuleLike(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const isMarked = storedValue(value, "__esModule") === true || storedValue(value, Symbol.toStringTag) === "Module";
  return isMarked || types.isModuleNamespaceObject(value);
}

const hasAddress = (value: object): boolean =>
  Boolean(engineNameOf(value) ?? addressOfExport(value) ?? addressOfLoaded(value));

/** Reads the variables that a function names, and no others. Built-in globals are left out: every thread has them. */
export function capturesOf(f: Definition, source: FunctionSource): Capture[] {
  const { scopes, scriptId } = internalsOf(f);
  const captures: Capture[] = [];
  for (const [name, references] of source.variables) {
    const scope = scopes.find(({ description, object }) =>
      description === "Global" ? isUsersGlobal(name) : Object.hasOwn(object, name),
    );
    if (!scope) continue;
    let value = scope.object[name];
    let address: Address | undefined;
    if (scriptId && Object(value) === value && !hasAddress(value as object)) {
      if (scope.description === "Module") address = importsOf(scriptId).fromPackages.get(name);
      const isRequire = name === "require" && typeof value === "function" && "cache" in value;
      if (isRequire && importsOf(scriptId).file.includes("/")) value = requireAt(importsOf(scriptId).file);
      // Of the user's own module, only the exports in use are shipped: the others may be things that cannot be.
      const members = !address && isModuleLike(value) && membersRead(references);
      if (members)
        value = Object.fromEntries(members.map((member) => [member, (value as Record<string, unknown>)[member]]));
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
