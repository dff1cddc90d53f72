// The keys under which records name their classes. The driver gives a class its key, and ships the two together.
import { NotSerializableException, type Definition, type Naming } from "../values/wire.js";
import { addressOfLoaded, indexLoadedModules } from "./addresses.js";
import { withoutMirror } from "./mirror.js";
import { addressOfExport, valueAtAny } from "./modules.js";
import { engineNameOf, engineValueNamed, STAYS_ON_DRIVER } from "./registry.js";
import { addressInPackage } from "./scripts.js";

const ENGINE = "spark:";
const ADDRESS = "module:";

const keys = new WeakMap<Definition, string>();
const definitions = new Map<string, WeakRef<Definition>>();
const addressKeys = new WeakMap<Definition, string>();
const copyable = new WeakSet<Definition>();
let keysGiven = 0;

export const textOf = (definition: Definition): string => Function.prototype.toString.call(definition);
export const isNative = (definition: Definition): boolean => /\{\s*\[native code\]\s*\}$/.test(textOf(definition));

export function bindKey(key: string, definition: Definition): void {
  keys.set(definition, key);
  definitions.set(key, new WeakRef(definition));
}

export const hasKey = (definition: Definition): boolean => keys.has(definition);

export function assignKey(definition: Definition): string {
  if (!keys.has(definition)) bindKey(`${definition.name}#${keysGiven++}`, definition);
  return keys.get(definition)!;
}

/** Refuses a class whose instances hold more than their fields show, since a copy would be quietly broken. */
export function requireCopyableInstances(type: Definition): void {
  if (copyable.has(type) || !type.prototype) return;
  const reason: string | undefined = type.prototype[STAYS_ON_DRIVER];
  if (reason) throw new NotSerializableException(reason);
  if (!engineNameOf(type)) {
    indexLoadedModules();
    const address = addressOfLoaded(type);
    const isNodes = isNative(type) || (address && !/[\\/]/.test(address.module?.specifier ?? ""));
    if (isNodes) {
      throw new NotSerializableException(
        `${/^[AEIO]/.test(type.name) ? "an" : "a"} ${type.name} belongs to the thread that made it: make it inside the function`,
      );
    }
    if (/\bthis\s*\.#/.test(textOf(type))) {
      throw new NotSerializableException(
        `class ${type.name} has #private fields, which cannot be copied: use \`private\``,
      );
    }
    const parent: Definition = Object.getPrototypeOf(type);
    if (!isNative(parent) && parent.name !== "EventEmitter") requireCopyableInstances(parent);
  }
  copyable.add(type);
}

export function engineKeyOf(definition: Definition): string | undefined {
  const name = engineNameOf(definition);
  return name && ENGINE + name;
}

export function engineDefinition(key: string): Definition | undefined {
  return key.startsWith(ENGINE) ? (engineValueNamed(key.slice(ENGINE.length)) as Definition | undefined) : undefined;
}

/** The key of a class that a task got from a module, and that the driver has not shipped. */
function addressKeyOf(definition: Definition): string | undefined {
  if (addressKeys.has(definition)) return addressKeys.get(definition);
  const known = addressOfExport(definition) ?? addressOfLoaded(definition);
  const inPackage = !known || known.module?.loader === "import" ? addressInPackage(definition) : undefined;
  const addresses = [known, inPackage].filter(Boolean);
  if (addresses.length > 0) addressKeys.set(definition, ADDRESS + withoutMirror(JSON.stringify(addresses)));
  return addressKeys.get(definition);
}

/** For records that travel between this program's threads. */
export const naming: Naming = {
  keyOf(definition) {
    requireCopyableInstances(definition);
    const key = engineKeyOf(definition) ?? keys.get(definition);
    if (key) return key;
    const byAddress = addressKeyOf(definition);
    if (byAddress) return byAddress;
    throw new NotSerializableException(
      definition.prototype
        ? `class ${definition.name} exists only inside this task: define it outside the function, or export it from its module`
        : "A record cannot hold a function that was made inside a task",
    );
  },
  resolve(key) {
    const found = key.startsWith(ADDRESS)
      ? valueAtAny(JSON.parse(key.slice(ADDRESS.length)))
      : definitions.get(key)?.deref();
    const definition = (found as Definition | undefined) ?? engineDefinition(key);
    if (!definition)
      throw new NotSerializableException(
        `The class of a record is not known here: ${key}. Name the class in the function, so that it is shipped.`,
      );
    return definition;
  },
};

/** For values that the driver encodes: it notes each class in `used`, to be shipped along with them. */
export function namingThatCollects(used: Set<Definition>): Naming {
  return {
    resolve: naming.resolve,
    keyOf(definition) {
      requireCopyableInstances(definition);
      const engineKey = engineKeyOf(definition);
      if (!engineKey) used.add(definition);
      return engineKey ?? assignKey(definition);
    },
  };
}
