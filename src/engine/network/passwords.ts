export const HIDDEN = "***";

/** A template's `${…}` stands where the password will, and is none. */
const NOT_A_TEMPLATE = String.raw`(?!\$\{[^}]*\}[@&;"'\x60])`;
/** What comes before the string in `password: "…"`, and in `set("fs.s3a.secret.key", "…")`. */
const OPTION = String.raw`password["']? {0,3}[:=]`;
const SETTING = String.raw`\.(?:password|secret\.key|awsSecretAccessKey|session\.token)["'] {0,3}[:,]`;
const PLACES = [
  // scheme://user:password@host, where the password may hold a slash, a comma or an @ that was not escaped.
  String.raw`(?<=[a-z\d]://[^\s:/"'\x60]{0,200}:)(?!\d+/)${NOT_A_TEMPLATE}[^\s"\x60]+(?=@)`,
  String.raw`(?<=[?&;](?:ssl)?(?:password|pwd)=)${NOT_A_TEMPLATE}[^\s&"'\x60]+`,
  `(?<=(?:${OPTION}|${SETTING}) {0,3}(["']))` + String.raw`(?:\\.|(?!\1)[^\\\n])+(?=\1)`,
];
const PASSWORDS = new RegExp(PLACES.join("|"), "gi");

/** For names, errors and the history. `keepsColumns` is for a line that a caret points into. */
export function withoutPasswords(text: string, keepsColumns: boolean = false): string {
  if (!/@|passw|pwd|secret|token/i.test(text)) return text;
  return text.replace(PASSWORDS, (password) => (keepsColumns ? "*".repeat(password.length) : HIDDEN));
}
