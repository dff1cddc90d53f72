import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** A variable may name another file, or be empty for none. */
function userFile(variable: string, name: string): string | undefined {
  const chosen = process.env[variable];
  return chosen === "" ? undefined : resolve(chosen ?? join(homedir(), name));
}

export const historyFile = (): string | undefined => userFile("SPARK_SHELL_TS_HISTORY", ".spark-shell-ts_history");

export const startUpFile = (): string | undefined => userFile("SPARK_SHELL_TS_RC", ".spark-shell-tsrc");
