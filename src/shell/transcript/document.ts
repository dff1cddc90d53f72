import { CommandError } from "../describe-error.js";
import { entersPaste, exitsPaste, startsPaste } from "./marks.js";

/** One input in a document, and the output written under it. */
export interface Entry {
  readonly kind: "entry";
  readonly language: string;
  readonly source: string;
  /** The index of its prompt's line, and the range of its output's lines. */
  readonly promptLine: number;
  readonly outputStart: number;
  readonly outputEnd: number;
  readonly expected: string[];
  /** What each line of its block starts with, and the fence that would end the block. */
  readonly indent: string;
  readonly fence: string | undefined;
}

/** Inputs in a comment, which run unseen. */
export interface SetUp {
  readonly kind: "setup";
  readonly source: string;
  /** The index of the comment's first line. */
  readonly line: number;
}

interface Block {
  readonly kind: "block";
  readonly start: number;
  readonly end: number;
  readonly indent: string;
  readonly fence: string | undefined;
}

export const PROMPT = /^(ts|scala)> /;
const DIRECTIVE = /^([\s>]*)<!--\s*check:\s*(\w*)/;
const CONTINUATION = /^ {2,5}\|( |$)/;

export function closesFence(line: string, fence: string): boolean {
  return line.trim().length >= fence.length && [...line.trim()].every((mark) => mark === fence[0]);
}

const withoutIndent = (line: string, indent: string): string =>
  line.startsWith(indent) ? line.slice(indent.length) : line.replace(/^[\s>]*/, "");

/** The comment that starts at `line`, and the index of its last line. */
function directiveAt(file: string, lines: readonly string[], line: number): [SetUp | { kind: "skip" }, number] {
  const [opening, indent, kind] = DIRECTIVE.exec(lines[line])!;
  const last = lines.findIndex((text, i) => i >= line && text.includes("-->"));
  if (last < 0) throw new CommandError(`${file}:${line + 1}: this comment has no -->`);
  if (kind === "skip") return [{ kind }, last];
  if (kind !== "setup") throw new CommandError(`${file}:${line + 1}: "check:" must be followed by setup or skip`);
  const further = lines.slice(line + 1, last + 1).map((text) => withoutIndent(text, indent));
  return [{ kind, line, source: [lines[line].slice(opening.length), ...further].join("\n").split("-->")[0] }, last];
}

/**
 * The comments meant for `check`, and Markdown's code blocks: fenced ones, also in lists and quotes, and indented ones
 * that start with a prompt.
 */
function* piecesOf(file: string, lines: readonly string[]): Generator<Block | SetUp | { kind: "skip" }> {
  for (let index = 0; index < lines.length; index++) {
    if (DIRECTIVE.test(lines[index])) {
      const [directive, last] = directiveAt(file, lines, index);
      yield directive;
      index = last;
      continue;
    }
    const [, fenceIndent, fence] = /^([\s>]*)(`{3,}(?=[^`]*$)|~{3,})/.exec(lines[index]) ?? [];
    const indent = fence
      ? fenceIndent
      : !lines[index - 1]?.trim() && /^( {4,}|\t+)(?=(ts|scala)> )/.exec(lines[index])?.[1];
    if (typeof indent !== "string") continue;
    const start = fence ? index + 1 : index;
    const isInside = (line: string): boolean =>
      fence ? !closesFence(withoutIndent(line, indent), fence) : line.startsWith(indent) || !line.trim();
    let end = start;
    while (end < lines.length && isInside(lines[end])) end++;
    yield { kind: "block", start, end, indent, fence };
    index = fence ? end : end - 1;
  }
}

function entriesIn({ start, end, indent, fence }: Block, lines: readonly string[]): Entry[] {
  const entries: Entry[] = [];
  const text = (index: number): string => withoutIndent(lines[index], indent);
  for (let index = start; index < end;) {
    const promptLine = index++;
    const prompt = PROMPT.exec(text(promptLine));
    if (!prompt) continue;
    const source = [text(promptLine).slice(prompt[0].length)];
    if (startsPaste(source[0]) && index < end && entersPaste(text(index))) {
      while (index < end && !exitsPaste(source.at(-1)!)) source.push(text(index++));
      if (index < end && text(index).trim() === "") index++;
    } else {
      while (index < end && CONTINUATION.test(text(index))) source.push(text(index++).replace(CONTINUATION, ""));
    }
    const outputStart = index;
    const expected: string[] = [];
    while (index < end && !PROMPT.test(text(index))) expected.push(text(index++).trimEnd());
    while (expected.at(-1) === "") expected.pop();
    const place = { promptLine, outputStart, outputEnd: outputStart + expected.length, indent, fence };
    entries.push({ kind: "entry", language: prompt[1], source: source.join("\n"), expected, ...place });
  }
  return entries;
}

/** What a document has to run, in order, and how many inputs it asks to skip. */
export function readDocument(file: string, lines: readonly string[]): { parts: (Entry | SetUp)[]; skipped: number } {
  const parts: (Entry | SetUp)[] = [];
  let [skipped, skipsNext] = [0, false];
  for (const piece of piecesOf(file, lines)) {
    if (piece.kind === "setup") parts.push(piece);
    else if (piece.kind === "block" && skipsNext) skipped += entriesIn(piece, lines).length;
    else if (piece.kind === "block") parts.push(...entriesIn(piece, lines));
    if (piece.kind !== "setup") skipsNext = piece.kind === "skip";
  }
  return { parts, skipped };
}
