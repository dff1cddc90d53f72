import type { Address, ModuleRef } from "./modules.js";

/** A value that JSON holds exactly, or the number of a node. */
export type Slot = string | number | boolean | null | [node: number];

export interface Property {
  readonly key: Slot;
  readonly value?: Slot;
  readonly get?: Slot;
  readonly set?: Slot;
  readonly isHidden?: true;
}

export interface Variable {
  readonly name: string;
  value: Slot;
  /** Needed to evaluate the source itself, as a class's parent is. */
  readonly isEager: boolean;
}

export interface ObjectNode {
  readonly kind: "object";
  readonly base: "object" | "array" | "map" | "set";
  /** The object's class, or else its prototype. Neither, for the base's own. */
  readonly type?: Slot;
  readonly prototype?: Slot;
  readonly elements: Slot[];
  readonly properties: Property[];
}

export interface FunctionNode {
  readonly kind: "function";
  expression: string;
  readonly isMethod: boolean;
  readonly name: string;
  readonly variables: Variable[];
  readonly properties: Property[];
  readonly prototypeProperties: Property[];
  /** The parent prototype of a constructor that is written as a plain function. */
  readonly prototypeParent?: Slot;
}

export type PackedNode = (
  | ObjectNode
  | FunctionNode
  | { readonly kind: "undefined" }
  | { readonly kind: "encoded"; readonly blob: number; readonly needs: Slot[] }
  | { readonly kind: "bytes"; readonly blob: number }
  | { readonly kind: "symbol"; readonly description: string; readonly scope: "wellKnown" | "registry" | "unique" }
  | { readonly kind: "engine"; readonly name: string }
  | { readonly kind: "address"; readonly address: Address }
  | { readonly kind: "made"; readonly factory: Slot; readonly args: Slot[] }
  | { readonly kind: "bound"; readonly parts: Slot[] }
) & {
  /** The key under which records name this class or function. */
  key?: string;
};

/** Values, with the functions among them and all that those captured, as data that can cross threads. */
export interface Packed {
  /** The nodes, as JSON. The first is an array of the roots. */
  readonly graph: string;
  readonly blobs: readonly Uint8Array[];
  /** For each blob that later jobs may have again, a number that names its bytes. */
  readonly blobKeys: readonly (number | undefined)[];
  readonly modules: readonly ModuleRef[];
  /** The nodes that a task could change, or that lead to one, so that the next task needs fresh copies. */
  readonly perTask: readonly number[];
}
