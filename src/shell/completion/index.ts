// What Tab offers. It reads types, tables and stored properties, and never runs the user's code.
import { allCommands, commandsStarting } from "../commands/index.js";
import { scalaNames } from "../languages/scala/completion.js";
import { KEYWORDS, LITERALS, tokensOf, type Token } from "../languages/tokens.js";
import { typescriptNames } from "../languages/typescript/completion.js";
import type { Shell } from "../shell.js";
import { PASTED_PROMPT, pastedCode, startsPaste, withoutPrompts } from "../transcript/marks.js";
import { pathEndings } from "./paths.js";
import { startOfReceiver, typeOfReceiver } from "./receiver.js";

/** One way to go on from the cursor. */
export interface Choice {
  /** What is inserted. */
  readonly text: string;
  /** The whole name, as it is listed. */
  readonly label: string;
}

const NAMES = { ts: typescriptNames, scala: scalaNames };

const startingWith = (prefix: string, names: readonly string[]): Choice[] =>
  [...new Set(names)]
    .filter((name) => name.startsWith(prefix))
    .sort()
    .map((label) => ({ label, text: label.slice(prefix.length) }));

const isWord = (name: string): boolean => /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);

function inString(shell: Shell, { text, start }: Token, code: string): Choice[] {
  const [, quote, content] = /^("""|.)(.*)$/s.exec(text)!;
  const interpolation = /\$\{([^}]*)$/.exec(content);
  if (interpolation) return inCode(shell, code.slice(0, start).replace(/\b(s|f|raw)$/, "") + interpolation[1]);
  const isRaw = quote.length > 1;
  // A path may be the last of a list with commas.
  const path = (isRaw ? content : content.replace(/\\(.)/g, "$1")).split(",").at(-1)!;
  const special = quote === "`" ? /[\\`$]/g : new RegExp(`[\\\\${quote}]`, "g");
  return pathEndings(path).map(({ text, label }) => ({ label, text: isRaw ? text : text.replace(special, "\\$&") }));
}

function inCode(shell: Shell, code: string, prompt: string = ""): Choice[] {
  const prefix = /(?<![\p{ID_Continue}$])[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.exec(code)?.[0] ?? "";
  // Without the word that is being typed, which is not yet a method that lacks its parentheses.
  const { language } = shell.languages.read(prompt + code.slice(0, code.length - prefix.length));
  const last = tokensOf(code, language.name).at(-1);
  if (last?.kind === "string") return last.isOpen ? inString(shell, last, code) : [];
  if (last?.kind === "comment" || last?.kind === "number") return [];

  const { bindings } = shell.evaluator;
  const names = NAMES[language.name];
  const before = code.slice(0, code.length - prefix.length);
  const dot = /[?!]?(?<!\.)\.\s*$/.exec(before);
  if (!dot) {
    const typed = tokensOf(before, language.name).filter(
      ({ kind }, i, all) => kind === "word" && all[i - 1]?.text !== ".",
    );
    const own = [
      ...bindings.names().filter((name) => name === "sc" || !bindings.get(name)!.isPredefined),
      ...typed.map(({ text }) => text),
    ];
    const others = prefix ? [...names.inScope(bindings), ...KEYWORDS[language.name], ...LITERALS] : [];
    return startingWith(prefix, [...own, ...others].filter(isWord));
  }
  const resumed = shell.resumed(`${before.slice(0, dot.index)}.x`).slice(0, -2);
  const tokens = tokensOf(resumed, language.name);
  const start = startOfReceiver(tokens, language);
  if (start === undefined) return [];
  const path = /^[\w$.]+$/.test(resumed.slice(tokens[start].start))
    ? resumed.slice(tokens[start].start).split(".")
    : undefined;
  const members = names.membersOf(typeOfReceiver(tokens, start, language, bindings), path, bindings);
  return startingWith(prefix, members.filter(isWord));
}

function inCommand(shell: Shell, name: string, argument: string | undefined): Choice[] {
  if (argument === undefined) {
    const commands = allCommands().filter((command) => command.name.startsWith(name));
    return commands.map((command) => ({
      label: `:${command.name}`,
      text: command.name.slice(name.length) + (command.argument ? " " : ""),
    }));
  }
  const [command, other] = commandsStarting(name);
  if (!command || other) return [];
  if (command.choices) return startingWith(/[^\s.]*$/.exec(argument)![0], command.choices());
  if (/EXPR|CODE/.test(command.argument ?? "")) return inCode(shell, argument);
  return command.argument?.includes("FILE") ? pathEndings(argument.replace(/^(-\w+ +)?["']?/, "")) : [];
}

/** The ways to go on from `before`, which is an input up to the cursor. */
export function complete(shell: Shell, before: string): Choice[] {
  const source = withoutPrompts(before);
  if (startsPaste(source) && source.includes("\n")) return inCode(shell, pastedCode(`${source}_`).slice(0, -1));
  const [, name, argument] = /^\s*:(\S*)(?:\s+(.*))?$/s.exec(source) ?? [];
  return name === undefined ? inCode(shell, source, PASTED_PROMPT.exec(before)?.[0]) : inCommand(shell, name, argument);
}
