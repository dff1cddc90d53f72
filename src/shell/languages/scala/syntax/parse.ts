import { loadDependency } from "../../../../engine/index.js";
import { inScalacsWords } from "./scalac-words.js";
import { ScalaError } from "./tree.js";

/** A node of scalameta's tree. Its package has no types, and only the desugaring reads these. */
export interface Node {
  readonly type: string;
  readonly pos: { readonly start: number; readonly end: number };
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  readonly [field: string]: any;
}

type Outcome = Node | { readonly error: string; readonly pos: Node["pos"] };

interface Scalameta {
  parseSource(source: string, options: { dialect: string }): Outcome;
}

export interface Parsed {
  readonly statements: readonly Node[];
  /** What the parser read, in which the input starts at `offset`. */
  readonly text: string;
  readonly offset: number;
}

/** Every phase recurses once for each level. */
const MAX_NESTING = 100;
const MAX_OPERATORS = 200;
/** The prompt takes what a class's body does. The `();` keeps a leading lambda from being read as a self type. */
const OPENING = "object $ {();";

/** The source with its comments and the insides of its strings blanked, so that what is left is only code. */
export function codeOnly(source: string): string {
  const pieces = /"""[^]*?(?:"{3,}|$)|"(?:\\.|[^"\\\n])*"|'(?:\\.[\da-f]*|[^'\\\n])'|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
  return source.replace(pieces, (piece) =>
    (piece[0] === "/" ? piece : piece.slice(1, -1))
      .replace(/[^\n]/g, " ")
      .replace(/^[^]*$/, (blank) => (piece[0] === "/" ? blank : `"${blank}"`)),
  );
}

function requireShallow(source: string): void {
  let depth = 0;
  for (const { 0: bracket, index } of codeOnly(source).matchAll(/[([{}\])]/g)) {
    depth += "([{".includes(bracket) ? 1 : -1;
    if (depth > MAX_NESTING) throw new ScalaError(`the input is nested more than ${MAX_NESTING} deep`, index);
  }
}

/** An operator chain nests as deep as it is long, and the parser needs memory for that many times over. */
function requireShortChains(source: string): void {
  for (const { 0: part, index } of codeOnly(source).matchAll(/[^,;\n]+/g)) {
    if ((part.match(/[-+*/%&|^:<>]+/g)?.length ?? 0) > MAX_OPERATORS)
      throw new ScalaError(`the input chains more than ${MAX_OPERATORS} operators`, index);
  }
}

/** The parser would read Scala 3's `for x <- xs`, and wait for its `do`. */
function requireBracketsAfterFor(source: string): void {
  const bare = /(?<![\w`$])for[ \t]+(?=\w)/.exec(codeOnly(source));
  if (bare) throw new ScalaError("'(' expected but identifier found.", bare.index + bare[0].length);
}

let last: { source: string; outcome: Outcome; text: string; offset: number } | undefined;

function attempt(source: string): NonNullable<typeof last> {
  if (last?.source === source) return last;
  requireShallow(source);
  requireShortChains(source);
  requireBracketsAfterFor(source);
  const code = source.replace(/^#!.*/, (line) => " ".repeat(line.length));
  const isFile = /^\s*package\s/.test(codeOnly(code));
  const text = isFile ? code : `${OPENING}${code}\n}`;
  const outcome = loadDependency<Scalameta>("scalameta-parsers").parseSource(text, { dialect: "Scala212" });
  return (last = { source, outcome, text, offset: isFile ? 0 : OPENING.length });
}

export function isIncomplete(source: string): boolean {
  try {
    const { outcome, offset } = attempt(source);
    // An operator at the end would parse as a postfix call, and an annotation stands before its definition.
    if (!outcome.error) return /(\s[-+*/%&|:<>=]+|^package\s.*)$/.test(codeOnly(source).trimEnd());
    const depth = [...codeOnly(source)].reduce(
      (sum, character) => sum + Number(character === "{") - Number(character === "}"),
      0,
    );
    return (
      depth >= 0 &&
      !/character literal/.test(outcome.error) &&
      (outcome.pos.start - offset >= source.trimEnd().length || /unclosed (multi-line|comment)/.test(outcome.error))
    );
  } catch {
    return false;
  }
}

export function parse(source: string): Parsed {
  const { outcome, text, offset } = attempt(source);
  if (outcome.error) {
    const at = Math.min(outcome.pos.start - offset, source.trimEnd().length);
    const isAtEnd = at === source.trimEnd().length && !/unclosed|character literal/.test(outcome.error);
    const message = inScalacsWords(String(outcome.error), source, at);
    throw new ScalaError(isAtEnd ? "the input ends too soon, or has a } too many" : message, at);
  }
  const top = (outcome as Node).stats as Node[];
  if (offset > 0 && top.length > 1) throw new ScalaError("eof expected but '}' found.", top[0].pos.end - 1 - offset);
  return { statements: offset > 0 ? top[0].templ.body.stats.slice(1) : top, text, offset };
}
