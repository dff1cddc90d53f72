// Java's regular expressions as JavaScript's. Where the two differ, the pattern is rewritten or refused.
import { fail } from "./errors.js";

const SPACE = " \\t\\n\\x0b\\f\\r";
const POSIX: Record<string, string> = {
  ...{
    Lower: "a-z",
    Upper: "A-Z",
    Alpha: "a-zA-Z",
    Digit: "0-9",
    Alnum: "a-zA-Z0-9",
    XDigit: "0-9a-fA-F",
    Blank: " \\t",
  },
  ...{
    Punct: "!-\\/:-@\\[-`\\{-~",
    Space: SPACE,
    ASCII: "\\x00-\\x7f",
    Print: " -~",
    Graph: "!-~",
    Cntrl: "\\x00-\\x1f\\x7f",
  },
};
const ANCHORS: Record<string, string> = { A: "(?<![^])", z: "(?![^])", Z: "(?=\\n?(?![^]))", R: "(?:\\r\\n|[\\n\\r])" };

const literal = (text: string): string =>
  [...text].map((char) => (/\w/.test(char) ? char : `\\u{${char.codePointAt(0)!.toString(16)}}`)).join("");

function escapeOf(token: string, isInClass: boolean): string {
  const set = (members: string, isNegated: boolean): string =>
    isInClass ? members : `[${isNegated ? "^" : ""}${members}]`;
  const [letter, name] = [token[1], token.slice(3, -1) || token[2]];
  if (letter === "Q") return literal(token.slice(2).replace(/\\E$/, ""));
  // Java's \s is ASCII's white space only.
  if (letter === "s" || (letter === "S" && !isInClass)) return set(SPACE, letter === "S");
  if (letter === "h") return set(" \\t\\xa0", false);
  if (letter !== "p" && letter !== "P") return ANCHORS[letter] ?? (/\w/.test(letter) ? token : literal(token.slice(1)));
  if (POSIX[name] && !(letter === "P" && isInClass)) return set(POSIX[name], letter === "P");
  const property = name.replace(/^Is/, "");
  return `\\${letter}{${property.length > 2 && !["Alphabetic", "Letter", "Punctuation"].includes(property) ? `Script=${property}` : property}}`;
}

function translate(pattern: string): RegExp {
  const [prefix = "", flags = ""] = /^\(\?([imsu]+)\)/.exec(pattern) ?? [];
  let isInClass = false;
  const source = pattern
    .slice(prefix.length)
    .replace(
      /\\Q[^]*?(?:\\E|$)|\\[pP](?:\{\w+\}|\w)|\\[^]|\{\d+(?:,\d*)?\}|\[\^?\]?|&&|[^]/gu,
      (token, index: number, whole: string) => {
        if (token[0] === "\\") return escapeOf(token, isInClass);
        if (isInClass && (token === "&&" || token[0] === "["))
          fail(
            "UnsupportedOperationException",
            `A character class inside another, as in ${pattern}, is not supported in this shell`,
          );
        if (token[0] === "[") {
          isInClass = true;
          return token.replace("]", "\\]");
        }
        if (token === "]" && isInClass) {
          isInClass = false;
          return token;
        }
        // Java takes these as they stand where they cannot mean anything else.
        const isLooseDash =
          token === "-" &&
          isInClass &&
          (/\\([wdsWDS]|[pP]\{\w+\})$/.test(whole.slice(0, index)) || /^\\[wdsWDSpP]/.test(whole.slice(index + 1)));
        return token === "]" || token === "}" || isLooseDash ? literal(token) : token;
      },
    );
  try {
    return new RegExp(source, `gu${flags.replace("u", "")}`);
  } catch (error) {
    if (/[*+?}]\+|\(\?[>a-z]/.test(pattern))
      fail(
        "UnsupportedOperationException",
        `Possessive quantifiers and inner flags, as in ${pattern}, are not supported in this shell`,
      );
    const reason = /^[*+?]/.test(pattern)
      ? `Dangling meta character '${pattern[0]}' near index 0`
      : (error as Error).message.replace(/^.*: /s, "");
    return fail("PatternSyntaxException", `${reason}\n${pattern}`);
  }
}

const MAX_COMPILED = 500;
const compiled = new Map<string, RegExp>();

/** A global RegExp, to be used only in ways that do not keep its `lastIndex`. */
export function javaPattern(pattern: string, mustMatchWhole: boolean = false): RegExp {
  const key = `${mustMatchWhole ? "^" : " "}${pattern}`;
  if (!compiled.has(key)) {
    if (compiled.size >= MAX_COMPILED) compiled.clear();
    const regExp = translate(pattern);
    compiled.set(
      key,
      mustMatchWhole ? new RegExp(`${ANCHORS.A}(?:${regExp.source})${ANCHORS.z}`, regExp.flags) : regExp,
    );
  }
  return compiled.get(key)!;
}
