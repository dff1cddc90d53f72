import type { Span } from "../colours.js";
import type { Choice } from "../completion/index.js";
import { whileIdle } from "../interrupts.js";
import { Draft } from "./draft.js";
import type { Keyboard, Stroke } from "./keyboard.js";
import { nameOfKey, type KeyName } from "./keys.js";
import { inColumns } from "./layout.js";
import type { Picture, Screen } from "./screen.js";
import { Search } from "./search.js";

/** What the editor needs to know of the text that it edits. */
export interface Subject {
  /** What stands before the first line, and before each further one. */
  prompts(text: string): readonly [string, string];
  highlight(text: string): Span[];
  complete(before: string): Choice[];
  /** Whether Enter ends the text, and does not add a line to it. */
  isFinished(text: string): boolean;
  history(): readonly string[];
  /** True if only Ctrl-D ends the text, whatever is pasted. */
  readonly isOpenEnded?: boolean;
}

/** How editing ended: by Enter, by a paste of several lines, by Ctrl-C, or by Ctrl-D. */
export interface Ending {
  readonly kind: "entered" | "pasted" | "cancelled" | "closed";
  readonly text: string;
}

function commonStart(words: readonly string[]): string {
  const letters = [...words[0]];
  while (!words.every((word) => word.startsWith(letters.join("")))) letters.pop();
  return letters.join("");
}

/** Text behind its prompts. */
export function behindPrompts(spans: readonly Span[], [first, further]: readonly [string, string]): Span[] {
  const lineBreak: Span[] = [{ text: "\n" }, { text: further, style: "name" }];
  return [
    { text: first, style: "name" },
    ...spans.flatMap(({ text, style }) =>
      text.split("\n").flatMap((line, i) => [...(i > 0 ? lineBreak : []), { text: line, style }]),
    ),
  ];
}

/** The editing of one input, which is on the screen whole, however many lines it has. */
export class Editor {
  private draft: Draft;
  private search: Search | undefined;
  /** What Tab has listed, until the next key. */
  private choices: readonly string[] = [];
  /** While Up and Down go through the history: where they are, and the drafts that they have left. */
  private browsing: { index: number; drafts: Map<number, Draft> } | undefined;

  constructor(
    private readonly keyboard: Keyboard,
    private readonly screen: Screen,
    private readonly subject: Subject,
    text: string,
  ) {
    this.draft = new Draft(text);
  }

  /** The caller says what stays on the screen. */
  async run(): Promise<Ending> {
    for (;;) {
      if (!this.keyboard.hasMore) this.screen.draw(this.picture());
      const stroke = await whileIdle(this.keyboard.next(), (wasCutOff) =>
        this.screen.redrawAfter(
          () => wasCutOff && this.screen.write("Interrupted a callback that kept the shell busy.\r\n"),
        ),
      );
      if (!stroke) return { kind: "closed", text: "" };
      this.choices = [];
      const kind = this.search && this.searchWith(this.search, stroke) ? undefined : this.apply(stroke);
      if (kind) return { kind, text: this.draft.text };
    }
  }

  private picture(): Picture {
    const { search, subject, screen } = this;
    const text = search?.input ?? this.draft.text;
    const { start = this.draft.cursor, end = start } = search?.match ?? {};
    const prompts = subject.prompts(text);
    const spans: Span[] = search
      ? [{ text: text.slice(0, start) }, { text: text.slice(start, end), style: "found" }, { text: text.slice(end) }]
      : subject.highlight(text);
    const lines = text.split("\n").length;
    const footer = search
      ? `${search.hasFailed ? "not found" : "search"}: ${search.query}`
      : this.choices.length > 0 && inColumns(this.choices, screen.width - 1, Math.max(2, screen.height - lines - 2));
    return {
      spans: [...behindPrompts(spans, prompts), { text: footer ? `\n${footer}` : "" }],
      cursor: prompts[0].length + start + (text.slice(0, start).split("\n").length - 1) * prompts[1].length,
    };
  }

  private apply({ kind, text }: Stroke): Ending["kind"] | void {
    const { draft, subject } = this;
    if (kind === "key") return this.press(nameOfKey(text), text);
    const isAtEnd = draft.cursor === draft.text.length;
    draft.insert(text);
    if (isAtEnd && text.includes("\n") && !subject.isOpenEnded) return "pasted";
  }

  private press(name: KeyName | undefined, bytes: string): Ending["kind"] | void {
    const { draft, subject } = this;
    const { text, cursor } = draft;
    switch (name) {
      case "enter":
        return !subject.isOpenEnded && subject.isFinished(text) ? "entered" : draft.insert("\n");
      case "newLine":
        return draft.insert("\n");
      case "cancel":
        return "cancelled";
      case "end":
      case "delete":
        if (name === "end" && (text === "" || subject.isOpenEnded)) return "closed";
        return draft.isAtLineEnd ? draft.replace(cursor, cursor + 1, "") : draft.press(bytes);
      case "backspace":
        return draft.isAtLineStart ? draft.replace(Math.max(0, cursor - 1), cursor, "") : draft.press(bytes);
      case "left":
        return draft.isAtLineStart ? void (draft.cursor = Math.max(0, cursor - 1)) : draft.press(bytes);
      case "right":
        return draft.isAtLineEnd ? void (draft.cursor = Math.min(text.length, cursor + 1)) : draft.press(bytes);
      case "up":
        return void (draft.changeLine(-1) || this.browse(-1));
      case "down":
        return void (draft.changeLine(1) || this.browse(1));
      case "tab":
        return this.complete();
      case "searchBack":
      case "searchForth":
        return void (this.search = new Search(subject.history()));
      case "undo":
        return draft.undo();
      case "clear":
        return this.screen.redrawAfter(() => this.screen.write("\x1b[H\x1b[J"));
      case "suspend":
        return this.suspend();
      case undefined:
        return draft.press(bytes);
    }
  }

  /** Goes to an older or a newer input that starts with what was typed. */
  private browse(direction: -1 | 1): void {
    const inputs = this.subject.history();
    const browsing = (this.browsing ??= { index: inputs.length, drafts: new Map() });
    browsing.drafts.set(browsing.index, this.draft);
    const typed = browsing.drafts.get(inputs.length).text;
    const isPassedOver = (input: string): boolean => !input.startsWith(typed) || input === this.draft.text;
    let index = browsing.index + direction;
    while (inputs[index] !== undefined && isPassedOver(inputs[index])) index += direction;
    if (index < 0 || index > inputs.length) return;
    browsing.index = index;
    this.draft = browsing.drafts.get(index) ?? new Draft(inputs[index]);
  }

  /** Says whether the search has used the stroke. Any that it has no use for takes the match, and then acts on that. */
  private searchWith(search: Search, { kind, text }: Stroke): boolean {
    const name = kind === "key" ? nameOfKey(text) : undefined;
    if (kind !== "key" && !text.includes("\n")) search.lookFor(search.query + text);
    else if (name === "backspace") search.lookFor([...search.query].slice(0, -1).join(""));
    else if (name === "searchBack" || name === "searchForth") search.again(name === "searchBack" ? -1 : 1);
    else {
      this.search = undefined;
      if (name === "escape" || name === "cancel") return true;
      if (search.input !== undefined) this.draft.replace(0, this.draft.text.length, search.input);
      // Enter must not run an input that has stopped matching.
      return name === "tab" || (name === "enter" && search.hasFailed);
    }
    return true;
  }

  private complete(): void {
    const { draft } = this;
    const before = draft.text.slice(0, draft.cursor);
    if (/(^|\n)[ \t]*$/.test(before)) return draft.insert("  ");
    const choices = this.subject.complete(before);
    if (choices.length === 0) return;
    draft.insert(commonStart(choices.map(({ text }) => text)));
    if (choices.length > 1) this.choices = choices.map(({ label }) => label);
  }

  private suspend(): void {
    if (process.platform === "win32") return;
    this.screen.redrawAfter(() => {
      this.keyboard.release();
      // To the whole group, as the terminal would send it. The call returns when the job goes on.
      process.kill(0, "SIGTSTP");
      this.keyboard.capture();
    });
  }
}
