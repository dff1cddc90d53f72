// Runs one job in a fresh process of one shell.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PRELUDE, type Job } from "./jobs.js";

export interface Shell {
  readonly name: string;
  readonly language: "scala" | "ts";
  readonly command: readonly string[];
  readonly isSpark?: boolean;
}

export interface Measurement {
  readonly milliseconds: readonly number[];
  readonly answers: readonly string[];
  /** The process's peak of resident memory, which only Linux tells. */
  readonly megabytes: number | undefined;
}

const OUR_SHELL = fileURLToPath(new URL("../bin/spark-shell-ts", import.meta.url));
const STATUS = "/proc/self/status";

export function shellsFor(master: string, sparkHome: string | undefined): Shell[] {
  const ours = (["ts", "scala"] as const).map((language) => ({
    name: language,
    language,
    command: [process.execPath, OUR_SHELL, "--master", master, "--lang", language],
  }));
  if (!sparkHome) return ours;
  const spark = (name: string, serializer: string): Shell => ({
    name,
    language: "scala",
    isSpark: true,
    command: [
      ...[join(sparkHome, "bin/spark-shell"), "--master", master, "--driver-memory", "4g"],
      ...["--conf", "spark.ui.enabled=false", "--conf", `spark.serializer=org.apache.spark.serializer.${serializer}`],
    ],
  });
  return [spark("Spark", "JavaSerializer"), spark("Spark, Kryo", "KryoSerializer"), ...ours];
}

const SCRIPTS = {
  scala: (body: string, rounds: number): string[] => [
    `def answer(): Any = { ${body} }`,
    `for (_ <- 1 to ${rounds}) { val began = System.nanoTime(); val said = answer(); println("round " + (System.nanoTime() - began) / 1000000 + " " + said) }`,
    process.platform === "linux" ? `println(scala.io.Source.fromFile("${STATUS}").mkString)` : "",
  ],
  ts: (body: string, rounds: number): string[] => [
    `function answer() { ${body.replace(/.*$/, "return $&")} }`,
    `for (const _ of range(${rounds})) { const began = performance.now(), said = answer(); println("round " + Math.round(performance.now() - began) + " " + said) }`,
    process.platform === "linux" ? `println(require("node:fs").readFileSync("${STATUS}", "utf8"))` : "",
  ],
};

export function measure({ name, language, command }: Shell, job: Job, rounds: number, folder: string): Measurement {
  const { stdout, stderr, error } = spawnSync(command[0], command.slice(1), {
    cwd: folder,
    env: { ...process.env, SPARK_LOCAL_IP: "127.0.0.1" },
    input: [PRELUDE[language], ...SCRIPTS[language](job[language], rounds), ""].join("\n"),
    encoding: "utf8",
  });
  if (error) throw new Error(`Could not run ${command[0]}: ${error.message}`);
  const lines = [...stdout.matchAll(/^round (\d+) (.*)$/gm)];
  if (lines.length < rounds) throw new Error(`${name} did not finish "${job.name}":\n${stdout}${stderr}`);
  const kilobytes = /^VmHWM:\s*(\d+)/m.exec(stdout)?.[1];
  return {
    milliseconds: lines.map(([, time]) => Number(time)),
    answers: lines.map(([, , answer]) => answer),
    megabytes: kilobytes ? Math.round(Number(kilobytes) / 1024) : undefined,
  };
}
