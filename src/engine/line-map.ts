// Compiled code need not have its source's lines. Such a script is given line numbers that no file reaches, so a stack
// frame's number alone says which line of which source it is.
const FIRST_MAPPED_LINE = 10_000_000;

const sourceLines: number[] = [];

/** Takes the source's line for each line of a script, and gives the `lineOffset` to compile the script with. */
export function mapLines(lines: readonly number[]): number {
  const offset = FIRST_MAPPED_LINE + sourceLines.length - 1;
  for (const line of lines) sourceLines.push(line);
  return offset;
}

export const sourceLineOf = (line: number): number => sourceLines[line - FIRST_MAPPED_LINE] ?? line;

/** A stack trace with the source's lines. A column of compiled code would mean nothing, so it is dropped. */
export const withSourceLines = (stack: string): string =>
  stack.replace(/:(\d{8,}):\d+(?=\)?$)/gm, (_, line: string) => `:${sourceLineOf(Number(line))}`);
