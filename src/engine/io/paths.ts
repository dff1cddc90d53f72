import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { IllegalArgumentException, IOException } from "../errors.js";

/** An absolute path, from a path or a `file:` URI. */
export function localPath(location: string, workingDirectory: string = process.cwd()): string {
  if (typeof location !== "string")
    throw new IllegalArgumentException(`A path must be a string, but got ${String(location)}`);
  if (location === "") throw new IllegalArgumentException("Can not create a Path from an empty string");
  if (/^file:/i.test(location))
    return resolve(workingDirectory, percentDecoded(location.replace(/^file:(\/\/(localhost)?(?=\/))?/i, "")));
  const scheme = /^([a-z][a-z\d+.-]+):\/\//i.exec(location)?.[1];
  if (scheme) throw new IOException(`No FileSystem for scheme "${scheme}": only local files can be read and written`);
  return /^~(\/|$)/.test(location) ? join(homedir(), location.slice(1)) : resolve(workingDirectory, location);
}

export function percentDecoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path; // a % that is no escape
  }
}

/** A path as Hadoop shows it. */
export const asUri = (path: string): string => `file:${path}`;
