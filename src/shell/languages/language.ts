import type { Cell, Tag } from "../../engine/index.js";
import type { Bindings } from "../bindings.js";

/** Where an input comes from. Without a file, it was typed. */
export interface Origin {
  readonly file?: string;
  readonly line?: number;
  /** True for a whole file that is run from the command line. */
  readonly isProgram?: boolean;
}

/** A name that an input defines. */
export interface Declaration {
  readonly name: string;
  readonly kind: "constant" | "variable" | "type";
  readonly type: Tag;
  /** What to print for it, if not its type and value. An empty text prints nothing. */
  readonly announcement?: string;
  /** True for an import of one of the package's own names. */
  readonly isPredefined?: boolean;
  /** Where the code leaves its value, if it neither returns it nor has it in `x$`. */
  readonly cell?: Cell;
}

/**
 * An input as JavaScript: the body of a function that finds each of `uses` as a constant, and returns an object with
 * the value of each constant that it declares, and with its own value as `$result`.
 */
export interface Compiled {
  readonly code: string;
  /** For each line of the code, the input's line that it is from, counted from 0. Unset if they are the same. */
  readonly sourceLines?: readonly number[];
  readonly isAsync: boolean;
  /** What the code needs, by the names that it uses for them. Among them, `x$` is the cell of a variable `x` that it declares. */
  readonly uses: ReadonlyMap<string, unknown>;
  readonly declarations: readonly Declaration[];
  /** Earlier variables whose types the input has changed. */
  readonly retyped: ReadonlyMap<string, Tag>;
  /** The variable that the input assigns, if it ends in `x = …`. */
  readonly assigned?: string;
  /** The member that the input assigns, if it ends in `a.b = …`. Its new value is the input's result. */
  readonly assignedMember?: { readonly name: string; readonly type: Tag };
  /** Set if the input ends in an expression or a loop, and so takes a `resN` number. */
  readonly resultType?: Tag;
  /** True if its types were checked, and so need no correcting from the values. */
  readonly hasExactTypes?: boolean;
  /** Called when it has run without an error. */
  readonly onSuccess?: () => void;
}

/** A mistake that is found before anything runs. */
export class CompileError extends Error {
  constructor(
    message: string,
    /** Within the input: from 1, and from 0. */
    readonly line: number,
    readonly column: number,
    /** True for a well-formed expression, which takes a `resN` number even so. */
    readonly takesNumber: boolean = false,
  ) {
    super(message);
  }
}

/** A language turns source into JavaScript and types. Everything after that is the same for all. */
export interface Language {
  readonly name: "ts" | "scala";
  readonly prompt: string;
  readonly continuationPrompt: string;
  /** Whether more lines are needed before the source could be right. */
  isIncomplete(source: string): boolean;
  /** Whether a line can only be the continuation of the one before, as one that starts with a dot can. */
  continuesPrevious(line: string): boolean;
  /** An input for a leading-dot line that comes after its first line has run, and has bound `name`. */
  resumeChain(name: string, kind: "constant" | "variable" | "result", line: string): string;
  compile(source: string, bindings: Bindings, origin: Origin): Compiled;
  /** An error of JavaScript's or of the engine's, as this language would have it. */
  explainError?(name: string, message: string): { name: string; message: string };
}
