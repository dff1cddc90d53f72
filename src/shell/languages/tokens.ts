// Cuts text into tokens without parsing it, so it works on an input that is half typed, or wrong.
import type { Language } from "./language.js";

export interface Token {
  readonly kind: "comment" | "string" | "number" | "word" | "space" | "sign";
  readonly text: string;
  readonly start: number;
  /** True for a string or a comment that has not ended. */
  readonly isOpen: boolean;
}

const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$(?<openComment>))/;
const NUMBER = /0[xob][\da-fA-F_]+[nL]?|\d[\d_]*(?:\.\d+)?(?:[eE][-+]?\d+)?[nLlfFdD]?/;
const WORD = /[\p{ID_Start}_$][\p{ID_Continue}$]*/u;
const QUOTED = /"(?:\\.|[^"\\\n])*(?:"|\\?(?<openDouble>))/;
const STRINGS: Record<Language["name"], RegExp[]> = {
  ts: [
    QUOTED,
    /'(?:\\.|[^'\\\n])*(?:'|\\?(?<openSingle>))/,
    /`(?:\\[^]|[^`\\])*(?:`|\\?(?<openLong>))/,
    // A regular expression: a slash where no operand has come before it.
    /(?<=(?:^|[(,=!:&|]|=>) ?)\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/[a-z]*/,
  ],
  scala: [/"""[^]*?(?:"{3,}|$(?<openLong>))/, QUOTED, /'(?:\\.[\da-f]*|[^'\\\n])'/],
};

const KINDS = ["comment", "string", "number", "word", "space"] as const;
const patterns = new Map<Language["name"], RegExp>();

function patternFor(language: Language["name"]): RegExp {
  if (!patterns.has(language)) {
    const parts = [[COMMENT], STRINGS[language], [NUMBER], [WORD], [/\s+/]];
    const groups = parts.map((choices, i) => `(?<${KINDS[i]}>${choices.map(({ source }) => source).join("|")})`);
    patterns.set(language, new RegExp(`${groups.join("|")}|=>|[^]`, "gu"));
  }
  return patterns.get(language)!;
}

export function tokensOf(text: string, language: Language["name"]): Token[] {
  return Array.from(text.matchAll(patternFor(language)), ({ 0: piece, index, groups = {} }) => ({
    kind: KINDS.find((kind) => groups[kind] !== undefined) ?? "sign",
    text: piece,
    start: index,
    isOpen: (groups.openComment ?? groups.openDouble ?? groups.openSingle ?? groups.openLong) !== undefined,
  }));
}

export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
export const opens = ({ kind, text }: Token): boolean => kind === "sign" && "([{".includes(text);
export const closes = ({ kind, text }: Token): boolean => kind === "sign" && ")]}".includes(text);

/** The brackets that have not been closed, outermost first. */
export function openBrackets(tokens: readonly Token[]): Token[] {
  const open: Token[] = [];
  for (const token of tokens) {
    if (opens(token)) open.push(token);
    else if (closes(token)) open.pop();
  }
  return open;
}

const SHARED_KEYWORDS =
  "case catch class do else extends finally for if import new return super this throw try var while yield";

export const KEYWORDS: Record<Language["name"], readonly string[]> = {
  ts: `${SHARED_KEYWORDS} as async await break const continue default delete enum export from function implements in instanceof interface let of private readonly static switch type typeof void`.split(
    " ",
  ),
  scala:
    `${SHARED_KEYWORDS} abstract def final implicit lazy match object override package private protected sealed trait type val with`.split(
      " ",
    ),
};

export const LITERALS: readonly string[] = ["true", "false", "null"];
