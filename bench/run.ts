// npm run bench -- [--job TEXT] [--rounds 3] [--scale 1] [--master 'local[2]']
// Prints a Markdown table. With SPARK_HOME set, Spark's Scala shell runs each job too.
import { parseArgs } from "node:util";
import { dataFolder } from "./data.js";
import { JOBS } from "./jobs.js";
import { measure, shellsFor, type Measurement } from "./shells.js";

const { values: options } = parseArgs({
  options: {
    job: { type: "string", default: "" },
    rounds: { type: "string", default: "3" },
    scale: { type: "string", default: "1" },
    master: { type: "string", default: "local[2]" },
  },
});

function refuse(reason: string): never {
  console.error(reason);
  process.exit(2);
}

const [rounds, scale] = [Number(options.rounds), Number(options.scale)];
if (!Number.isInteger(rounds) || rounds < 1) refuse("--rounds must be a whole number above 0");
if (!(scale > 0)) refuse("--scale must be a number above 0");
const jobs = JOBS.filter(({ name }) => name.includes(options.job));
if (jobs.length === 0) refuse(`No job has "${options.job}" in its name: ${JOBS.map(({ name }) => name).join("; ")}`);

const firstAndBest = ({ milliseconds }: Measurement): number[] => [milliseconds[0], Math.min(...milliseconds)];

function cellOf(own: Measurement, peers: readonly Measurement[]): string {
  const figures = [...firstAndBest(own), own.megabytes].map((n) => n?.toLocaleString("en-US") ?? "–").join(" / ");
  const leads = firstAndBest(own).map((time, i) => Math.min(...peers.map((peer) => firstAndBest(peer)[i])) / time);
  return peers.length > 0 ? `${figures} (${leads.map((lead) => lead.toFixed(1)).join(" / ")})` : figures;
}

const printRow = (cells: readonly string[]): void => console.log(`| ${cells.join(" | ")} |`);

const shells = shellsFor(options.master, process.env.SPARK_HOME);
const folder = dataFolder(scale);
console.log("First round in ms / best round in ms / peak MB (times faster than Spark's better figure, first / best)\n");
printRow(["Job", ...shells.map(({ name }) => name)]);
printRow(["---", ...shells.map(() => "---")]);
for (const job of jobs) {
  const results = shells.map((shell) => measure(shell, job, rounds, folder));
  const ofSpark = results.filter((_, i) => shells[i].isSpark);
  printRow([job.name, ...results.map((result, i) => cellOf(result, shells[i].isSpark ? [] : ofSpark))]);
  const answers = new Set(results.flatMap((result) => result.answers));
  if (answers.size === 1) continue;
  console.error(`The shells' answers differ: ${[...answers].join(", ")}`);
  process.exitCode = 1;
}
