// Every thread has the engine's code, so the engine's own classes and functions travel by name.
import { bundledFile, loadDependency } from "../installation.js";

const valuesByName = new Map<string, unknown>();
const namesByValue = new Map<unknown, string>();

export function registerEngineValues(exported: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(exported)) {
    if (valuesByName.has(name) && valuesByName.get(name) !== value)
      throw new Error(`Two engine values are named ${name}`);
    valuesByName.set(name, value);
    if (Object(value) === value) namesByValue.set(value, name);
  }
}

export const engineNameOf = (value: unknown): string | undefined => namesByValue.get(value);

/** Registers the values of a bundle that a thread loads only when one of them is first named, as a language's runtime is. */
export function registerBundleValues(bundle: string, exported: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(exported)) {
    valuesByName.set(`${bundle}/${name}`, value);
    if (!namesByValue.has(value)) namesByValue.set(value, `${bundle}/${name}`);
  }
}

export function engineValueNamed(name: string): unknown {
  if (!valuesByName.has(name) && name.includes("/")) loadDependency(bundledFile(name.split("/")[0]));
  return valuesByName.get(name);
}

export interface Recipe {
  readonly factory: unknown;
  readonly args: readonly unknown[];
}

const recipes = new WeakMap<object, Recipe>();

/** Wraps a function that makes functions, so that what it makes travels as the factory's name and its arguments. */
export function shippable<Args extends unknown[], Made extends object>(
  make: (...args: Args) => Made,
): (...args: Args) => Made {
  return function factory(...args: Args): Made {
    const made = make(...args);
    recipes.set(made, { factory, args });
    return made;
  };
}

export const recipeOf = (value: object): Recipe | undefined => recipes.get(value);

/** A method that gives the fields to ship, for a class that does not ship them all. */
export const SHIPPED_FIELDS: unique symbol = Symbol("shippedFields");

/** A property that says why an object must stay on the driver. */
export const STAYS_ON_DRIVER: unique symbol = Symbol("staysOnDriver");
