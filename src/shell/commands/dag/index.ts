import { readFileSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { extname } from "node:path";
import { codeOf, messageOf } from "../../../engine/index.js";
import { CommandError } from "../../describe-error.js";
import type { Command } from "../command.js";
import { escapeControls, prose } from "../drawing/text.js";
import { counted } from "../drawing/wording.js";
import { inspectRDD } from "../inspect.js";
import { toDot } from "./dot.js";
import { graphOf, SIGNATURE, type Graph } from "./graph.js";
import { toMermaid } from "./mermaid.js";
import { toSvg } from "./svg.js";

const FORMATS = new Map<string, (graph: Graph) => string>([
  [".svg", toSvg],
  [".dot", toDot],
  [".mmd", toMermaid],
]);
const USAGE = "Usage: :dag EXPR FILE, where FILE ends in .svg, .dot or .mmd";

/** A picture may be drawn again, but a slip must not cost the user any other file. */
function isReplaceable(path: string): boolean {
  const found = statSync(path, { throwIfNoEntry: false });
  return !found || (found.isFile() && (found.size === 0 || readFileSync(path).includes(SIGNATURE)));
}

function write(file: string, content: string): void {
  const [path, name] = [file.replace(/^~(?=\/)/, homedir()), escapeControls(file)];
  try {
    if (isReplaceable(path)) return writeFileSync(path, content);
  } catch (error) {
    const cause = codeOf(error) === "ENOENT" ? "its folder does not exist" : escapeControls(messageOf(error));
    throw new CommandError(`Cannot write ${name}: ${cause}`);
  }
  throw new CommandError(`${name} exists and was not drawn by :dag, so it is left as it is`);
}

export const dag: Command = {
  name: "dag",
  argument: "EXPR FILE",
  summary: "draw the stages into an .svg, .dot or .mmd file",
  run(shell, argument) {
    const [, source, word = ""] = /^(.*\S)\s+("[^"]*"|'[^']*'|\S*[^\s"'])$/s.exec(argument) ?? [];
    const file = word.replace(/^(["'])(.*)\1$/s, "$2");
    const render = FORMATS.get(extname(file).toLowerCase());
    if (!render) throw new CommandError(USAGE);
    return inspectRDD(shell, source, (rdd) => {
      const graph = graphOf(rdd);
      write(file, render(graph));
      return prose(`Drew ${counted(graph.stages.length, "stage")} in ${file}`);
    });
  },
};
