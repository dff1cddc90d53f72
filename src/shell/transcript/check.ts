import { chmodSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { SparkContext } from "../../engine/index.js";
import { paintFor } from "../colours.js";
import { CommandError, describeError } from "../describe-error.js";
import { Interrupted } from "../interrupts.js";
import { languageNamed } from "../languages/choice.js";
import type { Language } from "../languages/language.js";
import { readSource } from "../repl/script.js";
import { Shell } from "../shell.js";
import { onUncaught } from "../uncaught.js";
import { closesFence, findEntries, PROMPT, type Entry } from "./document.js";
import { diff, matches, type DiffLine } from "./matching.js";

export interface CheckOptions {
  readonly updates: boolean;
  /** If one is pinned, each input is in the language of its prompt, whatever it holds. */
  readonly language: Language | undefined;
}

interface Mismatch {
  readonly entry: Entry;
  readonly lines: DiffLine[];
}

/** Runs an input, and gives all that it prints on either stream, as it would be off a terminal. */
async function outputOf(shell: Shell, source: string): Promise<string[]> {
  const { stdout, stderr, exit } = process;
  const [writes, { columns }] = [[stdout.write, stderr.write], stdout];
  let output = "";
  stdout.write = stderr.write = (data: string | Uint8Array): boolean =>
    Boolean((output += Buffer.from(data).toString()) || true);
  stdout.columns = 0;
  // An input that ended the process would end the check with it, as a pass.
  process.exit = () => {
    throw new CommandError("process.exit cannot be used in a transcript");
  };
  const stopHearing = onUncaught((error, place) => shell.reportUncaught(error, place));
  try {
    if ((await shell.run(source)) === "interrupted") throw new Interrupted();
    // A promise that the input has left rejected is part of its output.
    await new Promise(setImmediate);
  } finally {
    stopHearing();
    [stdout.write, stderr.write, stdout.columns, process.exit] = [writes[0], writes[1], columns, exit];
  }
  const text = stripVTControlCharacters(output).trimEnd();
  return text === "" ? [] : text.split("\n").map((line) => line.trimEnd());
}

async function findMismatches(entries: readonly Entry[], language: Language | undefined): Promise<Mismatch[]> {
  const sc = new SparkContext();
  try {
    const shell = new Shell(sc, { language });
    const mismatches: Mismatch[] = [];
    for (const entry of entries) {
      // A prompt shows the language from before its input, which may change it. That needs no announcing here.
      shell.languages.current = languageNamed(entry.language)!;
      shell.languages.current = shell.languages.read(entry.source).language;
      const actual = await outputOf(shell, entry.source);
      if (!matches(entry.expected, actual)) mismatches.push({ entry, lines: diff(entry.expected, actual) });
    }
    return mismatches;
  } finally {
    sc.stop();
  }
}

function describeMismatch(file: string, { entry, lines }: Mismatch): string {
  const paint = paintFor(process.stdout);
  const marked = lines.map(({ kind, text }) =>
    kind === "same" ? `  ${text}` : paint(kind, `${kind === "added" ? "+" : "-"} ${text}`),
  );
  const { prompt, continuationPrompt } = languageNamed(entry.language)!;
  const typed = prompt + entry.source.replaceAll("\n", `\n${continuationPrompt}`);
  return [`${file}:${entry.promptLine + 1}: ${typed}`, ...marked, ""].join("\n");
}

/** The document with new outputs. `lines` have their line ends, so that every other byte stays as it is. */
function updated(file: string, lines: readonly string[], mismatches: readonly Mismatch[]): string {
  const result = [...lines];
  for (const { entry, lines: changes } of mismatches.toReversed()) {
    const { promptLine, outputStart, outputEnd, indent, fence } = entry;
    const output = changes.filter(({ kind }) => kind !== "removed").map(({ text }) => text);
    if (output.some((line) => PROMPT.test(line) || (fence && closesFence(line, fence)))) {
      throw new CommandError(
        `${file}:${promptLine + 1}: the output would read as a prompt or a fence, so nothing was written`,
      );
    }
    const lineEnd = /\r?\n/.exec(lines[promptLine])?.[0] ?? "\n";
    if (!result[outputStart - 1].endsWith("\n")) result[outputStart - 1] += lineEnd;
    result.splice(
      outputStart,
      outputEnd - outputStart,
      output.map((line) => (indent + line).trimEnd() + lineEnd).join(""),
    );
  }
  return result.join("");
}

/** Replaces a file's text in one step, keeping its mode, any link to it, and its byte-order mark. */
function replaceFile(file: string, before: string, text: string): void {
  const path = realpathSync(file);
  const current = readFileSync(path);
  const mark = current.toString().startsWith("\ufeff") ? "\ufeff" : "";
  if (!current.equals(Buffer.from(mark + before)))
    throw new CommandError(`${file} is not UTF-8, or has changed meanwhile, so nothing was written`);
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, mark + text, { flag: "wx", mode: 0o600 });
    chmodSync(temporary, statSync(path).mode);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

async function checkFile(file: string, { updates, language }: CheckOptions): Promise<boolean> {
  const text = readSource(file);
  const lines = text.split(/(?<=\n)/);
  const entries = findEntries(lines.map((line) => line.replace(/\r?\n$/, "")));
  if (entries.length === 0)
    throw new CommandError(`${file} has no transcript: no line in a code block starts with "ts> " or "scala> "`);
  const mismatches = await findMismatches(entries, language);
  if (updates && mismatches.length > 0) replaceFile(file, text, updated(file, lines, mismatches));
  if (!updates) for (const mismatch of mismatches) console.log(describeMismatch(file, mismatch));
  const verdict = mismatches.length === 0 ? "as written" : `${mismatches.length} ${updates ? "updated" : "different"}`;
  console.log(`${file}: ${entries.length} input${entries.length === 1 ? "" : "s"}, ${verdict}`);
  return updates || mismatches.length === 0;
}

/** Verifies or rewrites the transcripts in documents, each in a shell of its own. It says whether all went well. */
export async function check(files: readonly string[], options: CheckOptions): Promise<boolean> {
  let allPassed = true;
  for (const file of files) {
    const folder = process.cwd();
    try {
      allPassed = (await checkFile(file, options)) && allPassed;
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      console.error(describeError(error));
      allPassed = false;
    }
    process.chdir(folder);
  }
  return allPassed;
}
