import type { Span, Style } from "./colours.js";
import type { Language } from "./languages/language.js";
import { KEYWORDS, LITERALS, tokensOf, type Token } from "./languages/tokens.js";

/** Longer text is left plain, so that a key is always answered at once. */
export const MAX_HIGHLIGHTED = 20_000;

function styleOf({ kind, text }: Token, previous: Token | undefined, language: Language): Style | undefined {
  if (kind !== "word") return kind === "space" || kind === "sign" ? undefined : kind;
  if (previous?.text === ".") return undefined;
  if (LITERALS.includes(text)) return "number";
  return KEYWORDS[language.name].includes(text) ? "keyword" : /^[A-Z]/.test(text) ? "type" : undefined;
}

export function highlightInput(text: string, language: Language): Span[] {
  if (text.length > MAX_HIGHLIGHTED) return [{ text }];
  const [, lead = "", command = ""] = /^(\s*(?:ts|scala)> ?)?(\s*:[a-z?]\S*)?/i.exec(text)!;
  const tokens = tokensOf(text.slice(lead.length + command.length), language.name);
  return [
    { text: lead, style: "name" },
    { text: command, style: "keyword" },
    ...tokens.map((token, i) => ({ text: token.text, style: styleOf(token, tokens[i - 1], language) })),
  ];
}

const VALUE_PART =
  /("[^"\n]*")|(?<=^|[(, ])(-?\d+(?:\.\d+)?(?:E-?\d+)?|true|false|null|NaN)(?=$|[,)}]| ->)|\b([A-Z]\w*(?=[([])|None\b)|\w+|[^]/g;

/** A printed value: its numbers, its quoted strings, and the names of what holds them. */
export function highlightValue(text: string): Span[] {
  if (text.length > MAX_HIGHLIGHTED) return [{ text }];
  return Array.from(text.matchAll(VALUE_PART), ([part, quoted, number, holder]) => ({
    text: part,
    style: quoted ? "string" : number ? "number" : holder ? "type" : undefined,
  }));
}
