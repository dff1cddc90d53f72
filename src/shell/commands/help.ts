import type { Command } from "./command.js";

const INTRODUCTION = `Type TypeScript or Scala. \`sc\` is the SparkContext, and each result is kept as res0, res1 and so on:

  sc.parallelize(range(1, 11)).map(n => [n % 3, n]).reduceByKey((a, b) => a + b).collect()
  sc.parallelize(1 to 10).map(n => (n % 3, n)).reduceByKey(_ + _).collect
`;

export const helpFor = (commands: () => Command[]): Command => ({
  name: "help",
  summary: "show this list",
  run(shell) {
    const usages = commands().map(({ name, argument = "", summary }) => [`:${name} ${argument}`, summary]);
    const width = Math.max(...usages.map(([usage]) => usage.length));
    shell.print([INTRODUCTION, ...usages.map(([usage, summary]) => `${usage.padEnd(width)}  ${summary}`)].join("\n"));
    shell.print("\nCtrl-C stops a job or drops the line. Ctrl-D leaves.");
  },
});
