import type { Chalk } from "chalk";
import { loadDependency } from "../engine/index.js";

type Style = "name" | "type" | "error" | "added" | "removed";

const STYLES: Record<Style, (chalk: Chalk) => Chalk> = {
  name: (chalk) => chalk.bold.blue,
  type: (chalk) => chalk.green,
  error: (chalk) => chalk.red,
  added: (chalk) => chalk.green,
  removed: (chalk) => chalk.red,
};

export type Paint = (style: Style, text: string) => string;

export const plain: Paint = (_, text) => text;

/** Colours only for a terminal, and not under NO_COLOR. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  if (!stream.isTTY || process.env.NO_COLOR || process.env.TERM === "dumb") return plain;
  return (style, text) =>
    STYLES[style](new (loadDependency<typeof import("chalk")>("chalk").Instance)({ level: 1 }))(text);
}
