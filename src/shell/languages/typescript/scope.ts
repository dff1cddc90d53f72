import type { CallExpression, Identifier, NewExpression, Node } from "@babel/types";
import type { Bindings } from "../../bindings.js";
import { ANY, asCollection, asRecord, join, type Type } from "./types.js";

export interface Variable {
  type: Type;
  readonly isAnnotated?: boolean;
  /** A constant at the prompt, which `x.type` can name. */
  readonly isStable?: boolean;
  /** The name under which the package exports it, if it does. */
  readonly predefined?: string;
}

/** Gathers the types that a function returns or yields, and the fields that a constructor assigns. */
export interface Frame {
  returned: Type;
  yielded: Type;
  readonly receiver?: Type;
  readonly fields?: Map<string, Type>;
}

/** Bodies are looked at once for each call, so nested calls could take very long. After this many, the rest is `Any`. */
const MAX_BODIES = 3000;

/** What inference finds in one input, for the code generator. */
export class Findings {
  /** Calls that make an RDD, with the type of its records. */
  readonly rddTags = new Map<CallExpression | NewExpression, { method: string; type: Type }>();
  /** Uses of `println`, with the type of what they print. */
  readonly printTypes = new Map<Identifier, Type>();
  /** Functions that nothing has called yet, each with a way to look at its body. */
  readonly uncalled = new Map<Node, () => void>();
  readonly called = new Set<Node>();
  readonly running = new Set<Node>();
  /** The earlier bindings that the input names. Changes to their types are kept only if it succeeds. */
  readonly outer = new Map<string, Variable>();
  bodiesLeft = MAX_BODIES;

  constructor(readonly bindings: Bindings) {}

  noteRDD(call: CallExpression | NewExpression, method: string, type: Type): void {
    const earlier = this.rddTags.get(call)?.type;
    this.rddTags.set(call, { method, type: earlier ? join(earlier, type) : type });
  }

  notePrint(use: Identifier, type: Type): void {
    const earlier = this.printTypes.get(use);
    this.printTypes.set(use, earlier ? join(earlier, type) : type);
  }

  outerVariable(name: string): Variable | undefined {
    const binding = this.bindings.get(name);
    if (binding && !this.outer.has(name)) {
      const predefined = binding.isPredefined ? name : undefined;
      this.outer.set(name, { type: binding.type, isStable: binding.kind === "constant", predefined });
    }
    return this.outer.get(name);
  }
}

/** The input being compiled. A function from an earlier one is looked at on its behalf too. */
let current: Findings;

export const findings = (): Findings => current;

export class Scope {
  readonly variables = new Map<string, Variable>();
  readonly types = new Map<string, Type>();

  private constructor(
    private readonly parent: Scope | undefined,
    readonly frame: Frame | undefined,
    private readonly home: Findings,
  ) {}

  static ofInput(found: Findings): Scope {
    current = found;
    return new Scope(undefined, undefined, found);
  }

  get isTopLevel(): boolean {
    return !this.parent;
  }

  inner(frame: Frame | undefined = this.frame): Scope {
    return new Scope(this, frame, this.home);
  }

  lookUp(name: string): Variable | undefined {
    return this.variables.get(name) ?? (this.parent ? this.parent.lookUp(name) : this.home.outerVariable(name));
  }

  typeNamed(name: string): Type | undefined {
    return this.types.get(name) ?? (this.parent ? this.parent.typeNamed(name) : this.home.bindings.types.get(name));
  }

  /** A variable holds every type that is assigned to it, unless they have nothing in common. Then the last one wins. */
  assign(name: string, type: Type): void {
    const variable = this.lookUp(name);
    if (!variable || (variable.isAnnotated && variable.type.name !== "Number")) return;
    const joined = join(variable.type, type);
    const hasLostAll = (candidate: Type): boolean =>
      candidate.name === "Any" || (candidate.name === "RDD" && candidate.args[0]?.name === "Any");
    variable.type = hasLostAll(joined) ? type : joined;
  }

  /** Notes what is put into a collection, which is how an empty one gets its type. */
  fill(name: string, ...contents: Type[]): void {
    const variable = this.lookUp(name);
    if (!variable) return;
    const collection = asCollection(variable.type);
    if (!["Array", "Set", "Map"].includes(collection.name)) return;
    variable.type = { ...collection, args: collection.args.map((arg, i) => join(arg, asRecord(contents[i] ?? ANY))) };
  }
}
