import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { messageOf, NotInstalled, readSettings, SparkConf } from "../../engine/index.js";
import { languageNamed } from "../languages/choice.js";
import type { Language } from "../languages/language.js";
import { readSource } from "../repl/script.js";

export class UsageError extends Error {}

export const USAGE = `Usage: spark-shell-ts [OPTION...]                  prompt, or run the inputs on standard input
       spark-shell-ts [OPTION...] FILE [ARG...]    run a program
       spark-shell-ts check [--update] PATH...     verify or rewrite the transcripts in Markdown files and folders

  -e CODE                  run these inputs, and exit
  -i FILE                  load a file first
  --keep-going             go on after an input that fails
  --echo                   print each input and its answer as a transcript
  --json                   print one JSON object for each input, on a line
  --norc                   skip the start-up file, ~/.spark-shell-tsrc
  --lang ts|scala          keep to one language; otherwise each input may choose
  --master URL             local, local[N], local[*] (the default), or local[N,F] for F tries of a task;
                           or a cluster: spark://HOST:PORT, yarn, k8s://URL, local-cluster[N,CORES,MB]
  --engine local|spark     spark runs even a local master on Apache Spark
  --name NAME              the application's name
  --conf KEY=VALUE         any setting, such as spark.default.parallelism=4
  --properties-file FILE   settings, one "key value" or "key=value" on a line
  --executor-memory SIZE   each executor's memory, such as 512m; beyond it, data goes to disk
  --version, --help

On Spark, as spark-submit takes them: --jars, --packages, --files, --archives, --driver-memory, --executor-cores,
--num-executors, --total-executor-cores, --queue.

Exit status: 0; 1 if an input or a check failed; 2 for wrong usage; 130 on interrupt.`;

/** The flags that only Spark has a use for, each with the setting that it stands for. */
const SPARK_FLAGS = {
  jars: "spark.jars",
  packages: "spark.jars.packages",
  files: "spark.files",
  archives: "spark.archives",
  "driver-memory": "spark.driver.memory",
  "executor-cores": "spark.executor.cores",
  "num-executors": "spark.executor.instances",
  "total-executor-cores": "spark.cores.max",
  queue: "spark.yarn.queue",
} as const;

const SETTING_FLAGS = {
  master: "spark.master",
  engine: "spark.engine",
  name: "spark.app.name",
  "executor-memory": "spark.executor.memory",
  ...SPARK_FLAGS,
} as const;

const FLAGS = {
  ...Object.fromEntries(Object.keys(SETTING_FLAGS).map((flag) => [flag, { type: "string" } as const])),
  eval: { type: "string", short: "e", multiple: true },
  load: { type: "string", short: "i", multiple: true },
  "keep-going": { type: "boolean" },
  echo: { type: "boolean" },
  json: { type: "boolean" },
  norc: { type: "boolean" },
  lang: { type: "string" },
  conf: { type: "string", short: "c", multiple: true },
  "properties-file": { type: "string" },
  update: { type: "boolean" },
  version: { type: "boolean", short: "v" },
  help: { type: "boolean", short: "h" },
} as const;

/** A transcript's partitions, and what spills or stays cached, must not depend on the machine that checks it. */
const ON_ANY_MACHINE = { "spark.master": "local[2]", "spark.executor.memory": "512m" };

export type Mode =
  | { readonly kind: "help" | "version" | "prompt" }
  | { readonly kind: "code"; readonly code: string }
  | { readonly kind: "program"; readonly file: string; readonly args: string[] }
  | { readonly kind: "check"; readonly files: string[]; readonly updates: boolean };

export interface Options {
  readonly mode: Mode;
  readonly conf: SparkConf;
  readonly preloads: string[];
  readonly keepsGoing: boolean;
  readonly echoes: boolean;
  readonly printsJson: boolean;
  readonly skipsStartUp: boolean;
  readonly language: Language | undefined;
}

type Values = Partial<Record<keyof typeof SETTING_FLAGS | "properties-file" | "lang", string>> &
  Partial<Record<"eval" | "load" | "conf", string[]>> &
  Partial<Record<"keep-going" | "echo" | "json" | "norc" | "update" | "version" | "help", boolean>>;

/** Everything after a program's name is the program's own. */
function parseFlags(args: string[]): { values: Values; positionals: string[] } {
  const { tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const first = tokens.find((token) => token.kind === "positional");
  const end = first && first.value !== "check" ? first.index : args.length;
  for (const token of tokens) {
    if (token.kind !== "option" || token.index >= end) continue;
    const flag = Object.hasOwn(FLAGS, token.name) ? FLAGS[token.name as keyof typeof FLAGS] : undefined;
    if (!flag) throw new UsageError(`Unknown option ${token.rawName}`);
    if ((flag.type === "string") !== (token.value !== undefined)) {
      throw new UsageError(`${token.rawName} ${flag.type === "string" ? "needs a" : "takes no"} value`);
    }
  }
  const { values, positionals } = parseArgs({ args: args.slice(0, end), options: FLAGS, strict: false });
  return { values: values as Values, positionals: [...positionals, ...args.slice(end)] };
}

function propertiesIn(file: string): [string, string][] {
  const lines = readSource(file)
    .replace(/\\\r?\n\s*/g, "")
    .split("\n")
    .map((line) => line.trim());
  return lines
    .filter((line) => /^[^#!=:]/.test(line))
    .map((line) => /^([^\s=:]+)\s*[=:]?\s*(.*)$/.exec(line)!.slice(1) as [string, string]);
}

/** As in Spark, a named flag beats --conf, which beats the properties file. */
function confFrom(values: Values, defaults: Record<string, string>): SparkConf {
  const conf = new SparkConf().setAppName("Spark shell").setAll(Object.entries(defaults));
  if (values["properties-file"] !== undefined) conf.setAll(propertiesIn(values["properties-file"]));
  for (const setting of values.conf ?? []) {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
    if (!key) throw new UsageError(`--conf takes KEY=VALUE, but got ${setting}`);
    conf.set(key, value);
  }
  for (const [flag, key] of Object.entries(SETTING_FLAGS)) {
    const value = values[flag as keyof typeof SETTING_FLAGS];
    if (value !== undefined) conf.set(key, value);
  }
  const unused = !readSettings(conf).spark && Object.keys(SPARK_FLAGS).find((flag) => flag in values);
  if (unused) throw new UsageError(`--${unused} is for Spark: give a cluster as --master, or --engine spark`);
  conf.getBoolean("spark.shell.qualifiedTypes", false);
  return conf;
}

function modeFrom(values: Values, [first, ...rest]: string[]): Mode {
  if (values.help || values.version) return { kind: values.help ? "help" : "version" };
  if (values.lang !== undefined && !languageNamed(values.lang))
    throw new UsageError(`--lang takes ts or scala, but got ${values.lang}`);
  if (values.eval && first !== undefined) throw new UsageError(`-e and ${first} cannot both be run`);
  if (values.json && values.echo) throw new UsageError("--json and --echo cannot both be used");
  if (values.json && first !== undefined)
    throw new UsageError(`--json is for inputs from -e, -i or standard input, and not for ${first}`);
  if (first === "check") {
    if (rest.length === 0) throw new UsageError("check needs at least one file or folder");
    return { kind: "check", files: rest, updates: values.update ?? false };
  }
  if (values.update) throw new UsageError("--update is for check");
  if (first !== undefined) return { kind: "program", file: first, args: rest };
  return values.eval ? { kind: "code", code: values.eval.join("\n") } : { kind: "prompt" };
}

export function parseOptions(args: string[]): Options {
  try {
    const { values, positionals } = parseFlags(args);
    const mode = modeFrom(values, positionals);
    const preloads = values.load ?? [];
    const absent = [...preloads, ...(mode.kind === "program" ? [mode.file] : [])].find((file) => !existsSync(file));
    if (absent !== undefined) throw new UsageError(`Cannot read ${absent}: no such file`);
    const conf = confFrom(values, mode.kind === "check" ? ON_ANY_MACHINE : { "spark.master": "local[*]" });
    return {
      mode,
      conf,
      preloads,
      language: languageNamed(values.lang),
      keepsGoing: values["keep-going"] ?? false,
      echoes: values.echo ?? false,
      printsJson: values.json ?? false,
      skipsStartUp: values.norc ?? false,
    };
  } catch (error) {
    throw error instanceof NotInstalled ? error : new UsageError(messageOf(error));
  }
}
