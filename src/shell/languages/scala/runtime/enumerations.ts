import { fail } from "./errors.js";
import { ScalaObject } from "./objects.js";

export class Value extends ScalaObject {
  constructor(
    readonly id: number,
    private readonly ownerName: string,
    public name: string | undefined,
  ) {
    super();
  }

  override toString(): string {
    return this.name ?? `<Invalid enum: no field for #${this.id}>`;
  }

  override equals(other: unknown): boolean {
    return other instanceof Value && other.id === this.id && other.ownerName === this.ownerName;
  }

  override hashCode(): number {
    return this.id;
  }

  compare(other: Value): number {
    return Math.sign(this.id - other.id);
  }
}

/** The parent of a user's enumeration. Its own members start with `$`, as none of the user's do. */
export abstract class Enumeration extends ScalaObject {
  abstract readonly $objectName: string;
  private readonly $made: Value[] = [];

  $add(id: number = (this.$made.at(-1)?.id ?? -1) + 1, name?: string): Value {
    if (this.$made.some((value) => value.id === id)) fail("AssertionError", `assertion failed: Duplicate id: ${id}`);
    return this.$made[this.$made.push(new Value(id, this.$objectName, name)) - 1];
  }

  $values(): Value[] {
    return this.$made.toSorted((a, b) => a.compare(b));
  }

  override toString(): string {
    return this.$objectName;
  }
}

export const withId = (owner: Enumeration, id: number): Value =>
  owner.$values().find((value) => value.id === id) ?? fail("NoSuchElementException", `key not found: ${id}`);

export const withName = (owner: Enumeration, name: string): Value =>
  owner.$values().find((value) => value.toString() === name) ??
  fail("NoSuchElementException", `No value found for '${name}'`);

/** A value without a name of its own takes that of the first field that holds it. */
export function named<T>(value: T, field: string): T {
  if (value instanceof Value) value.name ??= field;
  return value;
}
