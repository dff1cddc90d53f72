export type Warn = (message: string) => void;

export const warn: Warn = (message) => void process.stderr.write(`warning: ${message}\n`);

const given = new Set<string>();

/** For tasks, which would otherwise say the same for each split and each job. */
export function warnOnce(subject: string, message: string): void {
  if (given.size < given.add(subject).size) warn(message);
}

/** Gathers what there is to say about files, so that a folder of like files gets one warning. */
export class Remarks {
  private readonly paths = new Map<string, Set<string>>();

  add(path: string, remark: string): void {
    this.paths.set(remark, (this.paths.get(remark) ?? new Set<string>()).add(path));
  }

  tell(to: Warn): void {
    for (const [remark, paths] of this.paths) {
      const [first] = paths;
      to(`${first}${paths.size > 1 ? ` and ${paths.size - 1} more` : ""}: ${remark}`);
    }
  }
}
