// Java's `String.format`.
import { formatFixed } from "../../../../engine/index.js";
import { Boxed, show, unbox } from "./boxing.js";
import { Decimal } from "./decimal.js";
import { fail } from "./errors.js";
import { jvmClassName } from "./objects.js";

const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(]*)(\d+)?(?:\.(\d+))?([^]?)/g;

function scientific(n: number, places: number): string {
  const exponent = Number(n.toExponential().split("e")[1]);
  const digits = formatFixed(Number(n.toExponential().split("e")[0]), places);
  const hasCarried = digits.startsWith("10");
  const power = exponent + Number(hasCarried);
  return `${hasCarried ? formatFixed(1, places) : digits}e${power < 0 ? "-" : "+"}${String(Math.abs(power)).padStart(2, "0")}`;
}

/** A number's digits, without its sign. */
function digitsOf(boxed: unknown, conversion: string, precision: number | undefined, widensInts: boolean): string {
  const value = unbox(boxed);
  const type =
    boxed instanceof Boxed
      ? boxed.tag.name
      : Number.isInteger(value)
        ? "Int"
        : typeof value === "number"
          ? "Double"
          : "";
  const isWhole = ["Int", "Long", "Short", "Byte", "BigInt"].includes(type);
  const fits = "dxo".includes(conversion)
    ? isWhole
    : ["Double", "Float"].includes(type) || value instanceof Decimal || (isWhole && widensInts);
  if (!fits) fail("IllegalFormatConversionException", `${conversion} != ${jvmClassName(boxed)}`);
  if (conversion === "d") return String(value).replace("-", "");
  if (conversion === "x" || conversion === "o")
    return BigInt.asUintN(type === "Long" ? 64 : 32, BigInt(value as number)).toString(conversion === "x" ? 16 : 8);
  if (conversion === "e") return scientific(Math.abs(Number(value)), precision ?? 6);
  return value instanceof Decimal
    ? String(value.withScale(precision ?? 6, "HALF_UP")).replace("-", "")
    : formatFixed(Math.abs(Number(value)), precision ?? 6);
}

function formatNumber(
  boxed: unknown,
  conversion: string,
  flags: string,
  width: number,
  precision: number | undefined,
  widensInts: boolean,
): string {
  const plain = digitsOf(boxed, conversion, precision, widensInts);
  const digits = flags.includes(",") ? plain.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")) : plain;
  const n = Number(unbox(boxed));
  const isNegative = !"xo".includes(conversion) && (n < 0 || Object.is(n, -0));
  if (isNegative && flags.includes("(")) return `(${digits})`;
  const sign = isNegative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
  return sign + (flags.includes("0") ? digits.padStart(width - sign.length, "0") : digits);
}

/** With `widensInts`, as in `f"…"`, a whole number may be given for `%f`. */
export function format(template: string, args: readonly unknown[], widensInts: boolean = false): string {
  let next = 0;
  return template.replace(
    SPECIFIER,
    (
      specifier,
      index: string | undefined,
      flags: string,
      widthText: string = "0",
      precisionText: string | undefined,
      letter: string,
    ) => {
      if (letter === "%" || letter === "n") return letter === "n" ? "\n" : "%";
      const [conversion, width, precision] = [
        letter.toLowerCase(),
        Number(widthText),
        precisionText === undefined ? undefined : Number(precisionText),
      ];
      if (!letter || !"sdfexocb".includes(conversion))
        fail("UnknownFormatConversionException", `Conversion = '${letter || "%"}'`);
      const position = index ? Number(index) - 1 : next++;
      if (position >= args.length) fail("MissingFormatArgumentException", `Format specifier '${specifier}'`);
      const arg = args[position];
      let text = show(arg).slice(0, conversion === "s" ? precision : undefined);
      if (conversion === "b") text = String(arg !== null && arg !== false);
      else if (conversion === "c" && typeof arg === "number") text = String.fromCodePoint(arg);
      else if (!"sc".includes(conversion) && arg !== null)
        text = formatNumber(arg, conversion, flags, width, precision, widensInts);
      const padded = flags.includes("-") ? text.padEnd(width) : text.padStart(width);
      return letter === conversion ? padded : padded.toUpperCase();
    },
  );
}
