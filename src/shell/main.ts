import { resolve } from "node:path";
import { packageVersion, setDefaultConf, SPARK_VERSION, SparkContext } from "../engine/index.js";
import { parseOptions, USAGE, UsageError, type Options } from "./cli/options.js";
import { makeStreamsBlocking, sendErrorsToOutput } from "./cli/streams.js";
import { paintFor } from "./colours.js";
import { loadFile } from "./commands/load.js";
import { describeError } from "./describe-error.js";
import { Interrupted } from "./interrupts.js";
import { LineQueue } from "./repl/lines.js";
import { readSource, runScript } from "./repl/script.js";
import { runTerminal } from "./repl/terminal.js";
import { Shell, type Outcome } from "./shell.js";
import { check } from "./transcript/check.js";

const EXIT = { succeeded: 0, quit: 0, failed: 1, usage: 2, interrupted: 130 } as const;

function standardInput(): LineQueue {
  const lines = new LineQueue();
  process.stdin
    .setEncoding("utf8")
    .on("data", (text: string) => lines.write(text))
    .on("end", () => lines.end());
  return lines;
}

async function runInteractively(shell: Shell, { preloads }: Options): Promise<Outcome> {
  process.on("uncaughtException", (error) => shell.report(error));
  shell.print(`Spark context available as 'sc' (master = ${shell.evaluator.sc.master}). Type :help for help.\n`);
  for (const file of preloads) {
    if ((await loadFile(shell, file).catch((error) => shell.report(error))) === "quit") return "quit";
    shell.print("");
  }
  await runTerminal(shell);
  return "quit";
}

async function runUnattended(shell: Shell, { mode, preloads, echoes, keepsGoing }: Options): Promise<Outcome> {
  process.on("uncaughtException", (error) => {
    if (error instanceof Interrupted) process.exit(EXIT.interrupted);
    shell.report(error);
    process.exitCode = EXIT.failed;
    if (!keepsGoing) process.exit();
  });
  for (const file of preloads) {
    const outcome = await loadFile(shell, file);
    if (outcome === "failed" && keepsGoing) process.exitCode = EXIT.failed;
    else if (outcome !== "succeeded") return outcome;
  }
  if (mode.kind === "program") {
    process.argv.splice(1, Infinity, resolve(mode.file), ...mode.args);
    return shell.run(readSource(mode.file), { file: mode.file }, true);
  }
  const { outcome, hasFailed } = await runScript(
    shell,
    mode.kind === "code" ? LineQueue.of(mode.code) : standardInput(),
    { echoes },
  );
  return outcome === "quit" && hasFailed ? "failed" : outcome;
}

async function run(options: Options): Promise<Outcome> {
  const { mode, conf, echoes, keepsGoing } = options;
  if (mode.kind === "help" || mode.kind === "version") {
    console.log(
      mode.kind === "help"
        ? USAGE
        : `spark-shell-ts ${packageVersion()} (answers as Apache Spark ${SPARK_VERSION} does)`,
    );
    return "succeeded";
  }
  setDefaultConf(conf);
  const isInteractive = mode.kind === "prompt" && process.stdin.isTTY && !echoes;
  if (!isInteractive) process.on("SIGINT", () => process.exit(EXIT.interrupted));
  if (mode.kind === "check") return (await check(mode.files, mode.updates)) ? "quit" : "failed";
  if (echoes) sendErrorsToOutput();
  const paints = {
    paintOutput: paintFor(process.stdout),
    paintErrors: paintFor(echoes ? process.stdout : process.stderr),
  };
  const shell = new Shell(new SparkContext(), { ...paints, keepsGoing });
  return isInteractive ? runInteractively(shell, options) : runUnattended(shell, options);
}

function exitForUnsettledAwait(): void {
  console.error("An input awaits a promise that nothing will ever settle");
  process.exit(EXIT.failed);
}

async function main(): Promise<void> {
  makeStreamsBlocking();
  process.on("beforeExit", exitForUnsettledAwait);
  try {
    const outcome = await run(parseOptions(process.argv.slice(2)));
    process.off("beforeExit", exitForUnsettledAwait);
    // After a success, timers and background jobs may finish, as they would in a Node program.
    if (outcome !== "succeeded") process.exit(EXIT[outcome] || process.exitCode);
  } catch (error) {
    if (error instanceof Interrupted) process.exit(EXIT.interrupted);
    console.error(
      error instanceof UsageError
        ? `${error.message}\nRun spark-shell-ts --help for the options.`
        : describeError(error),
    );
    process.exit(error instanceof UsageError ? EXIT.usage : EXIT.failed);
  }
}

void main();
