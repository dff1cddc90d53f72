import { resolve } from "node:path";
import { packageVersion, reserveStandardInput, setDefaultConf, SPARK_VERSION, SparkContext } from "../engine/index.js";
import { parseOptions, USAGE, UsageError, type Options } from "./cli/options.js";
import { makeStreamsBlocking, sendErrorsToOutput } from "./cli/streams.js";
import { paintFor } from "./colours.js";
import { loadFile, loadStartUpFile } from "./commands/load.js";
import { describeError } from "./describe-error.js";
import { exitOnSigint, Interrupted, interruptInputsOnSigint } from "./interrupts.js";
import { JsonShell } from "./json/shell.js";
import { showProgress } from "./progress.js";
import { LineQueue } from "./repl/lines.js";
import { runPlainTerminal } from "./repl/plain-terminal.js";
import { readSource, runScript } from "./repl/script.js";
import { runTerminal } from "./repl/terminal.js";
import { historyFile, startUpFile } from "./repl/user-files.js";
import { Shell, type Outcome } from "./shell.js";
import { check } from "./transcript/check.js";
import { onUncaught } from "./uncaught.js";

const EXIT = { succeeded: 0, quit: 0, failed: 1, usage: 2, interrupted: 130 } as const;

async function runInteractively(shell: Shell, { preloads }: Options): Promise<Outcome> {
  onUncaught((error, place) => shell.reportUncaught(error, place));
  // Only the user ends the shell: not an `await` that nothing will settle, while the keyboard is not being read.
  setInterval(() => {}, 2 ** 30);
  shell.print(`Spark context available as 'sc' (master = ${shell.evaluator.sc.master}). Type :help for help.\n`);
  await interruptInputsOnSigint();
  await loadStartUpFile(shell);
  for (const file of preloads) {
    if ((await loadFile(shell, file).catch((error) => shell.report(error))) === "quit") return "quit";
    shell.print("");
  }
  await (process.stdout.isTTY && process.env.TERM !== "dumb" ? runTerminal : runPlainTerminal)(shell);
  return "quit";
}

async function runUnattended(shell: Shell, { mode, preloads, echoes, keepsGoing }: Options): Promise<Outcome> {
  onUncaught((error, place) => {
    shell.reportUncaught(error, place);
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
    return shell.languages.forFile(mode.file, () =>
      shell.run(readSource(mode.file), { file: mode.file, isProgram: true }, true),
    );
  }
  const { outcome, hasFailed } = await runScript(
    shell,
    mode.kind === "code" ? LineQueue.of(mode.code) : LineQueue.from(process.stdin),
    { echoes, isSession: true },
  );
  return outcome === "quit" && hasFailed ? "failed" : outcome;
}

async function run(options: Options): Promise<Outcome> {
  const { mode, conf, echoes, keepsGoing, printsJson, skipsStartUp } = options;
  if (mode.kind === "help" || mode.kind === "version") {
    console.log(
      mode.kind === "help"
        ? USAGE
        : `spark-shell-ts ${packageVersion()} (answers as Apache Spark ${SPARK_VERSION} does)`,
    );
    return "succeeded";
  }
  setDefaultConf(conf);
  if (mode.kind === "prompt") reserveStandardInput();
  const isInteractive = mode.kind === "prompt" && process.stdin.isTTY && !echoes && !printsJson;
  // Bound now, because `check` replaces process.exit while an input runs.
  if (!isInteractive) exitOnSigint(process.exit.bind(process, EXIT.interrupted));
  if (mode.kind === "check")
    return (await check(mode.files, { ...mode, language: options.language })) ? "quit" : "failed";
  if (echoes) sendErrorsToOutput();
  showProgress();
  const paints = {
    paintOutput: paintFor(process.stdout),
    paintErrors: paintFor(echoes ? process.stdout : process.stderr),
  };
  const sc = mode.kind === "program" ? undefined : new SparkContext();
  const files = isInteractive && { historyFile: historyFile(), startUpFile: skipsStartUp ? undefined : startUpFile() };
  const common = { keepsGoing, language: options.language };
  const shell = printsJson ? new JsonShell(sc, common) : new Shell(sc, { ...common, ...paints, ...files });
  return isInteractive ? runInteractively(shell, options) : runUnattended(shell, options);
}

async function main(): Promise<void> {
  makeStreamsBlocking();
  try {
    const outcome = await run(parseOptions(process.argv.slice(2)));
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
