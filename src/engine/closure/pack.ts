import { types } from "node:util";
import { AccumulatorV2 } from "../accumulators.js";
import { messageOf, SparkException } from "../errors.js";
import { internalsOf } from "../inspector.js";
import { shareChunks } from "../values/decoder.js";
import { encodeValue, isBuiltInKind } from "../values/encoder.js";
import { NotSerializableException, type Definition } from "../values/wire.js";
import { addressOfLoaded, indexLoadedModules } from "./addresses.js";
import { BulkContents } from "./bulk-contents.js";
import { capturesOf, isSameVariable, type Capture } from "./captures.js";
import { SharedBytes } from "./encoded.js";
import { PARENT, sourceOf, withCells, type FunctionSource } from "./function-source.js";
import { addressOfExport, internModule, type Address, type ModuleRef } from "./modules.js";
import { Mutability } from "./mutability.js";
import { assignKey, hasKey, isNative, namingThatCollects, requireCopyableInstances, textOf } from "./naming.js";
import type { FunctionNode, ObjectNode, Packed, PackedNode, Property, Slot, Variable } from "./packed.js";
import { engineNameOf, recipeOf, SHIPPED_FIELDS } from "./registry.js";
import { addressInPackage } from "./scripts.js";

/** What records made by some code may need in order to be read again: its classes and modules. */
export interface Vocabulary {
  readonly definitions: Set<Definition>;
  readonly modules: Set<ModuleRef>;
}

export interface Packing extends Vocabulary {
  readonly packed: Packed;
  /** Every object that was shipped. */
  readonly objects: Iterable<unknown>;
}

/** How the user's code reaches a value, such as `config.socket`. The engine's own values have none. */
type Trail = { readonly name: string; readonly from?: Trail } | undefined;

interface Use {
  readonly capture: Capture;
  readonly source: FunctionSource;
  readonly node: FunctionNode;
  readonly number: number;
  readonly variable: Variable;
}

/** Collections this long are encoded as records are, which is much quicker than node by node. */
const MIN_BULK_LENGTH = 1000;
const CONSTANT_KINDS = new Set<PackedNode["kind"]>(["undefined", "engine", "address", "bytes", "symbol"]);
const FUNCTION_BUILT_INS = new Set<PropertyKey>(["length", "name", "prototype", "arguments", "caller"]);

/** Flattens values into numbered nodes. It keeps a queue, because lineages are too deep for recursion. */
class Packer {
  readonly definitions = new Set<Definition>();
  readonly modules = new Set<ModuleRef>();
  readonly numbers = new Map<unknown, number>();
  private readonly queue: { value: unknown; trail: Trail; address?: Address }[] = [];
  private readonly nodes: PackedNode[] = [];
  private readonly blobs: Uint8Array[] = [];
  private readonly blobKeys: number[] = [];
  private readonly uses: Use[] = [];
  private readonly mutability = new Mutability();
  /** The number of the node whose slots are being filled. */
  private current = 0;
  private hasIndexed = false;

  constructor(private readonly bulk: BulkContents) {}

  pack(roots: unknown[]): Packed {
    this.slot(roots, undefined);
    this.drain();
    this.shareAssignedVariables();
    this.drain();
    const perTask = this.mutability.nodesToRenew();
    return {
      graph: JSON.stringify(this.nodes),
      blobs: this.blobs,
      blobKeys: this.blobKeys,
      modules: [...this.modules],
      perTask,
    };
  }

  private slot(value: unknown, trail: Trail, address?: Address): Slot {
    const isExactInJson = typeof value === "number" ? Number.isFinite(value) && !Object.is(value, -0) : value === null;
    if (isExactInJson || typeof value === "string" || typeof value === "boolean") return value as Slot;
    if (!this.numbers.has(value)) this.numbers.set(value, this.queue.push({ value, trail, address }) - 1);
    const number = this.numbers.get(value)!;
    this.mutability.link(this.current, number);
    return [number];
  }

  private drain(): void {
    while (this.nodes.length < this.queue.length) {
      const { value, trail, address } = this.queue[(this.current = this.nodes.length)];
      try {
        const node = address ? this.addressNode(address) : this.nodeFor(value, trail);
        if (typeof value === "function" && node.kind !== "engine") this.name(value, node);
        if (CONSTANT_KINDS.has(node.kind)) this.mutability.markConstant(this.current);
        this.nodes.push(node);
      } catch (error) {
        if (!(error instanceof NotSerializableException)) throw error;
        const what = trail ? `\`${formatTrail(trail)}\`` : typeof value === "function" ? "a function" : "a value";
        throw new SparkException(
          `Task not serializable: ${what} cannot be sent to the executors, because ${messageOf(error)}`,
        );
      }
    }
  }

  /** Gives a key to what records may name: a constructor, or a function that the driver has put in one. */
  private name(f: Definition, node: PackedNode): void {
    if (!hasKey(f) && !(f.prototype && /^class\b|\bthis\b/.test(textOf(f)))) return;
    node.key = assignKey(f);
    this.definitions.add(f);
  }

  private addressNode(address: Address): PackedNode {
    if (address.module) this.modules.add(internModule(address.module));
    return { kind: "address", address };
  }

  private findLoaded(value: object): Address | undefined {
    if (!this.hasIndexed) indexLoadedModules();
    this.hasIndexed = true;
    return addressOfLoaded(value);
  }

  private nodeFor(value: unknown, trail: Trail): PackedNode {
    if (value === undefined) return { kind: "undefined" };
    if (typeof value === "symbol") return symbolNode(value);
    if (typeof value !== "object" && typeof value !== "function") return this.encodedNode(value);
    const object = value as object;
    const name = engineNameOf(object);
    if (name) return { kind: "engine", name };
    const recipe = recipeOf(object);
    if (recipe)
      return {
        kind: "made",
        factory: this.slot(recipe.factory, trail),
        args: recipe.args.map((arg) => this.slot(arg, trail)),
      };
    if (object instanceof SharedBytes) {
      this.blobKeys[this.blobs.length] = object.key;
      return { kind: "bytes", blob: this.blobs.push(object.bytes) - 1 };
    }
    const address = addressOfExport(object) ?? (trail && this.findLoaded(object));
    if (address) return this.addressNode(address);
    return typeof object === "function" ? this.functionNode(object, trail) : this.objectNode(object, trail);
  }

  private encodedNode(value: unknown): PackedNode {
    const used = new Set<Definition>();
    const bytes = shareChunks([encodeValue(value, namingThatCollects(used))]);
    return {
      kind: "encoded",
      blob: this.blobs.push(bytes) - 1,
      needs: [...used].map((type) => this.slot(type, undefined)),
    };
  }

  private objectNode(object: object, trail: Trail): PackedNode {
    if (types.isProxy(object)) throw new NotSerializableException("it is a Proxy");
    if (object instanceof Promise) throw new NotSerializableException("it is a Promise: await it first");
    if (types.isGeneratorObject(object))
      throw new NotSerializableException("it is an iterator: make it an array first");
    if (trail || object instanceof AccumulatorV2) this.mutability.mark(this.current);
    const isCollection = Array.isArray(object) || object instanceof Map || object instanceof Set;
    if (!isCollection && isBuiltInKind(object)) return this.encodedNode(object);
    const bulk = this.bulkNode(object, trail);
    if (bulk) return bulk;
    const base = Array.isArray(object) ? "array" : object instanceof Map ? "map" : isCollection ? "set" : "object";
    const items = object instanceof Map ? [...object].flat() : isCollection ? [...object] : [];
    const fields = SHIPPED_FIELDS in object ? (object[SHIPPED_FIELDS] as () => object)() : object;
    return {
      kind: "object",
      base,
      ...this.ancestry(object, trail),
      elements: items.map((item, i) =>
        this.slot(item, trail && { name: base === "array" ? `[${i}]` : "[…]", from: trail }),
      ),
      properties: base === "array" ? this.arrayProperties(object, trail) : this.properties(fields, trail),
    };
  }

  private bulkNode(object: object, trail: Trail): PackedNode | undefined {
    const isSized = object instanceof Map || object instanceof Set;
    const length = Array.isArray(object) ? object.length : isSized ? object.size : Object.keys(object).length;
    if (length < MIN_BULK_LENGTH) return undefined;
    // The engine's own long lists, such as the parents of a union, are graphs and not records.
    const first: unknown = Array.isArray(object) ? object[0] : undefined;
    if (typeof first === "object" && first && engineNameOf(first.constructor)) return undefined;
    if (trail && !this.bulk.claim(object)) return undefined;
    try {
      return this.encodedNode(object);
    } catch {
      this.bulk.refuse(object);
      return undefined; // It has a cycle, or something that only the node-by-node way can ship or name.
    }
  }

  private ancestry(object: object, trail: Trail): Pick<ObjectNode, "type" | "prototype"> {
    const prototype: object | null = Object.getPrototypeOf(object);
    if ([Object, Array, Map, Set].some((type) => prototype === type.prototype)) return {};
    const type = prototype?.constructor;
    if (!type || type.prototype !== prototype) {
      if (prototype && Symbol.iterator in object && "next" in object) {
        throw new NotSerializableException("it is an iterator: make it an array first");
      }
      return { prototype: this.slot(prototype, trail) };
    }
    requireCopyableInstances(type);
    if (!engineNameOf(type)) this.mutability.mark(this.current);
    return { type: this.slot(type, engineNameOf(type) ? undefined : { name: type.name }) };
  }

  private arrayProperties(array: object, trail: Trail): Property[] {
    return trail ? this.properties(array, trail, (key) => typeof key === "string" && !/^(\d+|length)$/.test(key)) : [];
  }

  private properties(holder: object, trail: Trail, isWanted: (key: PropertyKey) => boolean = () => true): Property[] {
    return Reflect.ownKeys(holder)
      .filter(isWanted)
      .map((key) => {
        const { value, get, set, enumerable } = Object.getOwnPropertyDescriptor(holder, key)!;
        // The shell keeps a variable in a cell named `x$`, which is not for the user to see.
        const inner =
          trail &&
          (trail.name.endsWith("$") ? { name: trail.name.slice(0, -1) } : { name: `.${String(key)}`, from: trail });
        const content =
          get || set ? { get: this.slot(get, inner), set: this.slot(set, inner) } : { value: this.slot(value, inner) };
        return { key: this.slot(key, undefined), ...content, ...(enumerable ? {} : { isHidden: true }) };
      });
  }

  private functionNode(f: Definition, trail: Trail): PackedNode {
    const native = isNative(f);
    const hasVariables = !native && sourceHasVariables(f);
    const address = native || hasVariables ? this.findLoaded(f) : undefined;
    if (address) return this.addressNode(address);
    if (native) {
      const { bound } = internalsOf(f);
      if (!bound) throw new NotSerializableException("it is a native function");
      return { kind: "bound", parts: bound.map((part) => this.slot(part, trail ?? { name: f.name })) };
    }
    const internals = hasVariables ? internalsOf(f) : undefined;
    const inPackage = internals && addressInPackage(f, internals);
    if (inPackage) return this.addressNode(inPackage);
    const source = sourceOf(textOf(f));
    const own = trail ?? { name: f.name || "the function" };
    const isAdded = (holder: object) => (key: PropertyKey) => isMissingFromSource(holder, key, f, source);
    const parent: unknown =
      f.prototype && !source.isClass && !types.isGeneratorFunction(f) && Object.getPrototypeOf(f.prototype);
    const node: FunctionNode = {
      kind: "function",
      expression: source.expression,
      isMethod: source.isMethod,
      name: f.name,
      variables: [],
      properties: this.properties(f, own, isAdded(f)),
      prototypeProperties: f.prototype ? this.properties(f.prototype, own, isAdded(f.prototype)) : [],
      ...(parent && parent !== Object.prototype ? { prototypeParent: this.slot(parent, own) } : {}),
    };
    if (node.properties.length > 0) this.mutability.mark(this.current);
    for (const capture of internals ? capturesOf(f, source, internals) : []) {
      const { name, value, address, references } = capture;
      const isEager = references.some(({ isDeferred }) => !isDeferred);
      const shown = name === PARENT ? (value as Definition).name : name;
      const variable = { name, value: this.slot(value, { name: shown }, address), isEager };
      node.variables.push(variable);
      this.uses.push({ capture, source, node, number: this.current, variable });
    }
    return node;
  }

  /** Each function gets variables of its own, unless one function assigns a variable that another reads. */
  private shareAssignedVariables(): void {
    const celled = new Map<FunctionNode, string[]>();
    for (const writer of this.uses.filter(({ capture }) => capture.references.some(({ isWrite }) => isWrite))) {
      this.mutability.mark((this.current = writer.number));
      const isTaken = ({ node, capture }: Use): boolean => celled.get(node)?.includes(capture.name) ?? false;
      if (isTaken(writer)) continue;
      // Two functions with one source come from two calls of their maker, and so have two variables.
      const sharers = new Map([[writer.source, writer]]);
      for (const use of this.uses) {
        if (!sharers.has(use.source) && !isTaken(use) && isSameVariable(use.capture, writer.capture))
          sharers.set(use.source, use);
      }
      if (sharers.size === 1) continue;
      const cell = this.slot({ value: writer.capture.value }, { name: `${writer.capture.name}$` });
      for (const { node, number, source, variable } of sharers.values()) {
        this.mutability.link(number, (cell as [number])[0]);
        celled.set(node, [...(celled.get(node) ?? []), variable.name]);
        node.expression = withCells(source, celled.get(node)!);
        variable.value = cell;
      }
    }
  }
}

/** A class's methods are in its source, unless something, such as a decorator, has replaced them since. */
function isMissingFromSource(holder: object, key: PropertyKey, f: Definition, source: FunctionSource): boolean {
  const { value, get, set, enumerable } = Object.getOwnPropertyDescriptor(holder, key)!;
  if (source.isClass && enumerable) return true;
  if (key === "constructor" || (holder === f && FUNCTION_BUILT_INS.has(key))) return false;
  const isInSource = (member: unknown): boolean =>
    typeof member === "function" &&
    textOf(f).includes(textOf(member)) &&
    !source.detached.some((method) => method.endsWith(textOf(member)));
  return !source.isClass || !(get || set ? [get, set].filter(Boolean) : [value]).every(isInSource);
}

function sourceHasVariables(f: Definition): boolean {
  try {
    return sourceOf(textOf(f)).variables.size > 0;
  } catch {
    return true;
  }
}

function symbolNode(symbol: symbol): PackedNode {
  const description = symbol.description ?? "";
  const isWellKnown = Reflect.get(Symbol, description.replace("Symbol.", "")) === symbol;
  return {
    kind: "symbol",
    description,
    scope: isWellKnown ? "wellKnown" : Symbol.keyFor(symbol) ? "registry" : "unique",
  };
}

function formatTrail(trail: Trail): string {
  let text = "";
  for (let link = trail; link; link = link.from) text = link.name + text;
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

/** Captures `root` as it is now. `inherited` is what the records that it will read may need. */
export function pack(root: unknown, inherited: readonly Vocabulary[] = []): Packing {
  const roots = [root, ...new Set(inherited.flatMap(({ definitions }) => [...definitions]))];
  for (const bulk = new BulkContents(); ;) {
    const packer = new Packer(bulk);
    for (const { modules } of inherited) for (const module of modules) packer.modules.add(module);
    const packed = packer.pack(roots);
    if (bulk.settle(packer.numbers.keys()))
      return { packed, definitions: packer.definitions, modules: packer.modules, objects: packer.numbers.keys() };
  }
}
