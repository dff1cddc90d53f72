import { stripVTControlCharacters } from "node:util";
import { SparkContext } from "../../engine/index.js";
import { divert } from "../cli/streams.js";
import { CommandError } from "../describe-error.js";
import { Interrupted } from "../interrupts.js";
import { languageNamed } from "../languages/choice.js";
import type { Language } from "../languages/language.js";
import { LineQueue } from "../repl/lines.js";
import { runScript } from "../repl/script.js";
import { Shell, type Outcome } from "../shell.js";
import { onUncaught } from "../uncaught.js";
import type { Entry, SetUp } from "./document.js";
import { diff, matches, type DiffLine } from "./matching.js";

export interface Mismatch {
  readonly entry: Entry;
  readonly lines: DiffLine[];
}

interface Answer {
  readonly lines: string[];
  readonly hasFailed: boolean;
}

const EXPECTED_ERROR = /^!(?: |$)/;

/** All that `run` prints on either stream, as it would be off a terminal. */
async function answerOf(shell: Shell, run: () => Promise<Outcome>): Promise<Answer> {
  const { stdout, stderr, exit } = process;
  let [output, hasFailed] = ["", false];
  const stopDiverting = divert([stdout, stderr], (text) => (output += text));
  // An input that ended the process would end the check with it, as a pass.
  process.exit = () => {
    throw new CommandError("process.exit cannot be used in a transcript");
  };
  const stopHearing = onUncaught((error, place) => {
    hasFailed = true;
    shell.reportUncaught(error, place);
  });
  try {
    const outcome = await run();
    if (outcome === "interrupted") throw new Interrupted();
    hasFailed ||= outcome === "failed";
    // A promise that the input has left rejected is part of its output.
    await new Promise(setImmediate);
  } finally {
    stopHearing();
    stopDiverting();
    process.exit = exit;
  }
  const text = stripVTControlCharacters(output).trimEnd();
  return { hasFailed, lines: text === "" ? [] : text.split("\n").map((line) => line.trimEnd()) };
}

/** How an answer differs from what is written, if it does. */
function differences(expected: readonly string[], { lines, hasFailed }: Answer): DiffLine[] | undefined {
  if (hasFailed && expected.length === 1 && EXPECTED_ERROR.test(expected[0]))
    return matches([`...${expected[0].slice(2)}...`], lines) ? undefined : diff(expected, lines);
  // A wildcard alone stands for any result, and must not hide that there is none.
  if (hasFailed && expected.join() === "...") return [{ kind: "removed", text: "..." }, ...diff([], lines)];
  return matches(expected, lines) ? undefined : diff(expected, lines);
}

async function setUp(shell: Shell, file: string, { source, line }: SetUp): Promise<void> {
  const { hasFailed, lines } = await answerOf(
    shell,
    async () => (await runScript(shell, LineQueue.of(source), { isQuiet: true })).outcome,
  );
  if (hasFailed) throw new CommandError([`${file}:${line + 1}: the set-up failed`, ...lines].join("\n"));
}

/** Runs a document's inputs in a new shell. */
export async function findMismatches(
  file: string,
  parts: readonly (Entry | SetUp)[],
  language: Language | undefined,
): Promise<Mismatch[]> {
  const folder = process.cwd();
  const shell = new Shell(new SparkContext(), { language });
  // A prompt shows the language from before its input, which may change it. That needs no announcing here.
  shell.languages.announces = false;
  try {
    const mismatches: Mismatch[] = [];
    for (const part of parts) {
      if (part.kind === "setup") {
        await setUp(shell, file, part);
        continue;
      }
      shell.languages.current = languageNamed(part.language)!;
      shell.languages.current = shell.languages.read(part.source).language;
      shell.history.add(part.source);
      const lines = differences(part.expected, await answerOf(shell, () => shell.run(part.source)));
      if (lines) mismatches.push({ entry: part, lines });
    }
    return mismatches;
  } finally {
    shell.evaluator.sc.stop();
    process.chdir(folder);
  }
}
