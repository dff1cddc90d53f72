import type { Backend } from "./backend.js";
import { countOutcome } from "./metrics.js";
import type { ExecutorId, ExecutorRecord, TaskOutcome } from "./protocol.js";

const MAX_REMEMBERED_LOSSES = 20;

/** What each executor has done, those that have been lost included. */
export class ExecutorLog {
  private readonly work = new Map<ExecutorId, { succeeded: number; failed: number; milliseconds: number }>();

  constructor(private readonly backend: Pick<Backend, "executors" | "idleExecutors">) {}

  /** Call it before an executor is killed, which may never have had a task. */
  noteExecutors(): void {
    const living = this.backend.executors();
    for (const id of living) if (!this.work.has(id)) this.work.set(id, { succeeded: 0, failed: 0, milliseconds: 0 });
    const lost = [...this.work.keys()].filter((id) => !living.includes(id));
    for (const id of lost.slice(0, -MAX_REMEMBERED_LOSSES)) this.work.delete(id);
  }

  taskEnded(executor: ExecutorId, outcome: TaskOutcome, milliseconds: number): void {
    const work = this.work.get(executor) ?? { succeeded: 0, failed: 0, milliseconds: 0 };
    countOutcome(work, outcome);
    work.milliseconds += milliseconds;
    this.work.set(executor, work);
  }

  records(): ExecutorRecord[] {
    this.noteExecutors();
    const [living, idle] = [this.backend.executors(), this.backend.idleExecutors()];
    return [...this.work]
      .sort(([a], [b]) => a - b)
      .map(([id, work]) => ({
        id,
        state: idle.includes(id) ? "idle" : living.includes(id) ? "busy" : "lost",
        ...work,
      }));
  }
}
