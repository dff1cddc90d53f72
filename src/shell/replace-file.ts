import { accessSync, chmodSync, constants, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";

/** Replaces a file's text in one step, keeping its mode and any link to it. */
export function replaceFile(file: string, text: string): void {
  const path = realpathSync(file);
  // Renaming would get past a file's being read-only.
  accessSync(path, constants.W_OK);
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, text, { flag: "wx", mode: 0o600 });
    chmodSync(temporary, statSync(path).mode);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
