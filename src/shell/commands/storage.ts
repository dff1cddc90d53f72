import { looking, RDD, type ShuffleDependency, type StorageLevel } from "../../engine/index.js";
import { CommandError } from "../describe-error.js";
import type { Command } from "./command.js";
import { columnsOf, plainTable } from "./drawing/table.js";
import { joinLines, prose } from "./drawing/text.js";
import { counted, grouped, labelOf, numberList, sizeText } from "./drawing/wording.js";

type Stored = ReturnType<typeof looking.storedOwners>[number];

const MAX_ROWS_OF_KIND = 15;

function levelText({ useMemory, useDisk, replication }: StorageLevel): string {
  const places = useMemory && useDisk ? "MEMORY_AND_DISK" : useDisk ? "DISK_ONLY" : "MEMORY_ONLY";
  return replication > 1 ? `${places}_${replication}` : places;
}

const nameOf = (owner: RDD<unknown> | ShuffleDependency): string =>
  owner instanceof RDD ? [labelOf(owner), owner.name].filter(Boolean).join(" ") : `shuffle ${owner.shuffleId}`;

/** An RDD that no job has used is not asked for its partitions, which could mean listing files that are not there. */
function blocksText({ owner, holding }: Stored): string {
  if (!holding) return "none";
  return `${grouped(holding.blocks)} of ${grouped((owner instanceof RDD ? owner : owner.rdd).getNumPartitions())}`;
}

function describe(all: readonly Stored[]): string {
  const cached = all.filter(({ owner }) => owner instanceof RDD && owner.getStorageLevel().isValid);
  const shuffles = all.filter(({ owner, holding }) => !(owner instanceof RDD) && holding);
  const shown = [cached, shuffles].flatMap((kind) => kind.slice(-MAX_ROWS_OF_KIND));
  if (shown.length === 0) return prose("Nothing is stored: no RDD is persisted, and no shuffle has output.");
  const column = columnsOf(shown);
  const table = plainTable([
    column("stored", ({ owner }) => nameOf(owner), { minWidth: 22 }),
    column("from", ({ owner }) => owner.callSite.operation, { minWidth: 12, spare: 3 }),
    column("level", ({ owner }) => (owner instanceof RDD ? levelText(owner.getStorageLevel()) : ""), { spare: 4 }),
    column("blocks", blocksText),
    column("memory", ({ holding }) => sizeText(holding?.memoryBytes ?? 0), { align: "right", spare: 1 }),
    column("disk", ({ holding }) => sizeText(holding?.diskBytes ?? 0), { align: "right", spare: 1 }),
    column("executors", ({ holding }) => numberList(holding?.shares.keys() ?? []), { spare: 2 }),
  ]);
  const older = cached.length + shuffles.length - shown.length;
  return joinLines(table, older > 0 && prose(`... ${counted(older, "older row")} not shown`));
}

export const storage: Command = {
  name: "storage",
  summary: "show the cached blocks and shuffle outputs",
  run(shell, argument) {
    if (argument) throw new CommandError("Usage: :storage. To see one RDD's blocks, type :partitions EXPR");
    shell.print(describe(looking.storedOwners(shell.evaluator.sc)));
  },
};
