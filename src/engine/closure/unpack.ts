import { decodeValue } from "../values/decoder.js";
import { defineField } from "../values/protocols.js";
import type { Definition } from "../values/wire.js";
import { SharedBytes } from "./encoded.js";
import { loadModule, valueAt } from "./modules.js";
import { bindKey, naming } from "./naming.js";
import type { FunctionNode, ObjectNode, Packed, PackedNode, Property, Slot } from "./packed.js";
import { engineValueNamed } from "./registry.js";

/** Makes a scope with a function's outer variables, a setter for each, and a way to evaluate the function in it. */
type ScopeMaker = () => [evaluate: () => unknown, ...setters: ((value: unknown) => void)[]];

/** Data of this size is decoded once for each executor, and shared by a stage's tasks there. */
const MIN_SHARED_BYTES = 256 * 1024;
const MAX_COMPILED = 5000;
// The same source gives the same compiled code, so what V8 has optimized serves the next task and the next job.
const compiled = new Map<string, ScopeMaker>();

function compile({ expression, variables }: FunctionNode): ScopeMaker {
  const declarations = variables.map(({ name }) => `let ${name};`).join(" ");
  const setters = variables.map(({ name }) => `, ($${name}) => { ${name} = $${name} }`).join("");
  const code = `"use strict"; ${declarations} return [() => ${expression}${setters}]\n//# sourceURL=<task>`;
  let maker = compiled.get(code);
  if (!maker) {
    if (compiled.size >= MAX_COMPILED) compiled.clear();
    compiled.set(code, (maker = new Function(code) as ScopeMaker));
  }
  return maker;
}

function onlyMember(holder: object): unknown {
  const { value, get, set } = Object.getOwnPropertyDescriptor(holder, Reflect.ownKeys(holder)[0])!;
  return value ?? get ?? set;
}

/** Makes the packed values that `values` lacks. Each is made empty first and filled later, which lets them refer to each other. */
class Revival {
  private readonly toFill: (() => void)[] = [];

  constructor(
    private readonly source: Unpacker,
    private readonly values: Map<number, unknown>,
  ) {}

  run(): unknown {
    const roots = this.get([0]) as unknown[];
    for (let i = 0; i < this.toFill.length; i++) this.toFill[i]();
    return roots[0];
  }

  private get(slot: Slot | undefined): unknown {
    if (!Array.isArray(slot)) return slot;
    const [number] = slot;
    if (!this.values.has(number)) {
      const node = this.source.nodes[number];
      const value = this.make(node, number);
      this.values.set(number, value);
      if (node.key) bindKey(node.key, value as Definition);
    }
    return this.values.get(number);
  }

  private make(node: PackedNode, number: number): unknown {
    switch (node.kind) {
      case "undefined":
        return undefined;
      case "object":
        return this.makeObject(node);
      case "function":
        return this.makeFunction(node);
      case "engine":
        return engineValueNamed(node.name);
      case "address":
        return valueAt(node.address);
      case "bytes":
        return new SharedBytes(this.source.packed.blobs[node.blob]);
      case "encoded":
        for (const slot of node.needs) this.get(slot);
        return this.source.decode(number, node.blob, node.needs.length === 0);
      case "symbol":
        if (node.scope === "wellKnown") return Reflect.get(Symbol, node.description.replace("Symbol.", ""));
        return node.scope === "registry" ? Symbol.for(node.description) : Symbol(node.description);
      case "made":
        return (this.get(node.factory) as Definition)(...node.args.map((arg) => this.get(arg)));
      case "bound": {
        const [target, receiver, ...args] = node.parts.map((part) => this.get(part));
        return (target as Definition).bind(receiver, ...args);
      }
    }
  }

  private makeObject({ base, type, prototype, elements, properties }: ObjectNode): object {
    const parent = type === undefined ? this.get(prototype) : (this.get(type) as Definition).prototype;
    const empty = base === "array" ? [] : base === "map" ? new Map() : base === "set" ? new Set() : undefined;
    const object =
      parent === undefined ? (empty ?? {}) : empty ? Object.setPrototypeOf(empty, parent) : Object.create(parent);
    this.toFill.push(() => {
      for (let i = 0; i < elements.length; i++) {
        if (base === "array") object[i] = this.get(elements[i]);
        else if (base === "set") Set.prototype.add.call(object, this.get(elements[i]));
        else Map.prototype.set.call(object, this.get(elements[i]), this.get(elements[++i]));
      }
      this.define(object, properties);
    });
    return object;
  }

  private makeFunction(node: FunctionNode): unknown {
    const [evaluate, ...setters] = compile(node)();
    const assign = (eager: boolean): void =>
      node.variables.forEach(({ value, isEager }, i) => isEager === eager && setters[i](this.get(value)));
    assign(true);
    // A computed member name may be reached through a cell or a module's exports, which must be filled by now.
    if (node.variables.some(({ isEager }) => isEager)) this.fillEager(node);
    const f = (node.isMethod ? onlyMember(evaluate() as object) : evaluate()) as Definition;
    if (f.name !== node.name) Object.defineProperty(f, "name", { value: node.name });
    this.toFill.push(() => {
      assign(false);
      this.define(f, node.properties);
      this.define(f.prototype, node.prototypeProperties);
      if (node.prototypeParent) Object.setPrototypeOf(f.prototype, this.get(node.prototypeParent) as object);
    });
    return f;
  }

  private fillEager({ variables }: FunctionNode): void {
    for (const { value, isEager } of variables) {
      const node = isEager && Array.isArray(value) ? this.source.nodes[value[0]] : undefined;
      if (node?.kind === "object") this.define(this.get(value) as object, node.properties);
    }
  }

  private define(holder: object, properties: readonly Property[]): void {
    for (const { key: keySlot, value, get, set, isHidden } of properties) {
      const key = this.get(keySlot) as PropertyKey;
      if (get === undefined && !isHidden) {
        if (key in holder) defineField(holder, key, this.get(value));
        else (holder as Record<PropertyKey, unknown>)[key] = this.get(value);
      } else {
        const content =
          get === undefined ? { value: this.get(value), writable: true } : { get: this.get(get), set: this.get(set) };
        Object.defineProperty(holder, key, {
          ...content,
          enumerable: !isHidden,
          configurable: true,
        } as PropertyDescriptor);
      }
    }
  }
}

/** Brings packed values back to life, as often as it is asked to. */
export class Unpacker {
  readonly nodes: readonly PackedNode[];
  private values = new Map<number, unknown>();
  private readonly shared = new Map<number, unknown>();

  private constructor(readonly packed: Packed) {
    this.nodes = JSON.parse(packed.graph) as PackedNode[];
  }

  static async load(packed: Packed): Promise<Unpacker> {
    for (const module of packed.modules) await loadModule(module);
    return new Unpacker(packed);
  }

  /** The root, with fresh copies of all that a task could change, and those copies. */
  unpack(): { root: unknown; copies: unknown[] } {
    const { values } = this;
    const { perTask } = this.packed;
    for (const number of perTask) values.delete(number);
    // A revival that throws leaves half-made values, which the next task must not find.
    this.values = new Map();
    const root = new Revival(this, values).run();
    this.values = values;
    return { root, copies: perTask.map((number) => values.get(number)) };
  }

  /** Instances are never shared, because each copy of the root has classes of its own. */
  decode(number: number, blob: number, isShareable: boolean): unknown {
    const bytes = this.packed.blobs[blob];
    if (!isShareable || bytes.length < MIN_SHARED_BYTES) return decodeValue(bytes, naming);
    if (!this.shared.has(number)) this.shared.set(number, decodeValue(bytes, naming));
    return this.shared.get(number);
  }
}
