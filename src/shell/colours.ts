import type { Chalk } from "chalk";
import { loadDependency } from "../engine/index.js";

const STYLES = {
  name: (chalk) => chalk.bold.blue,
  type: (chalk) => chalk.green,
  error: (chalk) => chalk.red,
  added: (chalk) => chalk.green,
  removed: (chalk) => chalk.red,
  keyword: (chalk) => chalk.magenta,
  string: (chalk) => chalk.cyan,
  number: (chalk) => chalk.yellow,
  comment: (chalk) => chalk.dim,
  heading: (chalk) => chalk.bold,
  found: (chalk) => chalk.inverse,
} satisfies Record<string, (chalk: Chalk) => Chalk>;

export type Style = keyof typeof STYLES;

export type Paint = (style: Style, text: string) => string;

/** A piece of text, and how it is painted, if at all. */
export interface Span {
  readonly text: string;
  readonly style?: Style;
}

export const plain: Paint = (_, text) => text;

export const painted = (spans: readonly Span[], paint: Paint): string =>
  spans.map(({ text, style }) => (style ? paint(style, text) : text)).join("");

let basicColours: Chalk | undefined;

/** Colours only for a terminal, and not under NO_COLOR. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  if (!stream.isTTY || process.env.NO_COLOR || process.env.TERM === "dumb") return plain;
  return (style, text) =>
    STYLES[style]((basicColours ??= new (loadDependency<typeof import("chalk")>("chalk").Instance)({ level: 1 })))(
      text,
    );
}
