import type { Program } from "@babel/types";
import { parseProgram } from "../../../engine/index.js";
import { CompileError } from "../language.js";

interface ParseError extends SyntaxError {
  readonly reasonCode?: string;
  readonly loc: { readonly line: number; readonly column: number; readonly index: number };
}

export interface Parsed {
  /** The text that was parsed, which may have gained parentheses. */
  readonly source: string;
  readonly program: Program;
}

const UNFINISHED = ["UnterminatedTemplate", "UnterminatedComment", "NoCatchOrFinally"];

/** An input is parsed to see whether it is complete, and then again to be compiled. */
let last: { text: string; outcome: Parsed | ParseError } | undefined;

function attempt(source: string): Parsed | ParseError {
  try {
    return {
      source,
      program: parseProgram(source, { sourceType: "module", plugins: ["typescript"], allowUndeclaredExports: true }),
    };
  } catch (error) {
    if (error instanceof SyntaxError && "loc" in error) return error as ParseError;
    throw error instanceof RangeError ? new CompileError("the input is nested too deeply", 1, 0) : error;
  }
}

function parseOrError(text: string): Parsed | ParseError {
  if (last?.text !== text) {
    // As at Node's prompt, braces are an object if they can be, and a block otherwise.
    const asObject = /^\s*\{/.test(text) ? attempt(`(${text.replace(/;\s*$/, "")}\n)`) : undefined;
    last = { text, outcome: asObject && "program" in asObject ? asObject : attempt(text) };
  }
  return last.outcome;
}

function endsTooSoon(text: string, { reasonCode = "", loc }: ParseError): boolean {
  return (
    UNFINISHED.includes(reasonCode) ||
    (loc.index >= text.trimEnd().length && reasonCode !== "DeclarationMissingInitializer")
  );
}

export function isIncomplete(text: string): boolean {
  try {
    const outcome = parseOrError(text);
    if ("program" in outcome) return false;
    const asObject = /^\s*\{/.test(text) ? attempt(`(${text}`) : outcome;
    return (
      endsTooSoon(text, outcome) ||
      ("loc" in asObject && asObject !== outcome && endsTooSoon(`(${text}`, asObject) && !/\}\s*$/.test(text))
    );
  } catch {
    return false;
  }
}

export function parse(text: string): Parsed {
  const outcome = parseOrError(text);
  if ("program" in outcome) return outcome;
  const message = endsTooSoon(text, outcome)
    ? "the input ends too soon"
    : /^Missing\w*Plugins?$/.test(outcome.reasonCode ?? "")
      ? "decorators and other proposed syntax are not supported"
      : outcome.message.replace(/\.? \(\d+:\d+\)$/, "");
  throw new CompileError(message, outcome.loc.line, outcome.loc.column);
}
