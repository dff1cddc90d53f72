import { dirname } from "node:path";
import { bundledFile, preview, withSourceLines } from "../../engine/index.js";
import { CommandError } from "../describe-error.js";
import { CompileError } from "../languages/language.js";
import type { Command } from "./command.js";

const MAX_CAUSES = 10;
const FRAME = /^\s+at /;

/** The frames of the user's code. Positions in compiled or shipped code that are not the user's own are left out. */
function usersFrames(frames: readonly string[]): string[] {
  const ownFolder = dirname(bundledFile("engine"));
  return frames
    .filter((frame) => !frame.includes(ownFolder) && !/[ (]node:/.test(frame))
    .map((frame) =>
      frame
        .replace(/at (?:eval \()?<task>:[\d:]+\)?$/, "at <anonymous> (<task>)")
        .replace(/<task>[\d:]*/, "in a task")
        .replace(/(<console>:\d+):\d+/, "$1"),
    );
}

function stackOf(error: unknown, isWhole: boolean): string {
  if (!(error instanceof Error)) return preview(error);
  const lines = withSourceLines(String(error.stack ?? error)).split("\n");
  const frames = lines.filter((line) => FRAME.test(line));
  return [...lines.filter((line) => !FRAME.test(line)), ...(isWhole ? frames : usersFrames(frames))].join("\n");
}

export const error: Command = {
  name: "error",
  argument: "[all]",
  summary: "show the last error's stack: your code's frames, or all",
  choices: () => ["all"],
  run(shell, argument) {
    if (!["", "all"].includes(argument)) throw new CommandError("Usage: :error [all]");
    const { lastError } = shell;
    if (lastError === undefined) return shell.print("There has been no error.");
    if (lastError instanceof CompileError && !argument)
      return shell.print(`error: ${lastError.message}\nIt was found before anything ran, so it has no stack.`);
    const chain = [lastError as unknown];
    for (let last; (last = chain.at(-1)) instanceof Error && last.cause !== undefined && chain.length < MAX_CAUSES;)
      chain.push(last.cause);
    shell.print(chain.map((link) => stackOf(link, argument === "all")).join("\nCaused by: "));
  },
};
