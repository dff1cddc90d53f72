import { undefinedCell, type Cell, type Definition, type Tag } from "../engine/index.js";

export interface Binding {
  readonly kind: "constant" | "variable";
  type: Tag;
  readonly cell: Cell;
  /** True for what the shell itself has bound, such as `println`. */
  readonly isPredefined?: boolean;
}

const fill = (cell: Cell, value: unknown): Cell => Object.defineProperty(cell, "value", { value, writable: true });

/** The names in scope at the prompt. Defining a name again makes a new binding, and earlier functions keep the old one. */
export class Bindings {
  private readonly values = new Map<string, Binding>();
  /** Names that functions have used before they were defined. */
  private readonly awaited = new Map<string, Cell>();
  private isTentative = false;
  readonly types = new Map<string, Tag>();

  get(name: string): Binding | undefined {
    return this.values.get(name);
  }

  names(): string[] {
    return [...this.values.keys()];
  }

  /** Runs a compiler whose code will never run, with some more names in scope. It leaves no trace. */
  tentatively<Result>(extras: Record<string, Tag>, compile: () => Result): Result {
    for (const [name, type] of Object.entries(extras))
      this.values.set(name, { kind: "constant", type, cell: { value: undefined } });
    this.isTentative = true;
    try {
      return compile();
    } finally {
      this.isTentative = false;
      for (const name of Object.keys(extras)) this.values.delete(name);
    }
  }

  define(name: string, binding: Binding): void {
    const waiting = this.awaited.get(name);
    this.awaited.delete(name);
    if (waiting) fill(waiting, binding.cell.value);
    this.values.set(name, binding);
  }

  /** The cell for a new variable. Functions that were waiting for its name share it. */
  cellForVariable(name: string): Cell {
    const waiting = this.awaited.get(name);
    return waiting && !this.isTentative ? fill(waiting, undefined) : { value: undefined };
  }

  /** A cell that will hold a name's value once it is defined, so that a function can call one that comes later. */
  awaitedCell(name: string): Cell {
    if (this.isTentative) return undefinedCell(name);
    if (!this.awaited.has(name)) this.awaited.set(name, undefinedCell(name));
    return this.awaited.get(name)!;
  }

  /** The user's classes, by which object files revive instances. */
  classes(): Definition[] {
    const values = [...this.values.values()].filter(({ isPredefined }) => !isPredefined).map(({ cell }) => cell.value);
    return values.filter((value): value is Definition => typeof value === "function" && Boolean(value.prototype));
  }
}
