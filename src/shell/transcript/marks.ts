// What a shell's transcript has besides inputs and outputs: prompts, and the lines around a `:paste`.

/** A web page may have a no-break space after a prompt, and a Markdown block may be indented. */
export const PASTED_PROMPT = /^\s*(ts|scala)>[ \u00a0]?/;
export const PASTED_CONTINUATION = /^[ \u00a0]{2,}\|(?:[ \u00a0]|$)/;

export const ENTERING_PASTE = "// Entering paste mode (ctrl-D to finish)";
export const EXITING_PASTE = "// Exiting paste mode, now interpreting.";

const PASTE_COMMAND = /^\s*:pa(?:s|st|ste)?(?: +-raw)?[ \t]*(?:\n|$)/;

/** Whether the input is a `:paste` whose text follows on further lines. */
export const startsPaste = (input: string): boolean => PASTE_COMMAND.test(input);
export const entersPaste = (line: string): boolean => /^\s*\/\/ Entering paste mode/.test(line);
export const exitsPaste = (line: string): boolean => /^\s*\/\/ Exiting paste mode/.test(line) || line === "\x04";

/** The code of a `:paste`. */
export const pastedCode = (input: string): string =>
  input
    .replace(PASTE_COMMAND, "")
    .split("\n")
    .filter((line) => !entersPaste(line) && !exitsPaste(line))
    .join("\n")
    .replace(/^\s*\n/, "")
    .trimEnd();

/** A `:paste` as Scala's shell shows it. */
export const pasteBlock = (code: string): string => `:paste\n${ENTERING_PASTE}\n\n${code}\n\n${EXITING_PASTE}`;

/** An input as a transcript shows it. */
export function asTyped(source: string, prompts: { prompt: string; continuationPrompt: string }): string {
  const lines = startsPaste(source)
    ? `${pasteBlock(pastedCode(source))}\n`
    : source.replaceAll("\n", `\n${prompts.continuationPrompt}`);
  return prompts.prompt + lines;
}

export function withoutPrompts(input: string): string {
  if (!PASTED_PROMPT.test(input)) return input;
  const source = input.replace(PASTED_PROMPT, "");
  if (startsPaste(source)) return source;
  return source
    .split("\n")
    .map((line, i) => (i > 0 ? line.replace(PASTED_CONTINUATION, "") : line))
    .join("\n");
}
