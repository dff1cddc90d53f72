// Text as a terminal shows it: in columns, of which a character takes none, one or two.
import { loadDependency } from "../../../engine/index.js";

const DEFAULT_WIDTH = 100;
const ELLIPSIS = "...";
const NARROW_ONLY = /^[ -~\u2190-\u2193\u2500-\u259f]*$/;
/** Controls, line separators, half a surrogate pair, and the marks that reverse the text after them. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufffe\uffff]/gu;
const NAMED_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

let segmenter: Intl.Segmenter | undefined;

export const screenWidth = (): number => process.stdout.columns || DEFAULT_WIDTH;

/** Data must not move the cursor or change colours. */
export function escapeControls(text: string): string {
  return text.replace(UNPRINTABLE, (control) => {
    const code = control.charCodeAt(0).toString(16);
    return NAMED_ESCAPES[control] ?? (code.length > 2 ? `\\u${code.padStart(4, "0")}` : `\\x${code.padStart(2, "0")}`);
  });
}

/** What a reader takes for characters: an accent or the parts of an emoji stay together. */
function charactersOf(text: string): string[] {
  if (NARROW_ONLY.test(text)) return [...text];
  return Array.from((segmenter ??= new Intl.Segmenter()).segment(text), ({ segment }) => segment);
}

function widthOfCharacter(character: string): number {
  if (NARROW_ONLY.test(character)) return 1;
  // The library's own lists of emoji and of marks are older than the ones that Node has.
  if (/\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u.test(character)) return 2;
  const spacing = character.replace(/[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/gu, "");
  return loadDependency<typeof import("string-width")>("string-width")(spacing);
}

export function widthOf(text: string): number {
  return NARROW_ONLY.test(text)
    ? text.length
    : charactersOf(text).reduce((sum, next) => sum + widthOfCharacter(next), 0);
}

function firstThatFit(characters: readonly string[], width: number): string[] {
  let room = width;
  const end = characters.findIndex((character) => (room -= widthOfCharacter(character)) < 0);
  return characters.slice(0, end < 0 ? undefined : end);
}

/** Cuts text to `width` columns, the "..." included. */
export function cut(text: string, width: number, keptEnd: "start" | "end" = "start"): string {
  if (widthOf(text) <= width) return text;
  const [characters, mark] = [charactersOf(text), ELLIPSIS.slice(0, Math.max(0, width))];
  if (keptEnd === "start") return firstThatFit(characters, width - mark.length).join("") + mark;
  return (
    mark +
    firstThatFit(characters.reverse(), width - mark.length)
      .reverse()
      .join("")
  );
}

export function pad(text: string, width: number, side: "left" | "right" = "left"): string {
  const padding = " ".repeat(Math.max(0, width - widthOf(text)));
  return side === "left" ? text + padding : padding + text;
}

/** A sentence, broken between words at a terminal's edge. Elsewhere it stays one line. */
export function prose(text: string, indent: string = ""): string {
  const width = (process.stdout.columns || Infinity) - indent.length;
  const lines: string[] = [];
  for (const word of escapeControls(text).split(" ")) {
    if (lines.length > 0 && widthOf(`${lines.at(-1)} ${word}`) <= width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(cut(word, width));
  }
  return lines.map((line) => indent + line).join("\n");
}

/** Lines as one text, without those that do not apply. */
export const joinLines = (...lines: (string | false | undefined)[]): string => lines.filter(Boolean).join("\n");
