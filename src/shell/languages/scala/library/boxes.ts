// The static members of Java's `Integer`, `Double` and their kin. library/lookup.ts explains the notation.
import type { SignatureTable } from "../../../signatures/notation.js";

const common = (type: string, parse: string, least: string, most: string): string => `
  MIN_VALUE: ${type} = ${least}
  MAX_VALUE: ${type} = ${most}
  parse${type}|valueOf(s: String): ${type} = ${parse}
  valueOf(x: ${type}): ${type} = %1
  toString(x: ${type}): String = @boxing.show(%1, { name: "${type}", args: [] })`;

const whole = (type: string, bits: number): string => `
  toString(i: ${type}, radix: Int): String = %1.toString(%2)
  toBinaryString(i: ${type}): String = @boxes.unsigned(%1, ${bits}).toString(2)
  toOctalString(i: ${type}): String = @boxes.unsigned(%1, ${bits}).toString(8)
  toHexString(i: ${type}): String = @boxes.unsigned(%1, ${bits}).toString(16)
  bitCount(i: ${type}): Int = @boxes.unsigned(%1, ${bits}).toString(2).replaceAll("0", "").length
  signum(i: ${type}): Int = Math.sign(Number(%1))
  max|min(a: ${type}, b: ${type}): ${type} = @numbers.NAME
  compare(x: ${type}, y: ${type}): Int`;

const fractional = (type: string): string => `
  POSITIVE_INFINITY: ${type} = Infinity
  NEGATIVE_INFINITY: ${type} = -Infinity
  NaN: ${type} = NaN
  isNaN|isFinite(v: ${type}): Boolean = Number.NAME(%1)
  isInfinite(v: ${type}): Boolean = Math.abs(%1) === Infinity
  max|min(a: ${type}, b: ${type}): ${type} = Math.NAME(%1, %2)
  compare(x: ${type}, y: ${type}): Int`;

const small = (type: string, limit: number): string => `
  ${common(type, `@parsing.toSmall(%1, ${limit})`, `-${limit}`, `${limit - 1}`)}
  compare(x: ${type}, y: ${type}): Int = %1 - %2`;

export const BOX_TABLES: Record<string, SignatureTable> = {
  boxes: {
    "java.Boolean.type": `
      parseBoolean|valueOf(s: String): Boolean = /^true$/i.test(%1)
      toString(b: Boolean): String = String(%1)
      compare(x: Boolean, y: Boolean): Int = %1 - %2`,
    "java.Byte.type": small("Byte", 128),
    "java.Short.type": small("Short", 32768),
    "Integer.type": `${common("Int", "@parsing.toInt", "-2147483648", "2147483647")}${whole("Int", 32)}
      parseInt|valueOf(s: String, radix: Int): Int = @parsing.toInt
      sum(a: Int, b: Int): Int = %1 + %2 | 0`,
    "java.Long.type": `${common("Long", "@parsing.toLong", "-(2n ** 63n)", "2n ** 63n - 1n")}${whole("Long", 64)}
      sum(a: Long, b: Long): Long = @numbers.addLongs`,
    "java.Float.type": `${common("Float", "Math.fround(@parsing.toDouble(%1))", "2 ** -149", "3.4028234663852886e38")}${fractional("Float")}
      sum(a: Float, b: Float): Float = Math.fround(%1 + %2)`,
    "java.Double.type": `${common("Double", "@parsing.toDouble", "Number.MIN_VALUE", "Number.MAX_VALUE")}${fractional("Double")}
      sum(a: Double, b: Double): Double = %1 + %2
      doubleToLongBits(value: Double): Long
      longBitsToDouble(bits: Long): Double`,
  },
};
