import { readdirSync, statSync, type Dirent } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Choice } from "./index.js";

function isFolder(entry: Dirent, folder: string): boolean {
  try {
    return entry.isSymbolicLink() ? statSync(join(folder, entry.name)).isDirectory() : entry.isDirectory();
  } catch {
    return false;
  }
}

/** The names that could end a local path. Hidden ones are offered once their dot has been typed. */
export function pathEndings(path: string): Choice[] {
  const [, written, prefix] = /^(?:file:(?:\/\/(?=\/))?)?(.*\/|)([^/]*)$/s.exec(path)!;
  const folder = written.replace(/^~(?=\/)/, () => homedir()) || ".";
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(
        ({ name }) => name.startsWith(prefix) && (prefix !== "" || !name.startsWith(".")) && !/\p{Cc}/u.test(name),
      )
      .map((entry) => entry.name + (isFolder(entry, folder) ? "/" : ""))
      .sort()
      .map((name) => ({ text: name.slice(prefix.length), label: name }));
  } catch {
    return [];
  }
}
