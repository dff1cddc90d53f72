// What the typer makes: Scala's control flow, around pieces of JavaScript in which every type has been dealt with.
import type { Cell } from "../../../../engine/index.js";

/** A name of the program's. One at the top of an input has a cell, through which later inputs reach it. */
export interface Reference {
  readonly name: string;
  readonly cell?: Cell;
  /** True if it is read and written through its cell each time, and not copied. */
  readonly livesInCell?: boolean;
}

/** A function that `return` leaves, and that a tail call goes round again in. */
export interface FunctionCode {
  readonly kind: "function";
  readonly parameters: readonly { readonly reference: Reference; readonly default?: Code }[];
  body: Code;
}

export type Step = { readonly test: Code } | { readonly reference: Reference; readonly value: Code };

export interface CaseCode {
  readonly steps: readonly Step[];
  readonly body: Code;
}

export interface MemberCode {
  readonly name: string;
  readonly form: "method" | "get" | "static";
  readonly code: FunctionCode;
}

export type Code =
  | { readonly kind: "text"; readonly text: string }
  /** In a template, `%0` stands for an argument and `@name` for something in the runtime. */
  | { readonly kind: "template"; readonly template: string; readonly args: readonly Code[]; readonly at?: number }
  | { readonly kind: "reference"; readonly reference: Reference }
  | { readonly kind: "define"; readonly reference: Reference; readonly value: Code; readonly isMutable?: boolean }
  | { readonly kind: "block"; readonly statements: readonly Code[] }
  | { readonly kind: "if"; readonly test: Code; readonly yes: Code; readonly no: Code }
  | { readonly kind: "while"; readonly test: Code; readonly body: Code; readonly testsLast: boolean }
  | { readonly kind: "match"; readonly cases: readonly CaseCode[]; readonly otherwise: Code }
  | {
      readonly kind: "try";
      readonly body: Code;
      readonly error: Reference;
      readonly handler?: Code;
      readonly finalizer?: Code;
    }
  | { readonly kind: "throw"; readonly value: Code }
  | { readonly kind: "return"; readonly value: Code; readonly from: FunctionCode }
  /** A function's call of itself, which becomes a jump where it is the last thing that the function does. */
  | { readonly kind: "recursion"; readonly call: Code; readonly args: readonly Code[]; readonly into: FunctionCode }
  | { readonly kind: "class"; readonly name: string; readonly parent: Code; readonly members: readonly MemberCode[] }
  | FunctionCode;

export const text = (source: string): Code => ({ kind: "text", text: source });
export const js = (template: string, ...args: Code[]): Code => ({ kind: "template", template, args });
export const refer = (reference: Reference): Code => ({ kind: "reference", reference });
export const block = (...statements: Code[]): Code => ({ kind: "block", statements });
export const define = (reference: Reference, value: Code, isMutable?: boolean): Code => ({
  kind: "define",
  reference,
  value,
  isMutable,
});
export const lambda = (parameters: Reference[], body: Code): FunctionCode => ({
  kind: "function",
  parameters: parameters.map((reference) => ({ reference })),
  body,
});
export const quoted = (value: unknown): Code => text(JSON.stringify(value));

export const UNDEFINED = text("undefined");

/** `%from, %from+1, …`, for the arguments of a call. */
export const placeholders = (count: number, from: number = 0): string =>
  Array.from({ length: count }, (_, i) => `%${from + i}`).join(", ");

export const callOf = (callee: Code, args: readonly Code[]): Code =>
  js(`%0(${placeholders(args.length, 1)})`, callee, ...args);
export const arrayOfCode = (elements: readonly Code[]): Code => js(`[${placeholders(elements.length)}]`, ...elements);

const OPERATORS = "~=<>!#%^&|*/+-:\\?@";
const OPERATOR_NAMES =
  "tilde eq less greater bang hash percent up amp bar times div plus minus colon bslash qmark at".split(" ");

/** A Scala name as a JavaScript one, with operators spelled out as the JVM has them. */
export function mangle(name: string): string {
  return name.replace(
    /[^\p{L}\d_$]/gu,
    (sign) => `$${OPERATOR_NAMES[OPERATORS.indexOf(sign)] ?? `u${sign.codePointAt(0)}`}`,
  );
}

/** Notes where the source has this code, for call sites and errors. */
export const located = (code: Code, at: number): Code =>
  code.kind === "template" && code.at === undefined ? { ...code, at } : code;

/** `receiver.name`. The `^` says that it needs no parentheses. */
export function memberOf(receiver: Code, name: string, args?: readonly Code[], at?: number): Code {
  const template = `%0^.${name}${args ? `(${placeholders(args.length, 1)})` : ""}`;
  return { kind: "template", template, args: [receiver, ...(args ?? [])], at };
}
