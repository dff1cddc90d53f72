// Java's `String.format`.
import { formatFixed, tags } from "../../../../engine/index.js";
import { Boxed, hashCode, show, unbox } from "./boxing.js";
import { Decimal } from "./decimal.js";
import { fail } from "./errors.js";
import { refuseFlags, SPECIFIER, specifierOf, type Specifier } from "./format-specifier.js";
import { jvmClassName } from "./objects.js";

const BITS: Readonly<Record<string, number>> = { Byte: 8, Short: 16, Int: 32, Long: 64 };

function typeOf(boxed: unknown): string {
  if (boxed instanceof Boxed) return boxed.tag.name;
  return Number.isInteger(boxed) ? "Int" : typeof boxed === "number" ? "Double" : "";
}

function scientific(n: number, places: number): string {
  const [mantissa, exponent] = n.toExponential().split("e").map(Number);
  const digits = formatFixed(mantissa, places);
  const hasCarried = digits.startsWith("10");
  const power = exponent + Number(hasCarried);
  return `${hasCarried ? formatFixed(1, places) : digits}e${power < 0 ? "-" : "+"}${String(Math.abs(power)).padStart(2, "0")}`;
}

/** A finite number's digits, without its sign. */
function fractionalDigits(value: unknown, conversion: string, precision: number = 6): string {
  const n = Math.abs(Number(value));
  if (conversion === "e") return scientific(n, precision);
  if (conversion === "g") {
    const places = Math.max(1, precision) - 1;
    const rounded = scientific(n, places);
    const exponent = Number(rounded.split("e")[1]);
    return exponent < -4 || exponent > places ? rounded : fractionalDigits(value, "f", places - exponent);
  }
  return value instanceof Decimal ? formatPlain(value.withScale(precision, "HALF_UP")) : formatFixed(n, precision);
}

/** Without a sign, and without the exponent that `toString` gives a small one. */
function formatPlain({ unscaled, scale }: Decimal): string {
  const digits = String(unscaled)
    .replace("-", "")
    .padStart(scale + 1, "0");
  return scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The sign goes outside the zeros that fill the width, and so does a radix's prefix. */
function signed(digits: string, isNegative: boolean, { flags, width }: Specifier, prefix: string = ""): string {
  const isInParentheses = isNegative && flags.includes("(");
  const sign = isInParentheses ? "(" : isNegative ? "-" : (/[+ ]/.exec(flags)?.[0] ?? "");
  const [opening, rest] = [sign + prefix, isInParentheses ? `${digits})` : digits];
  return opening + (flags.includes("0") ? rest.padStart(width - opening.length, "0") : rest);
}

/** Only a BigInt has a sign here. The others show their bits. */
function formatInRadix(n: bigint, type: string, specifier: Specifier): string {
  if (type !== "BigInt") refuseFlags(specifier, "( +");
  const shown = type === "BigInt" ? n : BigInt.asUintN(BITS[type], n);
  const [radix, prefix] = specifier.conversion === "x" ? [16, "0x"] : [8, "0"];
  const digits = shown.toString(radix).replace("-", "");
  return signed(digits, shown < 0n, specifier, specifier.flags.includes("#") ? prefix : "");
}

function formatNumber(boxed: unknown, specifier: Specifier, widensInts: boolean): string {
  const { conversion, flags, precision } = specifier;
  const [value, type] = [unbox(boxed), typeOf(boxed)];
  const isWhole = type in BITS || type === "BigInt";
  const fits = "dxo".includes(conversion)
    ? isWhole
    : type === "Double" || type === "Float" || value instanceof Decimal || (isWhole && widensInts);
  if (!fits) fail("IllegalFormatConversionException", `${conversion} != ${jvmClassName(boxed)}`);
  if ("xo".includes(conversion)) return formatInRadix(BigInt(value as number), type, specifier);
  const n = Number(value);
  if (Number.isNaN(n)) return "NaN";
  if (value === Infinity || value === -Infinity) return signed("Infinity", n < 0, { ...specifier, width: 0 });
  let digits = conversion === "d" ? String(value).replace("-", "") : fractionalDigits(value, conversion, precision);
  if (flags.includes("#") && precision === 0) digits = digits.replace(/^\d+/, "$&.");
  if (flags.includes(",")) digits = digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  return signed(digits, n < 0 || Object.is(n, -0), specifier);
}

function formatCharacter(boxed: unknown): string {
  const type = typeOf(boxed);
  if (!["Char", "Byte", "Short", "Int"].includes(type))
    fail("IllegalFormatConversionException", `c != ${jvmClassName(boxed)}`);
  if (type === "Char") return show(boxed);
  const code = Number(boxed);
  return code >= 0 && code <= 0x10ffff
    ? String.fromCodePoint(code)
    : fail("IllegalFormatCodePointException", `Code point = 0x${(code >>> 0).toString(16)}`);
}

function formatArgument(arg: unknown, specifier: Specifier, widensInts: boolean): string {
  const { conversion, precision } = specifier;
  if (conversion === "b") return String(arg !== null && arg !== false).slice(0, precision);
  if (conversion === "s" || arg === null) return show(arg).slice(0, precision);
  if (conversion === "h") return (hashCode(arg, tags.ANY) >>> 0).toString(16).slice(0, precision);
  return conversion === "c" ? formatCharacter(arg) : formatNumber(arg, specifier, widensInts);
}

/** With `widensInts`, as in `f"…"`, a whole number may be given for `%f`. */
export function format(template: string, args: readonly unknown[], widensInts: boolean = false): string {
  let [next, position] = [0, -1];
  return template.replace(SPECIFIER, (...found: string[]) => {
    const [written, index, flags, , , letter] = found;
    const specifier = specifierOf(found);
    if (letter === "n") return "\n";
    let text = "%";
    if (letter !== "%") {
      if (!flags.includes("<")) position = index ? Number(index) - 1 : next++;
      if (position < 0 || position >= args.length)
        fail("MissingFormatArgumentException", `Format specifier '${written}'`);
      text = formatArgument(args[position], specifier, widensInts);
    }
    const padded = flags.includes("-") ? text.padEnd(specifier.width) : text.padStart(specifier.width);
    return letter === specifier.conversion ? padded : padded.toUpperCase();
  });
}
