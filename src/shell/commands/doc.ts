import { painted } from "../colours.js";
import { CommandError } from "../describe-error.js";
import { highlightInput } from "../highlight.js";
import { typescript } from "../languages/typescript/index.js";
import { entriesFor, exampleOf, membersOf, OWNERS, signaturesOf, type Owner } from "../manual/index.js";
import { EFFECTS } from "../manual/notation.js";
import { formatSignature } from "../manual/signature.js";
import type { Shell } from "../shell.js";
import type { Command } from "./command.js";
import { wrapped } from "./help.js";

const LIST_WIDTH = 80;

function pageFor(shell: Shell, owner: Owner, name: string): string {
  const heads = signaturesOf(owner, name).map((signature) =>
    shell.paint("heading", wrapped(formatSignature(signature, shell.language.name), "  ")),
  );
  const entry = entriesFor(owner).find((candidate) => candidate.name === name);
  if (!entry) return heads.join("\n");
  const language = entry.example[shell.language.name].length > 0 ? shell.language : typescript;
  const remark = language === shell.language ? [] : ["// in TypeScript"];
  const example = [...remark, ...exampleOf(entry, language.name), `// ${entry.result}`];
  const lines = example.map((line) => `  ${painted(highlightInput(line, language), shell.paint)}`);
  return [...heads, "", wrapped(entry.summary), wrapped(EFFECTS[entry.effect]), "", ...lines].join("\n");
}

const listOf = (shell: Shell, owner: Owner): string =>
  `${shell.paint("heading", owner)}\n  ${wrapped(membersOf(owner).sort().join(" "), "  ", process.stdout.columns || LIST_WIDTH)}`;

export const doc: Command = {
  name: "doc",
  argument: "[METHOD]",
  summary: "explain a method of RDD or SparkContext, with an example",
  choices: () => OWNERS.flatMap(membersOf),
  run(shell, argument) {
    const [, receiver, name] = /^(?:(.*)\.)?(.*?)(?:\(\))?$/s.exec(argument)!;
    const owners = OWNERS.filter(
      (owner) => !receiver || (owner === "SparkContext") === /^(sc|SparkContext)$/.test(receiver),
    );
    const listed = owners.filter((owner) => ["", owner, owner === "RDD" ? "rdd" : "sc"].includes(name));
    if (listed.length > 0) return shell.print(listed.map((owner) => listOf(shell, owner)).join("\n\n"));
    const pages = owners.filter((owner) => membersOf(owner).includes(name)).map((owner) => pageFor(shell, owner, name));
    if (pages.length > 0) return shell.print(pages.join("\n\n"));
    const similar = new Set(
      owners.flatMap(membersOf).filter((member) => member.toLowerCase().includes(name.toLowerCase())),
    );
    const hint = similar.size > 0 ? `Did you mean ${[...similar].join(", ")}?` : "Type :doc for a list.";
    throw new CommandError(`${owners.join(" and ")} ${owners.length > 1 ? "have" : "has"} no method ${name}. ${hint}`);
  },
};
