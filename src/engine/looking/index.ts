// What the shell's commands learn about an RDD by running jobs. Call these during an inspection (see `Driver`).
import { registerEngineValues } from "../closure/registry.js";
import { tabulating } from "./cells.js";
import { measuring } from "./distribution.js";
import { FlowNode } from "./flow-plan.js";
import { withinTime } from "./reading.js";
import { tracing } from "./sample-run.js";

registerEngineValues({ FlowNode, measuring, tabulating, tracing, withinTime });

export { peeking } from "../rdd/explain.js";
export { tabulating, type Cell } from "./cells.js";
export { measuring, mergeMeasures, type Bar, type Measure } from "./distribution.js";
export { traceFlow } from "./flow.js";
export type { Flow, FlowShuffle, FlowStep, Records } from "./flow-plan.js";
export type { Bin } from "./histogram.js";
export { readFirst, readPartitions, type Reading } from "./reading.js";
export { cachedBlocksOf, preferredPlacesOf, storedOwners } from "./stored.js";
