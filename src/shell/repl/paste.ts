import type { LanguageChoice } from "../languages/choice.js";
import { tokensOf } from "../languages/tokens.js";
import { PASTED_CONTINUATION, PASTED_PROMPT } from "../transcript/marks.js";
import { InputReader } from "./inputs.js";
import { LineQueue } from "./lines.js";

const FENCED = /^\s*```\w*\n([^]*?\n)```\s*$/;
const BANNER = /^\s*(?:\$ .*spark-shell|Welcome to\s*$|Spark context |Type :help )/m;
const RESULT = /^(?:[\w$]+: \S.* =( |$)|defined (?:class|object|trait) )/;

/** What was copied may start before a transcript's first prompt, with a banner, or after it, with the bare input. */
function withoutPreamble(text: string, languages: LanguageChoice): string {
  const lines = text.replace(FENCED, "$1").split("\n");
  const firstPrompt = lines.findIndex((line) => PASTED_PROMPT.test(line));
  const head = lines.slice(0, Math.max(0, firstPrompt));
  const headText = head.join("\n");
  if (BANNER.test(headText)) return lines.slice(firstPrompt).join("\n");
  const firstResult = head.findIndex((line) => RESULT.test(line));
  // In a string or a comment, a prompt is only text.
  if (firstResult < 0 || tokensOf(headText, languages.read(headText).language.name).at(-1)!.isOpen)
    return lines.join("\n");
  const typed = head.slice(0, firstResult).map((line) => line.replace(PASTED_CONTINUATION, ""));
  return [...typed, ...lines.slice(firstPrompt)].join("\n");
}

/** The inputs in pasted text. Each is found only when those before it have run, because they may change the language. */
export class Paste {
  private readonly lines: string[];
  private readonly queue: LineQueue;
  private readonly reader: InputReader;

  constructor(text: string, languages: LanguageChoice) {
    const kept = withoutPreamble(text, languages);
    this.lines = kept.split("\n");
    this.queue = LineQueue.of(kept);
    this.reader = new InputReader(this.queue, languages, { isPaste: true });
  }

  /** The last input is not ready to run if it is unfinished, or if its line has not been ended. */
  async next(): Promise<{ text: string; isReady: boolean } | undefined> {
    const input = await this.reader.next();
    if (!input) return undefined;
    const isReady = !input.isCutShort && this.queue.taken < this.lines.length;
    return { text: isReady ? input.source : this.lines.slice(input.line - 1).join("\n"), isReady };
  }
}
