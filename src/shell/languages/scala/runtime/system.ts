import { readFileSync } from "node:fs";
import { homedir, tmpdir, type, userInfo } from "node:os";
import { codeOf, RecordIterator } from "../../../../engine/index.js";
import { fail } from "./errors.js";
import { fromBytes } from "./strings.js";

export const write = (stream: "stdout" | "stderr", text: string): void => void process[stream].write(text);
export const programArguments = (): string[] => process.argv.slice(2);
export { sleep } from "../../../../engine/index.js";

/** The environment is shared by all threads, so a task sees what the driver has set, as it does in local Spark. */
const PROPERTIES_VARIABLE = "SPARK_SHELL_TS_PROPERTIES";

export const propertiesSet = (): [string, string][] => JSON.parse(process.env[PROPERTIES_VARIABLE] ?? "[]");

export function properties(): Map<string, string> {
  const standard = {
    "user.dir": process.cwd(),
    "user.home": homedir(),
    "user.name": userInfo().username,
    "java.io.tmpdir": tmpdir(),
    "os.name": type(),
  };
  return new Map([
    ...Object.entries({ ...standard, "line.separator": "\n", "file.separator": "/", "file.encoding": "UTF-8" }),
    ...propertiesSet(),
  ]);
}

export function setProperty(key: string, value: string): string | null {
  const old = properties().get(key) ?? null;
  process.env[PROPERTIES_VARIABLE] = JSON.stringify([...new Map([...propertiesSet(), [key, value]])]);
  return old;
}

export class BufferedSource extends RecordIterator<string> {
  constructor(readonly text: string) {
    super(text);
  }
}

export function fromFile(path: string, charset?: string): BufferedSource {
  try {
    return new BufferedSource(fromBytes(readFileSync(path), charset));
  } catch (error) {
    const reason = { ENOENT: "No such file or directory", EISDIR: "Is a directory", EACCES: "Permission denied" }[
      codeOf(error) ?? ""
    ];
    if (reason) fail("FileNotFoundException", `${path} (${reason})`);
    throw error;
  }
}
