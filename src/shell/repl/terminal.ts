import { paintFor } from "../colours.js";
import { complete } from "../completion/index.js";
import { behindPrompts, Editor, type Ending, type Subject } from "../editor/editor.js";
import { Keyboard } from "../editor/keyboard.js";
import { Screen } from "../editor/screen.js";
import { highlightInput, MAX_HIGHLIGHTED } from "../highlight.js";
import type { Language } from "../languages/language.js";
import type { Shell } from "../shell.js";
import {
  ENTERING_PASTE,
  EXITING_PASTE,
  exitsPaste,
  PASTED_PROMPT,
  pastedCode,
  startsPaste,
  withoutPrompts,
} from "../transcript/marks.js";
import { isIncomplete } from "./inputs.js";
import { Paste } from "./paste.js";
import { runTyped } from "./typed.js";

function subjectOf(shell: Shell): Subject {
  const languageOf = (text: string): Language => shell.languages.read(text.slice(0, MAX_HIGHLIGHTED)).language;
  return {
    // A pasted transcript brings its own prompts.
    prompts: (text) =>
      PASTED_PROMPT.test(text) ? ["", ""] : [shell.language.prompt, shell.language.continuationPrompt],
    highlight: (text) => highlightInput(text, languageOf(text)),
    complete: (before) => complete(shell, before),
    isFinished: (text) => !isIncomplete(text, shell.languages),
    history: () => shell.history.inputs,
  };
}

/** Where inputs come from at a terminal: the editor, and what is left of a paste. */
class Prompt {
  private readonly screen = new Screen(process.stdout, paintFor(process.stdout));
  private readonly keyboard = new Keyboard(process.stdin, this.screen.write);
  private readonly subject: Subject;
  private paste: Paste | undefined;

  constructor(private readonly shell: Shell) {
    this.subject = subjectOf(shell);
    for (const stream of [process.stdout, process.stderr]) if (stream.isTTY) this.screen.keepOutputAbove(stream);
  }

  /** The next input, which stays on the screen, or nothing if the user leaves. */
  async next(): Promise<string | undefined> {
    for (;;) {
      const { kind, text } = await this.pastedOrEdited();
      if (kind === "pasted") {
        this.paste = new Paste(text, this.shell.languages);
      } else if (kind === "begun") {
        const input = await this.inPasteMode(text);
        if (input !== undefined) return input;
      } else {
        this.leave(this.subject, text, kind === "cancelled" && text !== "" ? "^C" : "");
        if (kind === "closed") return undefined;
        if (kind === "entered" && exitsPaste(text.split("\n").at(-1)!)) this.shell.print("");
        if (kind === "entered" && text.trim() !== "") return text;
        if (kind === "cancelled" && text === "") this.shell.print("(To leave, press Ctrl-D or type :quit)");
      }
    }
  }

  /** After an interrupt, nothing runs that was pasted or typed ahead. */
  dropAhead(): void {
    this.paste = undefined;
    this.keyboard.dropHeld();
  }

  release(): void {
    this.keyboard.release();
  }

  /** "begun" is a `:paste` that has not come to its end. */
  private async pastedOrEdited(): Promise<{ kind: Ending["kind"] | "begun"; text: string }> {
    const { text = "", isReady = false } = (await this.paste?.next()) ?? {};
    if (isReady) return { kind: "entered", text };
    this.paste = undefined;
    const isBlock = (input: string): boolean => startsPaste(withoutPrompts(input));
    if (isBlock(text) && text.includes("\n") && !text.split("\n").some(exitsPaste)) return { kind: "begun", text };
    const ending = await this.edit(this.subject, text);
    const isBare = ending.kind === "entered" && isBlock(ending.text) && !ending.text.trim().includes("\n");
    return isBare ? { ...ending, kind: "begun" } : ending;
  }

  private async inPasteMode(begun: string): Promise<string | undefined> {
    const [command] = begun.trimStart().split("\n");
    this.leave(this.subject, command);
    this.shell.print(`${ENTERING_PASTE}\n`);
    const subject: Subject = { ...this.subject, prompts: () => ["", ""], isOpenEnded: true };
    const code = pastedCode(withoutPrompts(begun));
    const { kind, text } = await this.edit(subject, code && begun.endsWith("\n") ? `${code}\n` : code);
    this.leave(subject, text, kind === "cancelled" ? "^C" : "");
    const isDropped = kind === "cancelled" || text.trim() === "";
    this.shell.print(`\n${isDropped ? "// Nothing was run." : EXITING_PASTE}\n`);
    return isDropped ? undefined : `${command}\n${text}`;
  }

  private edit(subject: Subject, text: string): Promise<Ending> {
    this.keyboard.capture();
    return new Editor(this.keyboard, this.screen, subject, text).run();
  }

  private leave(subject: Subject, text: string, remark: string = ""): void {
    this.screen.finish([...behindPrompts(subject.highlight(text), subject.prompts(text)), { text: remark }]);
  }
}

/** The prompt at a terminal. It returns when the user leaves. */
export async function runTerminal(shell: Shell): Promise<void> {
  const prompt = new Prompt(shell);
  for (let input; (input = await prompt.next()) !== undefined;) {
    prompt.release();
    const outcome = await runTyped(shell, input);
    if (outcome === "quit") return;
    if (outcome === "interrupted") prompt.dropAhead();
  }
}
