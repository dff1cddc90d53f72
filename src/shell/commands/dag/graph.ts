// What a picture of a lineage holds, whatever its format. A long lineage keeps its end.
import { looking, NarrowDependency, ShuffleDependency, type Dependency, type RDD } from "../../../engine/index.js";
import { cut, escapeControls } from "../drawing/text.js";
import { counted, grouped, labelOf } from "../drawing/wording.js";
import { stagesOf } from "../stage-graph.js";

type AnyRDD = RDD<unknown>;

/** Says that a file is one of these pictures, which a newer one may replace. */
export const SIGNATURE = "Drawn by :dag in spark-shell-ts";

export const COLOURS = {
  text: "#1f2328",
  faint: "#59636e",
  stage: "#f6f8fa",
  border: "#afb8c1",
  partition: "#ddf4ff",
  cached: "#8ce0a0",
  narrow: "#0969da",
  wide: "#d1490b",
} as const;

/** One partition, or all those that have no room. */
export interface Slot {
  readonly label: string;
  readonly isCached: boolean;
}

export interface Node {
  readonly id: string;
  /** A title, and the lines under it. They hold users' text, without control characters. */
  readonly lines: readonly string[];
  /** The partitions in words, for a format that does not draw them. */
  readonly summary: string;
  readonly slots: readonly Slot[];
}

export interface Edge {
  readonly from: Node;
  readonly to: Node;
  /** Set for a wide edge. */
  readonly shuffleId?: number;
  /** Which slot of `from` is read by which of `to`. */
  readonly links: readonly (readonly [from: number, to: number])[];
}

export interface Graph {
  readonly title: string;
  /** The first one first. */
  readonly stages: readonly { id: string; label: string; nodes: Node[] }[];
  /** Nodes that stand for what was left out, and are in no stage. */
  readonly stubs: readonly Node[];
  readonly edges: readonly Edge[];
}

const MAX_STAGES = 12;
const MAX_RDDS_IN_STAGE = 12;
const MAX_SLOTS = 8;
const MAX_TEXT_WIDTH = 32;
/** How many of the partitions in the last slot are asked for their parents. */
const MAX_ASKED = 200;

const slotOf = (index: number): number => Math.min(index, MAX_SLOTS - 1);
const plain = (text: string, keptEnd?: "end"): string => cut(escapeControls(text), MAX_TEXT_WIDTH, keptEnd);
const stub = (id: string, text: string): Node => ({ id, lines: [text], summary: "", slots: [] });

function nodeOf(rdd: AnyRDD, id: string): Node {
  const count = rdd.getNumPartitions();
  const cached = [...looking.cachedBlocksOf(rdd).keys()];
  const slots = Array.from({ length: Math.min(count, MAX_SLOTS) }, (_, slot): Slot => {
    const size = slot === MAX_SLOTS - 1 ? count - slot : 1;
    const isCached = cached.filter((index) => slotOf(index) === slot).length === size;
    return { label: size === 1 ? String(slot) : `${grouped(size)} more`, isCached };
  });
  const state = rdd.getStorageLevel().isValid && `cached ${cached.length}/${count}`;
  const notes = [state, rdd.isCheckpointed() && "checkpointed"].filter(Boolean).join(", ");
  const lines = [plain(rdd.callSite.operation), plain(labelOf(rdd), "end"), plain(rdd.name ?? "", "end"), notes];
  return { id, lines: lines.filter(Boolean), summary: counted(count, "partition"), slots };
}

function linksOf(rdd: AnyRDD, dependency: Dependency, from: Node, to: Node): Edge["links"] {
  if (!(dependency instanceof NarrowDependency) || from.slots.length === 0) {
    const sources = from.slots.length === 0 ? [0] : [...from.slots.keys()];
    return sources.flatMap((source) => [...to.slots.keys()].map((target) => [source, target] as const));
  }
  const count = rdd.getNumPartitions();
  // A union's later parents start far down its partitions.
  const start = "outStart" in dependency ? Number(dependency.outStart) : 0;
  const asked = Array.from({ length: MAX_ASKED }, (_, i) => start + i).filter((index) => index < count);
  const links = new Map<number, [number, number]>();
  for (const index of count > 0 ? [...asked, count - 1] : []) {
    for (const parent of dependency.getParents(index))
      links.set(slotOf(parent) * MAX_SLOTS + slotOf(index), [slotOf(parent), slotOf(index)]);
  }
  return [...links.values()];
}

/** Up to `limit` of the items that `parentsOf` leads to, the nearest first, so that all of them are connected. */
function nearest<T>(last: T, parentsOf: (item: T) => T[], limit: number): T[] {
  const found = new Set([last]);
  for (const item of found) for (const parent of parentsOf(item)) if (found.size < limit) found.add(parent);
  return [...found];
}

export function graphOf(last: AnyRDD): Graph {
  last.getNumPartitions();
  const all = stagesOf(last);
  const writers = new Map<Dependency | undefined, (typeof all)[number]>(all.map((stage) => [stage.writes, stage]));
  const narrowParents = (rdd: AnyRDD): AnyRDD[] =>
    rdd.dependencies.filter((dependency) => !writers.has(dependency)).map((dependency) => dependency.rdd);
  const drawnOf = ({ rdds }: (typeof all)[number]): AnyRDD[] => nearest(rdds[0], narrowParents, MAX_RDDS_IN_STAGE);
  const parentStages = (stage: (typeof all)[number]): typeof all =>
    drawnOf(stage).flatMap(({ dependencies }) => dependencies.flatMap((dependency) => writers.get(dependency) ?? []));
  const shown = nearest(all[0], parentStages, MAX_STAGES).sort((a, b) => a.number - b.number);

  const earlier = stub("earlier", counted(all.length - shown.length, "earlier stage"));
  const ends = new Map<Dependency | undefined, Node>();
  const edges: Edge[] = [];
  const stages = shown.map((stage) => {
    const id = `stage${stage.number}`;
    const drawn = drawnOf(stage).sort((a, b) => a.id - b.id);
    const nodes = new Map(drawn.map((rdd) => [rdd, nodeOf(rdd, `${id}_rdd${rdd.id}`)]));
    const rest = stub(`${id}_earlier`, counted(stage.rdds.length - drawn.length, "earlier RDD"));
    ends.set(stage.writes, nodes.get(stage.rdds[0])!);
    for (const [rdd, to] of nodes) {
      const stubsLinked = new Set<Node>();
      for (const dependency of rdd.dependencies) {
        const shuffleId = dependency instanceof ShuffleDependency ? dependency.shuffleId : undefined;
        const from = shuffleId === undefined ? (nodes.get(dependency.rdd) ?? rest) : (ends.get(dependency) ?? earlier);
        if (stubsLinked.has(from)) continue;
        if (from === rest || from === earlier) stubsLinked.add(from);
        edges.push({ from, to, shuffleId, links: linksOf(rdd, dependency, from, to) });
      }
    }
    const label = `Stage ${stage.number}, ${counted(stage.rdds[0].getNumPartitions(), "task")}`;
    return { id, label, nodes: [...(drawn.length < stage.rdds.length ? [rest] : []), ...nodes.values()] };
  });
  const title = `The stages of ${plain(labelOf(last))}`;
  return { title, stages, stubs: shown.length < all.length ? [earlier] : [], edges };
}
