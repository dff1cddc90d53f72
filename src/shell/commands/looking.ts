import type { Command } from "./command.js";
import { dag } from "./dag/index.js";
import { executors, kill } from "./executors.js";
import { flow } from "./flow.js";
import { jobs, stages } from "./jobs.js";
import { lineage } from "./lineage.js";
import { lose } from "./lose.js";
import { partitions } from "./partitions.js";
import { plot } from "./plot.js";
import { show } from "./show.js";
import { storage } from "./storage.js";

/** The commands that look into RDDs and the engine. */
export const LOOKING_COMMANDS: readonly Command[] = [
  ...[show, plot, partitions, lineage, flow, dag],
  ...[jobs, stages, storage, executors, lose, kill],
];
