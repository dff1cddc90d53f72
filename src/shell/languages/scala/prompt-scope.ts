// The outermost scope: what earlier inputs have defined and imported, in either language, and the library.
import type { Cell } from "../../../engine/index.js";
import type { Binding, Bindings } from "../../bindings.js";
import { js, refer, type Reference } from "./backend/code.js";
import { foreignFunction, foreignType } from "./foreign.js";
import { DEFAULT_IMPORTS, rootPackage } from "./library/packages.js";
import { DriverOnly } from "./runtime/index.js";
import { staysOnDriver } from "./typer/blocks.js";
import { type Entry, type Term, type Type, type TypeEntry } from "./typer/model.js";
import { membersAsSource } from "./typer/names.js";
import { Scope, type Source } from "./typer/scope.js";

/** What Scala knows of a prompt's history beyond its bindings. */
export class History {
  /** For a binding that is more than a value: a method, an object, or a lazy value. */
  readonly entries = new WeakMap<Cell, Entry>();
  readonly implicitNames = new Map<string, Cell>();
  readonly types = new Map<string, TypeEntry>();
  readonly imports: Source[] = [];
  readonly names = new Set<string>();
}

const histories = new WeakMap<Bindings, History>();

export function historyOf(bindings: Bindings): History {
  if (!histories.has(bindings)) histories.set(bindings, new History());
  return histories.get(bindings)!;
}

const references = new WeakMap<Cell, Reference>();

function bindingTerm(name: string, { kind, cell, type: given }: Binding): Term {
  const type = foreignType(given as Type);
  const isVariable = kind === "variable";
  if (!references.has(cell))
    references.set(
      cell,
      staysOnDriver(type)
        ? { name, cell: new DriverOnly(cell), livesInCell: true }
        : { name, cell, livesInCell: isVariable },
    );
  const code = refer(references.get(cell)!);
  if (!isVariable && "call" in given) return foreignFunction(name, given, code);
  return {
    kind: "value",
    type,
    code,
    ...(isVariable ? { assign: (value) => js("%0 = %1", code, value) } : { stableName: name }),
  };
}

function earlierInputs(bindings: Bindings, history: History): Source {
  function term(name: string): Term | undefined {
    const binding = bindings.get(name);
    // The shell's other names are TypeScript's forms of what Scala's library has.
    if (!binding || (binding.isPredefined && name !== "sc")) return undefined;
    return (
      history.entries.get(binding.cell)?.term() ??
      (binding.type.name === "Class" && typeof binding.cell.value === "function"
        ? undefined
        : bindingTerm(name, binding))
    );
  }
  return {
    term,
    type: (name) => history.types.get(name),
    implicits: () =>
      [...history.implicitNames]
        .reverse()
        .flatMap(([name, cell]) => (bindings.get(name)?.cell === cell && term(name)) || []),
    names: () => ["sc", ...history.names, ...history.types.keys()],
  };
}

export function promptScope(bindings: Bindings): Scope {
  const history = historyOf(bindings);
  const library = new Scope(undefined, { classes: [] });
  library.terms.set("spark", { term: () => bindingTerm("spark", bindings.get("spark")!) });
  library.sources.push({ term: rootPackage, type: () => undefined, implicits: () => [], names: () => [] });
  library.sources.push(...DEFAULT_IMPORTS.map((path) => membersAsSource({ kind: "package", path }, library, 0)));
  const earlier = library.inner();
  earlier.sources.push(...history.imports, earlierInputs(bindings, history));
  return earlier;
}
