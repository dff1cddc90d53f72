/** One input in a document, and the output written under it. */
export interface Entry {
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

interface Block {
  readonly start: number;
  readonly end: number;
  readonly indent: string;
  readonly fence: string | undefined;
}

export const PROMPT = /^(ts|scala)> /;
const CONTINUATION = /^ {2,5}\|( |$)/;

export function closesFence(line: string, fence: string): boolean {
  return line.trim().length >= fence.length && [...line.trim()].every((mark) => mark === fence[0]);
}

const withoutIndent = (line: string, indent: string): string =>
  line.startsWith(indent) ? line.slice(indent.length) : line.replace(/^[\s>]*/, "");

/** Markdown's code blocks: fenced ones, also in lists and quotes, and indented ones that start with a prompt. */
function* codeBlocks(lines: readonly string[]): Generator<Block> {
  for (let index = 0; index < lines.length; index++) {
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
    yield { start, end, indent, fence };
    index = fence ? end : end - 1;
  }
}

export function findEntries(lines: readonly string[]): Entry[] {
  const entries: Entry[] = [];
  for (const { start, end, indent, fence } of codeBlocks(lines)) {
    const text = (index: number): string => withoutIndent(lines[index], indent);
    for (let index = start; index < end;) {
      const promptLine = index++;
      const prompt = PROMPT.exec(text(promptLine));
      if (!prompt) continue;
      const source = [text(promptLine).slice(prompt[0].length)];
      while (index < end && CONTINUATION.test(text(index))) source.push(text(index++).replace(CONTINUATION, ""));
      const outputStart = index;
      const expected: string[] = [];
      while (index < end && !PROMPT.test(text(index))) expected.push(text(index++).trimEnd());
      while (expected.at(-1) === "") expected.pop();
      const outputEnd = outputStart + expected.length;
      entries.push({
        language: prompt[1],
        source: source.join("\n"),
        promptLine,
        outputStart,
        outputEnd,
        expected,
        indent,
        fence,
      });
    }
  }
  return entries;
}
