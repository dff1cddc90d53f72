import { types } from "node:util";
import { formatDouble, formatFloat } from "./number-format.js";
import { classNameOf, isPlainObject, SHOW, storedValue, type Showable, type ShowInner } from "./protocols.js";
import { ANY, argumentOf, elementAt, fieldTagOf, isSequence, type Tag } from "./tag.js";

const MAX_DEPTH = 200;

class Printer {
  private readonly ancestors: object[] = [];

  constructor(
    /** The shell's style: it quotes strings whose ends are invisible, and runs none of the user's code. */
    private readonly asResult: boolean,
    /** Characters still wanted: a huge value costs no more to print than a small one. */
    private room: number,
    /** Prints an array that is no tuple, in place of listing its elements. */
    private readonly printIdentity?: (array: object, tag: Tag) => string,
  ) {}

  print(value: unknown, tag: Tag, quotes: boolean): string {
    if (typeof value === "object" && value !== null) return this.printGuarded(value, tag, quotes);
    const text = this.printPrimitive(value, tag, quotes);
    this.room -= text.length;
    return text;
  }

  private printPrimitive(value: unknown, tag: Tag, quotes: boolean): string {
    switch (typeof value) {
      case "string":
        return quotes && tag.name !== "Char" && (value === "" || /\s/.test(value[0] + value.at(-1)))
          ? `"${value}"`
          : value;
      case "number":
        if (tag.name === "Float" || tag.name === "FloatWritable") return formatFloat(value);
        return tag.name !== "Double" && tag.name !== "DoubleWritable" && Number.isSafeInteger(value)
          ? String(value)
          : formatDouble(value);
      case "function":
        return `<function${storedValue(value, "length") ?? 0}>`;
      case "undefined":
        return tag.name === "Unit" ? "()" : "undefined";
      default:
        return value === null && tag.name === "NullWritable" ? "(null)" : String(value);
    }
  }

  private printGuarded(value: object, tag: Tag, quotes: boolean): string {
    if (this.ancestors.includes(value)) return "<cycle>";
    if (this.ancestors.length > MAX_DEPTH && this.asResult) return "...";
    if (this.asResult && types.isProxy(value)) return "<proxy>";
    this.ancestors.push(value);
    const text = this.printObject(value, tag, quotes);
    this.ancestors.pop();
    return text;
  }

  private printObject(value: object, tag: Tag, quotes: boolean): string {
    if (Array.isArray(value)) return this.printArray(value, tag, quotes);
    if (tag.name === "BytesWritable" && Buffer.isBuffer(value))
      return this.join(value, " ", (byte) => this.print(byte.toString(16).padStart(2, "0"), ANY, false));
    if (types.isTypedArray(value)) {
      const elements: Iterable<unknown> = value;
      return `Array(${this.join(elements, ", ", (n) => this.print(n, argumentOf(tag, 0), false))})`;
    }
    if (value instanceof Date && !(SHOW in value))
      return Number.isNaN(value.getTime()) ? "Invalid Date" : value.toISOString();
    if (!this.asResult && hasOwnWayToPrint(value) && !printingThemselves.has(value)) return printItself(value);
    if (SHOW in value) {
      const showInner: ShowInner = (inner, innerTag, isElement = false) =>
        this.print(inner, innerTag, quotes && isElement);
      return (value as Showable)[SHOW](tag, showInner, Math.max(1, this.room), this.asResult);
    }
    if (value instanceof Map) {
      const entry = ([key, item]: [unknown, unknown]): string =>
        `${this.print(key, argumentOf(tag, 0), quotes)} -> ${this.print(item, argumentOf(tag, 1), quotes)}`;
      return `Map(${this.join(Map.prototype.entries.call(value), ", ", entry)})`;
    }
    if (value instanceof Set) {
      const elements = Set.prototype.values.call(value);
      return `Set(${this.join(elements, ", ", (element) => this.print(element, argumentOf(tag, 0), quotes))})`;
    }
    if (value instanceof RegExp) return RegExp.prototype.toString.call(value);
    if (value instanceof Error) return `${classNameOf(value)}: ${String(storedValue(value, "message") ?? "")}`;
    if (value instanceof Promise) return "<promise>";
    if (types.isGeneratorObject(value) || types.isMapIterator(value) || types.isSetIterator(value)) return "<iterator>";
    return this.printFields(value, tag, quotes);
  }

  private printArray(array: unknown[], tag: Tag, quotes: boolean): string {
    if (this.printIdentity && tag.name === "Array") return this.printIdentity(array, tag);
    const known = isSequence(tag) ? tag : ANY;
    const isTuple = known === ANY ? array.length === 2 : tag.name === "Tuple" && tag.args.length === array.length;
    const elements = this.join(array, isTuple ? "," : ", ", (item, i) => this.print(item, elementAt(known, i), quotes));
    return `${isTuple ? "" : tag.name === "Iterable" ? "CompactBuffer" : "Array"}(${elements})`;
  }

  /** An object literal prints with its field names, and an instance as a case class does. */
  private printFields(value: object, tag: Tag, quotes: boolean): string {
    const isLiteral = isPlainObject(value);
    const fields = this.join(Object.keys(value), isLiteral ? ", " : ",", (key, i) => {
      const property = Object.getOwnPropertyDescriptor(value, key);
      const text = property?.get
        ? "<getter>"
        : this.print(
            property?.value,
            tag.name === "Record" ? argumentOf(tag, 1) : (fieldTagOf(tag, key, i) ?? ANY),
            quotes && isLiteral,
          );
      return isLiteral ? `${key}: ${text}` : text;
    });
    return isLiteral ? `{${fields}}` : `${classNameOf(value)}(${fields})`;
  }

  private join<T>(items: Iterable<T>, separator: string, printItem: (item: T, index: number) => string): string {
    let text = "";
    let index = 0;
    for (const item of items) {
      if (this.room < 0) break;
      if (index > 0) {
        text += separator;
        this.room -= separator.length;
      }
      text += printItem(item, index++);
    }
    return text;
  }
}

/** The engine's own classes print by type, through `SHOW`. A user's subclass of one prints as it says. */
function hasOwnWayToPrint(value: object): boolean {
  let owner: object | null = value;
  while (owner && !Object.hasOwn(owner, "toString")) owner = Object.getPrototypeOf(owner);
  if (owner && Object.hasOwn(owner, SHOW)) return false;
  return typeof value.toString === "function" && value.toString !== Object.prototype.toString;
}

/** An inherited `toString` may come back here, and must then not be called again. */
const printingThemselves = new Set<object>();

function printItself(value: object): string {
  if (!(SHOW in value)) return String(value);
  printingThemselves.add(value);
  try {
    return String(value);
  } finally {
    printingThemselves.delete(value);
  }
}

/** A value as Scala's `toString` gives it: what `println` and `saveAsTextFile` write. */
export function formatValue(
  value: unknown,
  tag: Tag = ANY,
  printIdentity?: (array: object, tag: Tag) => string,
): string {
  return typeof value === "string" ? value : new Printer(false, Infinity, printIdentity).print(value, tag, false);
}

/** A value as the shell shows it. Past `limit` characters, the text is only good for cutting off. */
export function formatResult(value: unknown, tag: Tag, limit: number): string {
  return new Printer(true, limit).print(value, tag, true);
}

/** Cuts text to `limit` characters, the closing "..." included. */
export function truncate(text: string, limit: number): string {
  if (text.length <= limit) return text;
  return `${text.slice(0, Math.max(0, limit - 3)).replace(/[\ud800-\udbff]$/, "")}...`;
}

/** A short form of a value, for an error message. */
export function preview(value: unknown, tag: Tag = ANY): string {
  const limit = 120;
  return truncate(
    typeof value === "string" ? JSON.stringify(value.slice(0, limit)) : formatResult(value, tag, limit),
    limit,
  );
}
