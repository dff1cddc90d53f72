import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { paintFor } from "../colours.js";
import { CommandError, describeError } from "../describe-error.js";
import { Interrupted } from "../interrupts.js";
import { languageNamed } from "../languages/choice.js";
import type { Language } from "../languages/language.js";
import { readSource } from "../repl/script.js";
import { replaceFile } from "../replace-file.js";
import { closesFence, readDocument, PROMPT } from "./document.js";
import { asTyped } from "./marks.js";
import { findMismatches, type Mismatch } from "./run.js";

export interface CheckOptions {
  readonly updates: boolean;
  /** If one is pinned, each input is in the language of its prompt, whatever it holds. */
  readonly language: Language | undefined;
}

function describeMismatch(file: string, { entry, lines }: Mismatch): string {
  const paint = paintFor(process.stdout);
  const marked = lines.map(({ kind, text }) =>
    kind === "same" ? `  ${text}` : paint(kind, `${kind === "added" ? "+" : "-"} ${text}`),
  );
  const typed = asTyped(entry.source, languageNamed(entry.language)!);
  return [`${file}:${entry.promptLine + 1}: ${typed}`, ...marked, ""].join("\n");
}

/** Where the files are on this machine is no part of a transcript. */
const withoutOwnFolder = (text: string): string => text.replaceAll(`file:${process.cwd()}/`, "file:.../");

/** The document with new outputs. `lines` have their line ends, so that every other byte stays as it is. */
function updated(file: string, lines: readonly string[], mismatches: readonly Mismatch[]): string {
  const result = [...lines];
  for (const { entry, lines: changes } of mismatches.toReversed()) {
    const { promptLine, outputStart, outputEnd, indent, fence } = entry;
    const output = changes.filter(({ kind }) => kind !== "removed").map(({ text }) => withoutOwnFolder(text));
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

/** Replaces the text that was read, and keeps a byte-order mark. */
function rewrite(file: string, before: string, text: string): void {
  const current = readFileSync(file);
  const mark = current.toString().startsWith("\ufeff") ? "\ufeff" : "";
  if (!current.equals(Buffer.from(mark + before)))
    throw new CommandError(`${file} is not UTF-8, or has changed meanwhile, so nothing was written`);
  replaceFile(file, mark + text);
}

/** Whether the file is as written, or has been updated. Nothing, if it has no transcript. */
async function checkFile(file: string, { updates, language }: CheckOptions): Promise<boolean | undefined> {
  const text = readSource(file);
  const lines = text.split(/(?<=\n)/);
  const { parts, skipped } = readDocument(
    file,
    lines.map((line) => line.replace(/\r?\n$/, "")),
  );
  const count = parts.filter(({ kind }) => kind === "entry").length;
  if (count + skipped === 0) return undefined;
  const mismatches = await findMismatches(file, parts, language);
  if (updates && mismatches.length > 0) rewrite(file, text, updated(file, lines, mismatches));
  if (!updates) for (const mismatch of mismatches) console.log(describeMismatch(file, mismatch));
  const verdict = mismatches.length === 0 ? "as written" : `${mismatches.length} ${updates ? "updated" : "different"}`;
  console.log(
    `${file}: ${count} input${count === 1 ? "" : "s"}, ${skipped > 0 ? `${skipped} skipped, ` : ""}${verdict}`,
  );
  return updates || mismatches.length === 0;
}

/** The Markdown files in and under a folder, in name order. Links to folders are not followed. */
function documentsIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? documentsIn(path) : /\.(md|markdown)$/i.test(path) ? [path] : [];
    });
}

/** An error fails the check, and does not end it. */
async function reportingErrors<Result>(action: () => Promise<Result>): Promise<Result | false> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof Interrupted) throw error;
    console.error(describeError(error));
    return false;
  }
}

async function checkPath(path: string, options: CheckOptions): Promise<boolean> {
  const results: (boolean | undefined)[] = [];
  for (const file of statSync(path, { throwIfNoEntry: false })?.isDirectory() ? documentsIn(path) : [path])
    results.push(await reportingErrors(() => checkFile(file, options)));
  if (results.every((result) => result === undefined))
    throw new CommandError(`${path} has no transcript: no line in a code block starts with "ts> " or "scala> "`);
  return !results.includes(false);
}

/** Verifies or rewrites the transcripts in documents, each in a shell of its own. It says whether all went well. */
export async function check(paths: readonly string[], options: CheckOptions): Promise<boolean> {
  // Dates must not depend on the machine either.
  process.env.TZ = "UTC";
  let allPassed = true;
  for (const path of paths) allPassed = (await reportingErrors(() => checkPath(path, options))) && allPassed;
  return allPassed;
}
