import type { Command } from "./command.js";

export interface Group {
  readonly title: string;
  readonly commands: readonly Command[];
}

const INTRODUCTION = `Type TypeScript or Scala. \`sc\` is the SparkContext; results are kept as resN.

  sc.range(1, 11).map(n => [n % 3, n]).reduceByKey((a, b) => a + b).collect()
  sc.parallelize(1 to 10).map(n => (n % 3, n)).reduceByKey(_ + _).collect`;

const KEYS = `A command's first letters will do, as in :q. Tab completes, and Ctrl-R searches
the history. Ctrl-C stops a job or drops the input. Ctrl-D leaves.`;

const usageOf = ({ name, argument = "" }: Command): string => `:${name} ${argument}`.trimEnd();

/** Text that starts behind `indent`, in lines that fit the terminal, if there is one. */
export function wrapped(text: string, indent: string = "", width: number | undefined = process.stdout.columns): string {
  if (!width) return text;
  const room = Math.max(20, width - indent.length);
  return text.replace(new RegExp(`(.{1,${room}})(?: |$)`, "g"), `$1\n${indent}`).trimEnd();
}

const widthFor = (commands: readonly Command[]): number =>
  Math.max(...commands.map((command) => usageOf(command).length)) + 2;

const lineFor = (command: Command, width: number = widthFor([command])): string =>
  usageOf(command).padEnd(width) + wrapped(command.summary, " ".repeat(width));

export const helpFor = (groups: () => Group[], commandNamed: (name: string) => Command): Command => ({
  name: "help",
  shortNames: ["h", "?"],
  argument: "[COMMAND]",
  summary: "show this list, or one line of it",
  choices: () => groups().flatMap(({ commands }) => commands.map(({ name }) => name)),
  run(shell, name) {
    if (name) return shell.print(lineFor(commandNamed(name.replace(/^:/, ""))));
    const width = widthFor(groups().flatMap(({ commands }) => commands));
    const lists = groups().map(({ title, commands }) =>
      [shell.paint("heading", title), ...commands.map((command) => lineFor(command, width))].join("\n"),
    );
    shell.print([INTRODUCTION, ...lists, KEYS].join("\n\n"));
  },
});
