// On a cluster's worker, the driver's modules lie in a folder that mirrors its file system. What travels between
// machines always has the driver's paths.
import { pathToFileURL } from "node:url";

const root = process.env.SPARK_SHELL_TS_MIRROR;
const rootInUrl = root && pathToFileURL(root).pathname;

export const isOnWorker = root !== undefined;

/** Where this machine has one of the driver's paths or `file:` URLs. Any other specifier stays as it is. */
export function inMirror(location: string): string {
  if (!root) return location;
  return withoutMirror(location).replace(/^(file:\/\/)?(?=\/)/, (scheme) => (scheme ? scheme + rootInUrl : root));
}

export function withoutMirror(text: string): string {
  return root ? text.replaceAll(root, "").replaceAll(rootInUrl!, "") : text;
}
