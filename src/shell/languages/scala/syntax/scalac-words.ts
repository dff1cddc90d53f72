// scalameta and scalac find the same syntax errors, in different words.

const REWORDINGS: readonly [RegExp, string][] = [
  [/`(\w+) constant`/g, "$1 literal"],
  [/`identifier`/g, "identifier"],
  [/`\\n`/g, "newline"],
  [/`/g, "'"],
  [/ expected but .* found$/, "$&."],
  [/^integer number too large.*/, "integer number too large"],
  [/^Non-zero integral .*/, "Decimal integer literals may not have a leading zero. (Octal syntax is obsolete.)"],
];

export function inScalacsWords(error: string, source: string, at: number): string {
  const quotedWord = /character literal/.test(error) && /'(\w+)'[^'\n]*$/.exec(source.slice(0, at + 1).trimEnd());
  if (quotedWord) return `unclosed character literal (or use " for string literal "${quotedWord[1]}")`;
  // A parameter's type has been taken for a second name.
  if (/^`identifier` expected but `[),]`/.test(error) && /[(,]\s*\w+\s+\w+\s*$/.test(source.slice(0, at)))
    return "':' expected but identifier found.";
  return REWORDINGS.reduce((message, [pattern, words]) => message.replace(pattern, words), error.split("\n")[0]);
}
