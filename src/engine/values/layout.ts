// Records of one RDD nearly always have one shape, such as (Int, (Double, String)). Shuffle and cache blocks store its
// numbers in rows of fixed width, by code that is generated for that shape. The shape is learnt from the values.
import type { Encoder } from "./encoder.js";

/** A whole number of 32 bits, any number, any value, or an array of exactly these. */
type Shape = "int" | "number" | "any" | readonly Shape[];

const MAX_TUPLE_LENGTH = 8;
const MAX_DEPTH = 3;
const MAX_LAYOUTS = 500;

const isInt = (n: unknown): boolean => typeof n === "number" && Object.is(n | 0, n);
const isPlainArray = (value: unknown): value is unknown[] => Array.isArray(value) && value.constructor === Array;

const leavesOf = (shape: Shape): string[] => (typeof shape === "string" ? [shape] : shape.flatMap(leavesOf));

/** The narrowest shape that holds the value, and all that `known` holds. */
function widen(known: Shape | undefined, value: unknown, depth: number): Shape {
  if (typeof value === "number" && (known === undefined || known === "int" || known === "number"))
    return known !== "number" && isInt(value) ? "int" : "number";
  if (!isPlainArray(value) || value.length > MAX_TUPLE_LENGTH || depth > MAX_DEPTH) return "any";
  if (known !== undefined && (typeof known === "string" || known.length !== value.length)) return "any";
  return Array.from(value, (element, i) => widen(known?.[i], element, depth + 1));
}

/** Where records are put: numbers in `view`, and all else through the general encoder. */
export interface RowTarget {
  readonly view: DataView;
  readonly position: number;
  readonly others: Encoder;
}

/** Writes one record, or gives false and writes nothing if it has another shape. */
type Writer = (target: RowTarget, first: unknown, second?: unknown) => boolean;

const layouts = new Map<string, Layout>();

export class Layout {
  /** The bytes of numbers in a record. */
  readonly stride: number;
  /** An expression for record `i`, given `view` and `others`. */
  readonly readCode: string;
  readonly write: Writer;
  /** Writes `[key, value]`, which need never be made. */
  readonly writePair: Writer;
  readonly readAll: (view: DataView, others: readonly unknown[], count: number) => unknown[];

  private constructor(
    readonly notation: string,
    private readonly shape: Shape,
  ) {
    const leaves = leavesOf(shape);
    this.stride = leaves.reduce((sum: number, leaf) => sum + (leaf === "int" ? 4 : leaf === "number" ? 8 : 0), 0);
    this.readCode = readCode(shape, this.stride, leaves.filter((leaf) => leaf === "any").length);
    this.write = writerOf([shape]);
    this.writePair = typeof shape !== "string" && shape.length === 2 ? writerOf(shape) : (): boolean => false;
    const loop = `const all = new Array(count); for (let i = 0; i < count; i++) all[i] = ${this.readCode}; return all;`;
    this.readAll = new Function("view", "others", "count", loop) as Layout["readAll"];
  }

  static named(notation: string): Layout {
    if (!layouts.has(notation)) {
      if (layouts.size >= MAX_LAYOUTS) layouts.clear();
      layouts.set(notation, new Layout(notation, JSON.parse(notation) as Shape));
    }
    return layouts.get(notation)!;
  }

  /** A layout for this record, and for all that the earlier one takes. */
  static fitting(record: unknown, earlier: Layout | undefined): Layout {
    return Layout.named(JSON.stringify(widen(earlier?.shape, record, 0)));
  }
}

function readCode(whole: Shape, stride: number, otherCount: number): string {
  let [offset, other] = [0, 0];
  const codeOf = (shape: Shape): string => {
    if (shape === "any") return `others[i * ${otherCount} + ${other++}]`;
    if (shape === "int") return `view.getInt32(i * ${stride} + ${(offset += 4) - 4}, true)`;
    if (shape === "number") return `view.getFloat64(i * ${stride} + ${(offset += 8) - 8}, true)`;
    return `[${shape.map(codeOf).join(", ")}]`;
  };
  return codeOf(whole);
}

function writerOf(parameters: readonly Shape[]): Writer {
  const [checks, writes]: string[][] = [[], []];
  let offset = 0;
  function visit(shape: Shape, name: string): void {
    if (shape === "any") return void writes.push(`target.others.add(${name});`);
    if (typeof shape === "string") {
      const [method, size] = shape === "int" ? ["setInt32", 4] : ["setFloat64", 8];
      const isOtherInt = shape === "int" ? ` || !Object.is(${name} | 0, ${name})` : "";
      checks.push(`if (typeof ${name} !== "number"${isOtherInt}) return false;`);
      return void writes.push(`target.view.${method}(target.position + ${(offset += size) - size}, ${name}, true);`);
    }
    checks.push(
      `if (!Array.isArray(${name}) || ${name}.length !== ${shape.length} || ${name}.constructor !== Array) return false;`,
    );
    shape.forEach((part, i) => {
      checks.push(`const ${name}_${i} = ${name}[${i}];`);
      visit(part, `${name}_${i}`);
    });
  }
  const names = parameters.map((_, i) => `part${i}`);
  parameters.forEach((shape, i) => visit(shape, names[i]));
  return new Function("target", ...names, [...checks, ...writes, "return true;"].join("\n")) as Writer;
}
