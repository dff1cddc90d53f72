// Finds the type in front of a dot by compiling, and never running, the input so far with a probe around that expression.
import { tags, type Tag } from "../../engine/index.js";
import type { Bindings } from "../bindings.js";
import type { Language } from "../languages/language.js";
import { CLOSERS, closes, KEYWORDS, openBrackets, opens, tokensOf, type Token } from "../languages/tokens.js";

const PROBE = "$typeInFrontOfTheDot";

const textOf = (tokens: readonly Token[]): string => tokens.map(({ text }) => text).join("");
const isBlank = ({ kind }: Token): boolean => kind === "space" || kind === "comment";

/** The index of the bracket that `tokens[index]` closes. */
function openerOf(tokens: readonly Token[], index: number): number {
  let depth = 0;
  do depth += Number(closes(tokens[index])) - Number(opens(tokens[index]));
  while (depth > 0 && --index >= 0);
  return index;
}

/** Where the chain of selections, calls and indexes starts that `tokens` end with. */
export function startOfReceiver(tokens: readonly Token[], language: Language): number | undefined {
  const before = (index: number): number => tokens.slice(0, index).findLastIndex((token) => !isBlank(token));
  const isOperand = (token: Token | undefined): boolean =>
    token !== undefined &&
    (token.kind === "word"
      ? token.text === "this" || !KEYWORDS[language.name].includes(token.text)
      : token.kind !== "sign" || closes(token));
  for (let end = before(tokens.length); end >= 0;) {
    const start = closes(tokens[end]) ? openerOf(tokens, end) : end;
    if (start < 0 || (tokens[end].kind === "sign" && start === end)) return undefined;
    const previous = before(start);
    const isAdjacent = previous === start - 1;
    if (tokens[previous]?.text === "." && tokens[previous - 1]?.text !== ".") {
      end = before(previous - Number(["?", "!"].includes(tokens[previous - 1]?.text)));
    } else if (start < end || tokens[start].kind === "string") {
      const isScalaBlock = language.name === "scala" && tokens[start].text === "{";
      const isMethod = tokens[before(previous)]?.text === ".";
      const typeArguments =
        language.name === "ts" && isAdjacent && /(?<=\w)<[\w, <>[\]]+>$/.exec(textOf(tokens.slice(0, start)));
      if (typeArguments) end = tokens.findIndex((token) => token.start === typeArguments.index) - 1;
      else if ((isAdjacent || isScalaBlock) && (isMethod || isOperand(tokens[previous]))) end = previous;
      else return start;
    } else {
      return tokens[previous]?.text === "new" ? previous : start;
    }
  }
  return undefined;
}

/** Scala's `_.name` as a lambda, since the probe's parentheses would take the placeholder for theirs. */
function withNamedPlaceholders(head: readonly Token[], probed: string): string[] {
  const bracket = openBrackets(head).at(-1);
  const start =
    1 +
    Math.max(
      bracket ? head.indexOf(bracket) : -1,
      head.findLastIndex((token, i) => token.text === "," && openBrackets(head.slice(0, i)).at(-1) === bracket),
    );
  let count = 0;
  const body = (textOf(head.slice(start)) + probed).replace(/(?<![\w$.])_(?![\w$])/g, () => `$p${count++}`);
  // In `reduce(_.`, the second placeholder is yet to come.
  return [count, count + 1].map(
    (arity) => `${textOf(head.slice(0, start))}(${Array.from({ length: arity }, (_, i) => `$p${i}`)}) => ${body}`,
  );
}

/** The type of `tokens` from `start` on, where they stand. A lambda's parameter has the type that its caller gives it. */
export function typeOfReceiver(
  tokens: readonly Token[],
  start: number,
  language: Language,
  bindings: Bindings,
): Tag | undefined {
  const head = tokens.slice(0, start);
  const probed = `${PROBE}(${textOf(tokens.slice(start))}\n)`;
  const hasPlaceholder = language.name === "scala" && tokens[start].text === "_";
  let found: Tag | undefined;
  const call = ([type]: readonly Tag[]): Tag => {
    if (type && (!found || found.name === "Any")) found = type;
    return tags.NOTHING;
  };
  const probe = { ...tags.tagNamed("Function", tags.ANY, tags.ANY), call };
  for (const source of [...(hasPlaceholder ? withNamedPlaceholders(head, probed) : [textOf(head) + probed]), probed]) {
    const closers = openBrackets(tokensOf(source, language.name))
      .map(({ text }) => CLOSERS[text])
      .reverse()
      .join("");
    // An `if (…` or a `for (…` still lacks its body.
    for (const ending of ["", " {}"]) {
      try {
        bindings.tentatively({ [PROBE]: probe }, () => language.compile(source + closers + ending, bindings, {}));
      } catch {
        // An unfinished input is seldom right as a whole, and the probe may have been reached even so.
      }
      if (found) return found;
    }
  }
  return undefined;
}
