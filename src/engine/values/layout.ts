// Shuffle and cache blocks store a shape's numbers in rows of fixed width, by code that is generated for that shape.
// The only text of the user's in that code is the names of fields, as JSON strings.
import type { Encoder } from "./encoder.js";
import { notationOf, prototypeOf, shapeNamed, shapesIn, widen, type Compound, type Shape } from "./shape.js";
import type { Naming } from "./wire.js";

const MAX_LAYOUTS = 500;

/** Makes an object from its fields' values, without calling its class's constructor. */
export type Maker = new (...values: unknown[]) => object;

/** Where records are put: numbers in `view`, and all else through the general encoder. */
export interface RowTarget {
  readonly view: DataView;
  readonly position: number;
  readonly others: Encoder;
  readonly makers: readonly Maker[];
}

/** Writes one record, or gives false and writes nothing if it has another shape. */
type Writer = (target: RowTarget, first: unknown, second?: unknown) => boolean;

const layouts = new Map<string, Layout>();

export class Layout {
  /** The bytes of numbers in a record. */
  readonly stride: number;
  /** An expression for record `i`, given `view`, `others` and `makers`. */
  readonly readCode: string;
  readonly write: Writer;
  /** Writes `[key, value]`, which need never be made. */
  readonly writePair: Writer;
  readonly readAll: (view: DataView, others: readonly unknown[], makers: readonly Maker[], count: number) => unknown[];
  private readonly shape: Shape;
  private readonly objects: { shape: Compound; makers: WeakMap<object, Maker> }[];

  private constructor(readonly notation: string) {
    const shape = (this.shape = shapeNamed(notation));
    const all = shapesIn(shape);
    this.objects = all.flatMap((part) =>
      typeof part !== "string" && part.keys ? { shape: part, makers: new WeakMap() } : [],
    );
    this.stride = all.reduce((sum: number, part) => sum + (part === "int" ? 4 : part === "number" ? 8 : 0), 0);
    this.readCode = readCode(shape, this.stride, all.filter((part) => part === "any").length);
    this.write = writerOf([shape]);
    const isPair = typeof shape !== "string" && !shape.keys && shape.parts.length === 2;
    this.writePair = isPair ? writerOf(shape.parts) : (): boolean => false;
    const loop = `const all = new Array(count); for (let i = 0; i < count; i++) all[i] = ${this.readCode}; return all;`;
    this.readAll = new Function("view", "others", "makers", "count", loop) as Layout["readAll"];
  }

  static named(notation: string): Layout {
    if (!layouts.has(notation)) {
      if (layouts.size >= MAX_LAYOUTS) layouts.clear();
      layouts.set(notation, new Layout(notation));
    }
    return layouts.get(notation)!;
  }

  /** A layout for this record, and for all that the earlier one takes. */
  static fitting(record: unknown, earlier: Layout | undefined, naming: Naming): Layout {
    return Layout.named(notationOf(widen(earlier?.shape, record, naming)));
  }

  /** One for each object in the shape. A layout outlives the classes, which every job ships anew. */
  makers(naming: Naming): Maker[] {
    return this.objects.map(({ shape, makers }) => {
      const prototype = prototypeOf(shape.type!, naming);
      if (!makers.has(prototype)) makers.set(prototype, makerOf(prototype, shape.keys!));
      return makers.get(prototype)!;
    });
  }
}

function makerOf(prototype: object, keys: readonly string[]): Maker {
  const body = keys.map((key, i) => `this[${JSON.stringify(key)}] = value${i};`).join(" ");
  const maker = new Function(...keys.map((_, i) => `value${i}`), body);
  maker.prototype = prototype;
  return maker as Maker;
}

function readCode(whole: Shape, stride: number, otherCount: number): string {
  let [offset, other, maker] = [0, 0, 0];
  const codeOf = (shape: Shape): string => {
    if (shape === "any") return `others[i * ${otherCount} + ${other++}]`;
    if (shape === "int") return `view.getInt32(i * ${stride} + ${(offset += 4) - 4}, true)`;
    if (shape === "number") return `view.getFloat64(i * ${stride} + ${(offset += 8) - 8}, true)`;
    return shape.keys ? `new makers[${maker++}](${shape.parts.map(codeOf)})` : `[${shape.parts.map(codeOf)}]`;
  };
  return codeOf(whole);
}

function writerOf(parameters: readonly Shape[]): Writer {
  const [checks, writes]: string[][] = [[], []];
  const refuseIf = (...faults: string[]): void => void checks.push(`if (${faults.join(" || ")}) return false;`);
  let [offset, maker] = [0, 0];
  function visit(shape: Shape, name: string): void {
    if (shape === "any") return void writes.push(`target.others.add(${name});`);
    if (typeof shape === "string") {
      const [method, size] = shape === "int" ? ["setInt32", 4] : ["setFloat64", 8];
      refuseIf(`typeof ${name} !== "number"`, ...(shape === "int" ? [`!Object.is(${name} | 0, ${name})`] : []));
      return void writes.push(`target.view.${method}(target.position + ${(offset += size) - size}, ${name}, true);`);
    }
    const keys = shape.keys?.map((key) => JSON.stringify(key));
    if (keys) {
      refuseIf(`typeof ${name} !== "object"`, `${name} === null`);
      refuseIf(`Object.getPrototypeOf(${name}) !== target.makers[${maker++}].prototype`);
      checks.push(`const ${name}_keys = Object.keys(${name});`);
      refuseIf(`${name}_keys.length !== ${keys.length}`, ...keys.map((key, i) => `${name}_keys[${i}] !== ${key}`));
    } else {
      refuseIf(`!Array.isArray(${name})`, `${name}.length !== ${shape.parts.length}`, `${name}.constructor !== Array`);
    }
    shape.parts.forEach((part, i) => {
      checks.push(`const ${name}_${i} = ${name}[${keys?.[i] ?? i}];`);
      visit(part, `${name}_${i}`);
    });
  }
  const names = parameters.map((_, i) => `part${i}`);
  parameters.forEach((shape, i) => visit(shape, names[i]));
  return new Function("target", ...names, [...checks, ...writes, "return true;"].join("\n")) as Writer;
}
