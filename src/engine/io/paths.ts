// A path is absolute: a local one as the system writes it, or a URI such as `s3a://bucket/key`.
import { homedir } from "node:os";
import { join, posix, resolve } from "node:path";
import { IllegalArgumentException, IOException } from "../errors.js";
import { hadoopSettings } from "./remote/hadoop-site.js";
import { mount, settingsOf, type FileAccess } from "./remote/mounts.js";

const REMOTE = /^(hdfs|s?webhdfs|s3[an]?):(?:\/\/([^/]*))?(\/.*)?$/is;

export const isRemote = (path: string): boolean => REMOTE.test(path) && path.includes(":/");

/** `s3a://bucket/a` is `s3a://bucket` and `/a`. */
export function splitRoot(path: string): [root: string, within: string] {
  const [, scheme, authority = "", within = "/"] = REMOTE.exec(path)!;
  return [`${scheme.toLowerCase()}://${authority}`, posix.resolve(within)];
}

function rootOf(location: string, access: FileAccess): string {
  const [root] = splitRoot(location);
  if (/^[^/]*\/\/[^/:]*(@|:(?!\d+(\/|$)).*@)/s.test(location))
    throw new IllegalArgumentException(
      "A path cannot hold a user or keys: use HADOOP_USER_NAME, or fs.s3a.access.key and fs.s3a.secret.key",
    );
  if (!root.endsWith("//")) {
    if (!URL.canParse(root)) throw new IllegalArgumentException(`${root} has no valid host and port`);
    return root;
  }
  const fallback = root === "hdfs://" ? hadoopSettings(settingsOf(access))("fs.defaultFS") : undefined;
  if (fallback?.match(/^hdfs:\/\/[^/]/)) return splitRoot(fallback)[0];
  const fix = root === "hdfs://" ? "host, and fs.defaultFS is not set" : "host or bucket";
  throw new IOException(`Incomplete URI: ${location} has no ${fix}`);
}

/** The path that the user's text names. With no `access`, it must be local. */
export function resolvePath(location: string, access?: FileAccess, workingDirectory: string = process.cwd()): string {
  if (typeof location !== "string")
    throw new IllegalArgumentException(`A path must be a string, but got ${String(location)}`);
  if (location === "") throw new IllegalArgumentException("Can not create a Path from an empty string");
  if (access && isRemote(location)) {
    const root = rootOf(location, access);
    mount(root, access);
    return root + splitRoot(location)[1];
  }
  if (/^file:/i.test(location))
    return resolve(workingDirectory, percentDecoded(location.replace(/^file:(\/\/(localhost)?(?=\/))?/i, "")));
  const scheme = /^([a-z][a-z\d+.-]+):\/\//i.exec(location)?.[1];
  if (scheme)
    throw new IOException(
      `No FileSystem for scheme "${scheme}": there are file, hdfs, webhdfs and s3a. With --engine spark, textFile and hadoopFile read any that Hadoop knows.`,
    );
  return /^~(\/|$)/.test(location) ? join(homedir(), location.slice(1)) : resolve(workingDirectory, location);
}

export function childPath(folder: string, name: string): string {
  return isRemote(folder) ? `${folder.replace(/\/$/, "")}/${name}` : join(folder, name);
}

/** Of a remote path. */
export function parentPath(path: string): string {
  const [root, within] = splitRoot(path);
  return root + posix.dirname(within);
}

export function percentDecoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path; // a % that is no escape
  }
}

/** A path as Hadoop shows it. */
export const asUri = (path: string): string => (isRemote(path) ? path : `file:${path}`);
