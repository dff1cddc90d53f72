import type { FunctionCode, Reference } from "../backend/code.js";
import { ScalaError, type Import } from "../syntax/tree.js";
import type { ClassSymbol, Entry, Term, Type, Typed, TypeEntry } from "./model.js";

/** Names that come from somewhere else: a package, an object, the members of `this`, or earlier inputs. */
export interface Source {
  term(name: string): Term | undefined;
  type(name: string): TypeEntry | undefined;
  implicits(): Term[];
  /** For "did you mean". */
  names(): string[];
  /** An import of something that this shell does not have, which may be where a missing name was to come from. */
  unknownImport?(): Import | undefined;
}

/** What the code in a scope is inside of. */
export interface Enclosure {
  readonly method?: { readonly name: string; readonly result: Type | undefined; readonly code: FunctionCode };
  /** Innermost first. */
  readonly classes: readonly { readonly symbol: ClassSymbol; readonly self: Typed }[];
  /** Set where a definition outlives its input, to collect its references. */
  readonly exported?: Set<Reference>;
}

export class Scope {
  readonly terms = new Map<string, Entry>();
  readonly types = new Map<string, TypeEntry>();
  /** Later ones hide earlier ones. */
  readonly sources: Source[] = [];

  constructor(
    readonly parent: Scope | undefined,
    readonly enclosure: Enclosure,
  ) {}

  inner(changes: Partial<Enclosure> = {}): Scope {
    return new Scope(this, { ...this.enclosure, exported: undefined, ...changes });
  }

  declare(name: string, entry: Entry, at: number): void {
    if (this.terms.has(name)) throw new ScalaError(`${name} is already defined in this scope`, at);
    this.terms.set(name, entry);
  }

  /** A reference for a new name, with a cell if later inputs may use it. */
  newReference(name: string, livesInCell: boolean = false): Reference {
    const { exported } = this.enclosure;
    const reference = exported ? { name, cell: { value: undefined }, livesInCell } : { name };
    exported?.add(reference);
    return reference;
  }

  term(name: string): Term | undefined {
    return this.terms.get(name)?.term() ?? this.fromSources((source) => source.term(name)) ?? this.parent?.term(name);
  }

  type(name: string): TypeEntry | undefined {
    return this.types.get(name) ?? this.fromSources((source) => source.type(name)) ?? this.parent?.type(name);
  }

  /** The implicit values and conversions in sight, nearest first. */
  *implicits(): Generator<Term> {
    for (const entry of [...this.terms.values()].reverse()) if (entry.isImplicit) yield* attempt(() => [entry.term()]);
    for (const source of this.sources.toReversed()) yield* attempt(() => source.implicits());
    if (this.parent) yield* this.parent.implicits();
  }

  names(): string[] {
    return [
      ...this.terms.keys(),
      ...this.types.keys(),
      ...this.sources.flatMap((source) => source.names()),
      ...(this.parent?.names() ?? []),
    ];
  }

  unknownImport(): Import | undefined {
    return this.fromSources((source) => source.unknownImport?.()) ?? this.parent?.unknownImport();
  }

  private fromSources<Found>(find: (source: Source) => Found | undefined): Found | undefined {
    for (const source of this.sources.toReversed()) {
      const found = find(source);
      if (found) return found;
    }
    return undefined;
  }
}

/** An implicit whose own type is still being inferred is not a candidate. */
export function attempt<T>(find: () => T[]): T[] {
  try {
    return find();
  } catch (error) {
    if (error instanceof ScalaError) return [];
    throw error;
  }
}
