import { shapeOfStage, type RDD, type ShuffleDependency } from "../../engine/index.js";

export interface Stage {
  /** Counted from 0 within this lineage. A job numbers its stages on from those of the jobs before it. */
  readonly number: number;
  /** The last one first. */
  readonly rdds: RDD<unknown>[];
  readonly writes: ShuffleDependency | undefined;
}

/** The stages of a job on this RDD, the last one first. */
export function stagesOf(last: RDD<unknown>): Stage[] {
  const shuffles = new Set<ShuffleDependency>();
  function stageEndingIn(end: RDD<unknown>, writes?: ShuffleDependency): Omit<Stage, "number"> {
    const { rdds, reads } = shapeOfStage(end);
    for (const shuffle of reads.keys()) shuffles.add(shuffle);
    // A checkpoint is newer than the RDD that reads it, so the newest need not be the last.
    return { rdds: [end, ...rdds.filter((rdd) => rdd !== end)], writes };
  }
  const final = stageEndingIn(last);
  const earlier = [];
  for (const shuffle of shuffles) earlier.push(stageEndingIn(shuffle.rdd, shuffle));
  earlier.sort((a, b) => b.writes!.shuffleId - a.writes!.shuffleId);
  return [final, ...earlier].map((stage, position) => ({ ...stage, number: earlier.length - position }));
}
