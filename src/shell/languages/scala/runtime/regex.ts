import { None, RecordIterator, SHOW, Some, type Option } from "../../../../engine/index.js";
import { fail } from "./errors.js";
import { javaPattern } from "./java-pattern.js";
import { List } from "./sequences.js";

export class Regex {
  constructor(
    readonly source: string,
    /** Whether a pattern must match all of the text. */
    readonly isAnchored: boolean = true,
    readonly groupNames: readonly string[] = [],
  ) {}

  unanchored(): Regex {
    return new Regex(this.source, false, this.groupNames);
  }

  [SHOW](): string {
    return this.source;
  }
}

export class Match {
  readonly groups: (string | null)[];
  readonly start: number;
  private readonly input: string;
  private readonly named: Record<string, string | undefined>;

  constructor(found: RegExpExecArray, groupNames: readonly string[]) {
    this.groups = Array.from(found, (group) => group ?? null);
    [this.start, this.input, this.named] = [found.index, found.input, { ...found.groups }];
    groupNames.forEach((name, i) => (this.named[name] = found[i + 1]));
  }

  get matched(): string {
    return this.groups[0]!;
  }

  get end(): number {
    return this.start + this.matched.length;
  }

  get before(): string {
    return this.input.slice(0, this.start);
  }

  get after(): string {
    return this.input.slice(this.end);
  }

  get groupCount(): number {
    return this.groups.length - 1;
  }

  group(id: number | string): string | null {
    if (typeof id === "string")
      return Object.hasOwn(this.named, id)
        ? (this.named[id] ?? null)
        : fail("IllegalArgumentException", `No group with name <${id}>`);
    return id >= 0 && id < this.groups.length ? this.groups[id] : fail("IndexOutOfBoundsException", `No group ${id}`);
  }

  [SHOW](): string {
    return this.matched;
  }
}

export function compile(source: string, groupNames: readonly string[] = []): Regex {
  javaPattern(source);
  return new Regex(source, true, groupNames);
}

export const quote = (text: string): string => `\\Q${text.replaceAll("\\E", "\\E\\\\E\\Q")}\\E`;

export const findAllMatchIn = ({ source, groupNames }: Regex, text: string): RecordIterator<Match> =>
  new RecordIterator(text.matchAll(javaPattern(source))).map((found) => new Match(found, groupNames));

export function findAllIn(regex: Regex, text: string): RecordIterator<string> {
  const matches = findAllMatchIn(regex, text);
  return Object.assign(
    matches.map(({ matched }) => matched),
    { matches },
  );
}

function firstMatch(regExp: RegExp, text: string, groupNames: readonly string[] = []): Option<Match> {
  const found = regExp.exec(text);
  regExp.lastIndex = 0;
  return found ? Some(new Match(found, groupNames)) : None;
}

export const findFirstMatchIn = ({ source, groupNames }: Regex, text: string): Option<Match> =>
  firstMatch(javaPattern(source), text, groupNames);

export function unapplySeq({ source, isAnchored }: Regex, text: string | null): Option<List> {
  return text === null
    ? None
    : firstMatch(javaPattern(source, isAnchored), text).map(({ groups }) => List.of(groups.slice(1)));
}

/** In a replacement, `$1` and `${name}` are groups, and a backslash keeps the next character as it is. */
function expand(replacement: string, match: Match): string {
  return replacement.replace(/\\([^])|\$(?:(\d)|\{(\w+)\})?/g, (_, escaped?: string, digit?: string, name?: string) => {
    if (escaped) return escaped;
    return digit || name
      ? (match.group(name ?? Number(digit)) ?? "")
      : fail("IllegalArgumentException", "Illegal group reference");
  });
}

function replaceMatches(
  matches: Iterable<Match>,
  text: string,
  replacement: string | ((match: Match) => string),
): string {
  let [result, position] = ["", 0];
  for (const match of matches) {
    result +=
      text.slice(position, match.start) +
      expand(typeof replacement === "string" ? replacement : replacement(match), match);
    position = match.end;
  }
  return result + text.slice(position);
}

export function replaceAllIn(regex: Regex, text: string, replacement: string | ((match: Match) => string)): string {
  const isPlain = typeof replacement === "string" && !/[\\$]/.test(replacement);
  return isPlain
    ? text.replace(javaPattern(regex.source), replacement)
    : replaceMatches(findAllMatchIn(regex, text), text, replacement);
}

export const replaceFirstIn = (regex: Regex, text: string, replacement: string): string =>
  replaceMatches(findFirstMatchIn(regex, text), text, replacement);

/** The character that a pattern stands for, if it is just one. */
function plainSeparator(pattern: string): string | undefined {
  if (pattern.length === 1) return ".$|()[{^?*+\\".includes(pattern) ? undefined : pattern;
  return pattern.length === 2 && pattern[0] === "\\"
    ? pattern[1] === "t"
      ? "\t"
      : /\w/.test(pattern[1])
        ? undefined
        : pattern[1]
    : undefined;
}

function splitByPattern(text: string, pattern: string, limit: number): string[] {
  const parts: string[] = [];
  let position = 0;
  for (const { 0: separator, index } of text.matchAll(javaPattern(pattern))) {
    if (parts.length === limit - 1) break;
    if (index + separator.length === 0) continue;
    parts.push(text.slice(position, index));
    position = index + separator.length;
  }
  parts.push(text.slice(position));
  return parts;
}

/** Java's `split`: at a regular expression, and with no limit, without the empty strings at the end. */
export function splitString(text: string, pattern: string, limit: number = 0): string[] {
  const separator = limit <= 0 ? plainSeparator(pattern) : undefined;
  const parts = separator === undefined ? splitByPattern(text, pattern, limit) : text.split(separator);
  if (limit === 0 && parts.length > 1) while (parts.length > 0 && parts[parts.length - 1] === "") parts.pop();
  return parts;
}
