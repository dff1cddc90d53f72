// Hadoop's glob syntax: `*`, `?`, `[a-z]`, `[^a]`, `{a,b}` and `\`. No wildcard crosses a slash, so `**` is `*`.
import { parse, sep } from "node:path";
import { IOException } from "../errors.js";
import { exists, fileSystem } from "./file-system.js";
import { childPath, isRemote, splitRoot } from "./paths.js";

export const hasWildcards = (pattern: string): boolean => /[*?[{]/.test(pattern);

/** Splits at the commas that are outside braces. */
export function splitAtCommas(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    depth = Math.max(0, depth + Number(character === "{") - Number(character === "}"));
    if (character === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts;
}

function expandBraces(pattern: string): string[] {
  const group = /(?<!\\)\{([^{}]*)\}/.exec(pattern);
  if (!group) return [pattern];
  const [before, after] = [pattern.slice(0, group.index), pattern.slice(group.index + group[0].length)];
  return group[1].split(",").flatMap((choice) => expandBraces(before + choice + after));
}

function toRegExp(segment: string): RegExp {
  const source = segment.replace(/\\(.)|\[[!^]?[^\]]+\]|./gsu, (token, escaped: string | undefined) => {
    if (token === "*" || token === "?") return token === "*" ? ".*" : ".";
    if (token.startsWith("[") && token.length > 1) return token.replace(/^\[!/, "[^");
    return (escaped ?? token).replace(/[$()*+.?[\\\]^{|}]/, "\\$&");
  });
  try {
    return new RegExp(`^${source}$`, "su");
  } catch {
    throw new IOException(`Illegal file pattern: ${segment}`);
  }
}

const isPattern = (segment: string): boolean => /[*?[\\]/.test(segment);

function matchesIn(folder: string, segment: string): string[] {
  const asWritten = childPath(folder, segment);
  // A name that exists as it is written means itself: people have folders such as "data [old]".
  if (!isPattern(segment) || exists(asWritten)) return [asWritten];
  if (fileSystem.status(folder)?.kind !== "folder") return [];
  const pattern = toRegExp(segment);
  return fileSystem
    .list(folder)
    .filter(({ name }) => pattern.test(name))
    .map(({ name }) => childPath(folder, name));
}

/** The paths that an absolute pattern matches, in name order. */
export function expandGlob(pattern: string): string[] {
  if (exists(pattern)) return [pattern];
  const matches = expandBraces(pattern).flatMap((choice) => {
    const root = isRemote(choice) ? `${splitRoot(choice)[0]}/` : parse(choice).root;
    const segments = choice
      .slice(root.length)
      .split(isRemote(choice) ? "/" : sep)
      .filter(Boolean);
    const found = segments.reduce(
      (folders, segment) => folders.flatMap((folder) => matchesIn(folder, segment)),
      [root],
    );
    // Plain names were taken on trust, since a user may have no right to look at the folders above a file.
    return isPattern(segments.at(-1) ?? "") ? found : found.filter(exists);
  });
  return [...new Set(matches)].sort();
}
