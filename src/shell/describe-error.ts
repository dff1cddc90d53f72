import { basename } from "node:path";
import { JobFailedException, preview, truncate, withoutPasswords, withSourceLines } from "../engine/index.js";
import { CompileError, type Language, type Origin } from "./languages/language.js";

/** A wrong use of a command. Its message says it all. */
export class CommandError extends Error {}

const MAX_MESSAGE = 2000;
const CONTEXT_COLUMNS = 80;

/** Compiled code reads a variable as `x$.value`, and V8's messages quote that. */
const withUsersNames = (message: string): string =>
  message.replace(/([\w$]+?)\$\$?\.value\b/g, "$1").replaceAll("$this", "this");

function describeCompileError({ message, line, column }: CompileError, source: string, origin: Origin): string {
  const lines = source.trimEnd().split("\n");
  const shown = Math.min(line, lines.length);
  const position = shown < line ? lines[shown - 1].length : column;
  const start = Math.max(0, position - CONTEXT_COLUMNS);
  const text = withoutPasswords(lines[shown - 1], true).slice(start, position + CONTEXT_COLUMNS);
  const place = origin.file ? `${origin.file}:${(origin.line ?? 1) + shown - 1}` : `<console>:${shown}`;
  return `${place}: error: ${message}\n${text}\n${text.slice(0, position - start).replace(/[^\t]/g, " ")}^`;
}

/** Where in a file the error was thrown, or else where the input starts. */
function placeInFile(error: Error, { file, line }: Origin): string {
  if (!file) return "";
  const [, after] = withSourceLines(error.stack ?? "").split(`${basename(file)}:`);
  const thrownAt = after && /^\d+/.exec(after)?.[0];
  return thrownAt || line ? `\n  at ${file}:${thrownAt || line}` : "";
}

/** What went wrong in the first place, in the words of the user's language. */
export function rootCauseOf(error: unknown, language?: Language): { name: string; message: string } {
  if (error instanceof CompileError) return { name: "CompileError", message: error.message };
  if (error instanceof CommandError) return { name: "CommandError", message: error.message };
  if (!(error instanceof Error)) return { name: "Uncaught", message: preview(error) };
  const root = error instanceof JobFailedException ? error.failure : error;
  const { name, message } = language?.explainError?.(root.name, root.message) ?? root;
  return {
    name,
    message: withUsersNames(truncate(withoutPasswords(message), MAX_MESSAGE)).replace(
      / imported from \S*<console>$/,
      "",
    ),
  };
}

/** An error in a few lines: its root cause, and where it happened. */
export function describeError(error: unknown, source: string = "", origin: Origin = {}, language?: Language): string {
  if (error instanceof CompileError) return describeCompileError(error, source, origin);
  if (error instanceof CommandError) return error.message;
  const { name, message } = rootCauseOf(error, language);
  if (!(error instanceof Error)) return `${name} ${message}`;
  const place =
    error instanceof JobFailedException
      ? error.message.slice(error.failure.message.length)
      : placeInFile(error, origin);
  return `${name}${message && `: ${message}`}${place}`;
}
