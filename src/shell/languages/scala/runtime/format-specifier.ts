// One `%…` of a format string, and the combinations that Java refuses.
import { fail } from "./errors.js";

export const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([^]?)/g;

export interface Specifier {
  /** In lowercase. */
  readonly conversion: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
}

/** Each conversion, with the flags that it does not take. */
const BAD_FLAGS: Readonly<Record<string, string>> = {
  ...{ s: "#+ 0,(", b: "#+ 0,(", h: "#+ 0,(", c: "#+ 0,(", "%": "#+ 0,(", n: "-#+ 0,(" },
  ...{ d: "#", x: ",", o: ",", f: "", e: ",", g: "#" },
};

export function refuseFlags({ conversion, flags }: Specifier, unwanted: string): void {
  const bad = [...unwanted].find((flag) => flags.includes(flag));
  if (bad) fail("FormatFlagsConversionMismatchException", `Conversion = ${conversion}, Flags = ${bad}`);
}

/** Reads a match of `SPECIFIER`. */
export function specifierOf([text, , flags, width, precision, letter]: readonly string[]): Specifier {
  if (/^[at]$/i.test(letter))
    fail("UnsupportedOperationException", `The conversion %${letter} is not supported in this shell`);
  const conversion = letter.toLowerCase();
  if (!Object.hasOwn(BAD_FLAGS, conversion) || /[DFNO]/.test(letter))
    fail("UnknownFormatConversionException", `Conversion = '${letter || "%"}'`);
  const repeated = /(.).*\1/.exec(flags);
  if (repeated) fail("DuplicateFormatFlagsException", `Flags = '${repeated[1]}'`);
  const specifier = {
    conversion,
    flags,
    width: Number(width ?? 0),
    precision: precision ? Number(precision) : undefined,
  };
  const isNumeric = "dxofeg".includes(conversion);
  if (!width && (isNumeric ? /[-0]/ : /-/).test(flags)) fail("MissingFormatWidthException", text);
  if (isNumeric && /-.*0|0.*-|\+.* | .*\+/.test(flags))
    fail("IllegalFormatFlagsException", `Flags = '${[..."-#+ 0,(<"].filter((flag) => flags.includes(flag)).join("")}'`);
  if (precision && "dxoc%n".includes(conversion)) fail("IllegalFormatPrecisionException", precision);
  refuseFlags(specifier, BAD_FLAGS[conversion]);
  return specifier;
}
