// What the user's classes and objects stand on.
import * as engine from "../../../../engine/index.js";
import { SHIPPED_FIELDS, SHOW, TAG, type Cell, type Tag } from "../../../../engine/index.js";
import { orderedHash } from "./base.js";
import { arrayClassName, box, Boxed, show } from "./boxing.js";

/** The members that the compiler gives a case class or a case object. */
interface Product {
  $prefix(): string;
  $fields(): unknown[];
  $tags(): Tag[];
  readonly $objectName?: string;
}

const isProduct = (value: object): value is Product => "$fields" in value;

function driverOnly(): never {
  throw new engine.SparkException(
    "This RDD lacks a SparkContext. RDD transformations and actions can only be invoked by the driver, not inside other " +
      "transformations: compute the inner result first, or use a join or a broadcast.",
  );
}

/** Stands, in a task, for a field that holds an RDD or the context. */
export const LEFT_ON_DRIVER: object = new Proxy({}, { get: driverOnly });

/** A variable that holds an RDD or the context. A class that merely mentions it can still be sent to executors. */
export class DriverOnly implements Cell {
  constructor(private readonly cell: Cell | undefined) {}

  get value(): unknown {
    return (this.cell ?? driverOnly()).value;
  }

  set value(value: unknown) {
    (this.cell ?? driverOnly()).value = value;
  }

  [SHIPPED_FIELDS](): object {
    return {};
  }
}

export function describeProduct(value: object): string | undefined {
  if (!isProduct(value)) return undefined;
  const tags = value.$tags();
  return (
    value.$objectName ??
    `${value.$prefix()}(${value
      .$fields()
      .map((field, i) => show(field, tags[i]))
      .join(",")})`
  );
}

/** Scala's `AnyRef`, with what `case` makes of its three methods. */
export class ScalaObject {
  toString(): string {
    return describeProduct(this) ?? engine.identityOf(this, this.hashCode());
  }

  equals(other: unknown): boolean {
    if (other === this) return true;
    if (typeof other !== "object" || other?.constructor !== this.constructor) return false;
    // An object that has been to an executor and back is a copy, but is still the one object.
    return isProduct(this) ? engine.equal(this.$fields(), (other as Product).$fields()) : "$objectName" in this;
  }

  hashCode(): number {
    if (!isProduct(this)) return "$objectName" in this ? engine.scalaHash(this.$objectName) : engine.identityHash(this);
    const fields = this.$fields();
    return fields.length === 0 ? engine.scalaHash(this.$prefix()) : orderedHash(fields, engine.murmur.PRODUCT_SEED);
  }

  [SHOW](): string {
    return this.toString();
  }

  [TAG](known: Tag): Tag {
    return known.name === "Any" ? engine.tags.tagNamed(engine.classNameOf(this)) : known;
  }

  /** On the JVM, an object's fields are not sent along with a closure, so those that cannot be must not stop it. */
  [SHIPPED_FIELDS](): object {
    const staysBehind = (value: unknown): boolean =>
      value instanceof engine.RDD || value instanceof engine.SparkContext || value instanceof engine.RecordIterator;
    return Object.fromEntries(
      Object.entries(this).map(([name, value]) => [name, staysBehind(value) ? LEFT_ON_DRIVER : value]),
    );
  }
}

export function requireSerializable(value: { $isSerializable?: boolean } | null): void {
  if (value?.$isSerializable !== false) return;
  const name = engine.classNameOf(value);
  throw new engine.SparkException(
    `Task not serializable\nCaused by: java.io.NotSerializableException: ${name}\n` +
      `Let ${name} extend Serializable, or copy what the function needs into a local val.`,
  );
}

export class Lazy<T> {
  private result: [T] | undefined;

  constructor(private compute: (() => T) | undefined) {}

  get value(): T {
    this.result ??= [this.compute!()];
    this.compute = undefined;
    return this.result[0];
  }
}

export function setField(object: object, name: string, value: unknown): void {
  Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
}

export const boxedKey = (partitioner: { $keyTag?: Tag }, key: unknown): unknown =>
  partitioner.$keyTag ? box(key, partitioner.$keyTag) : key;

export function productElements(value: object, tag: Tag): unknown[] {
  if (value instanceof Boxed) return productElements(value.value as object, value.tag);
  const [fields, tags] = isProduct(value)
    ? [value.$fields(), value.$tags()]
    : [[...(value as Iterable<unknown>)], tag.args];
  return fields.map((field, i) => box(field, tags[i] ?? engine.tags.ANY));
}

const PRIMITIVES = ["Int", "Long", "Double", "Float", "Char", "Byte", "Short", "Boolean"];
const BOXES: Record<string, string> = { Int: "Integer", Char: "Character" };

/** The name of the class that a value of type `Any` has on the JVM. */
export function jvmClassName(boxed: unknown): string {
  const value = boxed instanceof Boxed ? boxed.value : boxed;
  const { name, args } = boxed instanceof Boxed ? boxed.tag : engine.refine(engine.tags.ANY, value);
  if (PRIMITIVES.includes(name) || name === "String") return `java.lang.${BOXES[name] ?? name}`;
  if (name === "Array" || name === "Tuple")
    return name === "Array" ? arrayClassName({ name, args }) : `scala.Tuple${args.length}`;
  if (value instanceof engine.Option) return value.isDefined ? "scala.Some" : "scala.None$";
  if (value instanceof engine.RDD) return `org.apache.spark.rdd.${engine.classNameOf(value)}`;
  const { className, kind, length } = value as { className?: string; kind?: string; length?: number };
  if (kind === "List") return `scala.collection.immutable.${length === 0 ? "Nil$" : "$colon$colon"}`;
  return (
    (value instanceof Error ? className : value instanceof ScalaObject ? undefined : kind) ??
    engine.classNameOf(value as object)
  );
}

export class JvmClass extends ScalaObject {
  constructor(readonly name: string) {
    super();
  }

  override equals(other: unknown): boolean {
    return other instanceof JvmClass && other.name === this.name;
  }

  override toString(): string {
    return PRIMITIVES.some((primitive) => primitive.toLowerCase() === this.name) ? this.name : `class ${this.name}`;
  }
}

export function classOf(value: unknown, tag: Tag): JvmClass {
  if (PRIMITIVES.includes(tag.name)) return new JvmClass(tag.name.toLowerCase());
  return new JvmClass(
    value === undefined
      ? tag.name.replace("user ", "").replace(/^String$/, "java.lang.String")
      : jvmClassName(box(value, tag)),
  );
}
