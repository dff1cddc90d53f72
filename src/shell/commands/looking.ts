import type { Command } from "./command.js";
import { lineage } from "./lineage.js";
import { partitions } from "./partitions.js";

/** The commands that look into RDDs and the engine. */
export const LOOKING_COMMANDS: readonly Command[] = [partitions, lineage];
