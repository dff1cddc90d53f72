import type { SparkContext } from "../../engine/index.js";
import { CommandError } from "../describe-error.js";
import type { Command } from "./command.js";
import { columnsOf, plainTable } from "./drawing/table.js";
import { prose } from "./drawing/text.js";
import { counted, grouped, numberList, sizeText, timeText } from "./drawing/wording.js";

type Held = Record<"cached" | "outputs" | "memoryBytes" | "diskBytes", number>;

/** Gives what each executor holds now. */
function takeStock({ driver }: SparkContext): (executor: number) => Held {
  driver.requireRunning();
  const holdings = driver.client.call("holdings");
  return (executor) => {
    const held = { cached: 0, outputs: 0, memoryBytes: 0, diskBytes: 0 };
    for (const { isCache, shares } of holdings) {
      const { blocks = 0, memoryBytes = 0, diskBytes = 0 } = shares.get(executor) ?? {};
      held[isCache ? "cached" : "outputs"] += blocks;
      held.memoryBytes += memoryBytes;
      held.diskBytes += diskBytes;
    }
    return held;
  };
}

function describe(sc: SparkContext): string {
  const heldBy = takeStock(sc);
  const column = columnsOf(
    sc.driver.client.call("executorHistory").map((record) => ({ ...record, ...heldBy(record.id) })),
  );
  return plainTable([
    column("executor", ({ id }) => id, { align: "right" }),
    column("state", ({ state }) => state),
    column("tasks", ({ succeeded }) => grouped(succeeded), { align: "right" }),
    column("failed", ({ failed }) => (failed > 0 ? grouped(failed) : ""), { align: "right", spare: 1 }),
    column("cached blocks", ({ cached }) => grouped(cached), { align: "right", spare: 2 }),
    column("shuffle outputs", ({ outputs }) => grouped(outputs), { align: "right", spare: 2 }),
    column("memory", ({ memoryBytes }) => sizeText(memoryBytes), { align: "right", spare: 3 }),
    column("disk", ({ diskBytes }) => sizeText(diskBytes), { align: "right", spare: 3 }),
    column("task time", ({ milliseconds }) => timeText(milliseconds), { spare: 3 }),
  ]);
}

export const executors: Command = {
  name: "executors",
  summary: "show what each executor has run and holds",
  run(shell, argument) {
    if (argument) throw new CommandError("Usage: :executors");
    shell.print(describe(shell.evaluator.sc));
  },
};

export const kill: Command = {
  name: "kill",
  argument: "N",
  summary: "kill executor N, and lose its blocks",
  run(shell, argument) {
    const { sc } = shell.evaluator;
    sc.driver.requireLocalEngine(":kill");
    if (!/^\d+$/.test(argument)) throw new CommandError("Usage: :kill N, where N is a number from :executors");
    const [id, living] = [Number(argument), sc.statusTracker.getExecutorIds()];
    const { cached, outputs } = takeStock(sc)(id);
    if (!sc.killExecutor(id))
      throw new CommandError(`There is no executor ${argument}: those alive are ${numberList(living)}`);
    const successor = Math.max(...sc.statusTracker.getExecutorIds());
    const held = `${counted(cached, "cached block")} and ${counted(outputs, "shuffle output")}`;
    shell.print(prose(`Killed executor ${id}, which held ${held}. Executor ${successor} takes its place.`));
  },
};
