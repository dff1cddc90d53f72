// Numbers and orderings, less their operators, which typer/operators.ts has. library/lookup.ts explains the notation.
import type { SignatureTable } from "../../../signatures/notation.js";

const comparing = (type: string): string => `
      max|min(that: ${type}): ${type} = @numbers.NAME
      compare|compareTo(that: ${type}): Int = @ordering.NATURAL.compare(%0, %1)
      signum: Int = Math.sign(Number(%0)) | 0`;

const fractional = (type: string): string => `${comparing(type)}
      abs|floor|ceil: ${type} = Math.NAME(%0)
      isNaN: Boolean = Number.isNaN(%0)
      isInfinity|isInfinite: Boolean = Math.abs(%0) === Infinity
      isWhole: Boolean = Number.isInteger(%0)
      toRadians|toDegrees: ${type} = @numbers.NAME
      doubleValue: Double = %0
      floatValue: Float = Math.fround(%0)
  longValue: Long = @numbers.doubleToLong
  intValue: Int = @numbers.doubleToInt`;

const big = (type: string): string => `${comparing(type)}
      \`+\`|\`-\`|\`*\`|\`/\`|\`%\`(that: ${type}): ${type} = @numeric.calculate("NAME", %0, %1)
      \`<\`|\`<=\`|\`>\`|\`>=\`(that: ${type}): Boolean = @ordering.NATURAL.compare(%0, %1) NAME 0
      \`unary_-\`: ${type} = @numeric.negate
      abs: ${type} = @numeric.abs
      toDouble|doubleValue: Double = Number(%0)
      toFloat: Float = Math.fround(Number(%0))`;

const MATH = `
      abs(x: Int): Int = Math.abs(%1) | 0
      abs(x: Long): Long = @numbers.absOfLong
      abs(x: Float): Float = Math.abs(%1)
      abs(x: Double): Double = Math.abs(%1)
      max|min(x: Int, y: Int): Int = Math.NAME(%1, %2)
      max|min(x: Long, y: Long): Long
      max|min(x: Float, y: Float): Float = Math.NAME(%1, %2)
      max|min(x: Double, y: Double): Double = Math.NAME(%1, %2)
      round(x: Float): Int = @numbers.doubleToInt(Math.round(%1))
      round(x: Double): Long = @numbers.doubleToLong(Math.round(%1))
      exp|log|log10|sin|cos|tan(x: Double): Double = @elementary.NAME
  sqrt|cbrt|expm1|log1p|floor|ceil|asin|acos|atan|sinh|cosh|tanh(x: Double): Double = Math.NAME(%1)
      atan2(x: Double, y: Double): Double = Math.NAME(%1, %2)
      pow|hypot(x: Double, y: Double): Double = @elementary.NAME
      rint|toRadians|toDegrees(x: Double): Double
      signum(x: Float): Float = Math.sign(%1)
      signum(x: Double): Double = Math.sign(%1)
      random(): Double = Math.random()
      E: Double = Math.E`;

export const NUMBER_TABLES: Record<string, SignatureTable> = {
  numbers: {
    Boolean: `
      \`&&\`|\`||\`(x: => Boolean): Boolean = %0 NAME %1()
      \`&\`|\`|\`|\`^\`(x: Boolean): Boolean = Boolean(%0 NAME %1)
      \`unary_!\`: Boolean = !%0
      compare|compareTo(that: Boolean): Int = %0 - %1`,
    Int: `${comparing("Int")}
      abs: Int = Math.abs(%0) | 0
      to(end: Int, step?: Int): Range.Inclusive = @ranges.to
      until(end: Int, step?: Int): Range = @ranges.until
      toBinaryString: String = (%0 >>> 0).toString(2)
      toOctalString: String = (%0 >>> 0).toString(8)
      toHexString: String = (%0 >>> 0).toString(16)
      intValue|round: Int = %0
      longValue: Long = %0
      floatValue: Float = Math.fround(%0)
      doubleValue: Double = %0`,
    Long: `${comparing("Long")}
      abs: Long = @numbers.absOfLong
      to(end: Long, step?: Long): NumericRange.Inclusive[Long] = @ranges.to(%0, %1, %2, "Long")
      until(end: Long, step?: Long): NumericRange.Exclusive[Long] = @ranges.until(%0, %1, %2, "Long")
      toBinaryString: String = BigInt.asUintN(64, BigInt(%0)).toString(2)
      toHexString: String = BigInt.asUintN(64, BigInt(%0)).toString(16)
      longValue: Long = %0
      isValidInt: Boolean = @numeric.fitsIn(BigInt(%0), 32)
      intValue: Int = @numbers.longToInt
      doubleValue: Double = Number(%0)`,
    "Range.Partial[A]": "by(step: A): NumericRange[A] = new @bigRanges.BigRange(%0, %1)",
    Double: `${fractional("Double")}
      round: Long = @numbers.doubleToLong(Math.round(%0))`,
    Float: `${fractional("Float")}
      round: Int = @numbers.doubleToInt(Math.round(%0))`,
    "Byte.type": "MaxValue: Byte = 127\nMinValue: Byte = -128",
    "Short.type": "MaxValue: Short = 32767\nMinValue: Short = -32768",
    "Char.type": 'MaxValue: Char = "\\uffff"\nMinValue: Char = "\\0"',
    "Int.type": "MaxValue: Int = 2147483647\nMinValue: Int = -2147483648",
    "Long.type": "MaxValue: Long = 9223372036854775807n\nMinValue: Long = -9223372036854775808n",
    "Float.type": `
      MaxValue: Float = 3.4028234663852886e38
      MinValue: Float = -3.4028234663852886e38
      MinPositiveValue: Float = 2 ** -149
      PositiveInfinity: Float = Infinity
      NegativeInfinity: Float = -Infinity
      NaN: Float = NaN`,
    "Double.type": `
      MaxValue: Double = Number.MAX_VALUE
      MinValue: Double = -Number.MAX_VALUE
      MinPositiveValue: Double = Number.MIN_VALUE
      PositiveInfinity: Double = Infinity
      NegativeInfinity: Double = -Infinity
      NaN: Double = NaN`,
    "math.type": `
      signum(x: Int): Int = Math.sign(%1)
      signum(x: Long): Long = Math.sign(Number(%1))
      ${MATH}
      Pi: Double = Math.PI`,
    "Math.type": `${MATH}\nPI: Double = Math.PI\nfloorMod|floorDiv(x: Int, y: Int): Int`,
  },
  numeric: {
    "Numeric[A]": `
      zero|one: A = %0.NAME
      plus|minus|times(x: A, y: A): A = %0.NAME(%1, %2)
      fromInt(x: Int): A = %0.fromInt(%1)
      toDouble(x: A): Double = (%0, Number(%1))`,
    BigInt: `${big("BigInt")}
      pow(exp: Int): BigInt = %0 ** BigInt(%1)
      mod|gcd(that: BigInt): BigInt
      modPow(exp: BigInt, m: BigInt): BigInt
      to(end: BigInt, step?: BigInt): NumericRange.Inclusive[BigInt] = new @bigRanges.BigRange([%0, %1, "to"], %2 ?? 1n)
      until(end: BigInt, step?: BigInt): NumericRange.Exclusive[BigInt] = new @bigRanges.BigRange([%0, %1, "until"], %2 ?? 1n)
      \`/%\`(that: BigInt): (BigInt, BigInt) = @numeric.divideWithRemainder
      \`&\`|\`|\`|\`^\`(that: BigInt): BigInt = %0 NAME %1
      \`<<\`|\`>>\`(n: Int): BigInt = %0 NAME BigInt(%1)
      isValidInt: Boolean = @numeric.fitsIn(%0, 32)
      isValidLong: Boolean = @numeric.fitsIn(%0, 64)
      toString(radix?: Int): String = %0.toString(%1)
      toInt|intValue: Int = Number(BigInt.asIntN(32, %0))
      toLong|longValue: Long = @numbers.asLong
      bitLength: Int = %0.toString(2).replace(/^[-0]/, "").length`,
    "BigInt.type": `
      apply(n: Long): BigInt = BigInt(%1)
      apply(text: String, radix?: Int): BigInt = @parsing.toBigInt`,
  },
  decimal: {
    BigDecimal: `${big("BigDecimal")}
      to|until(end: BigDecimal): Range.Partial[BigDecimal] = [%0, %1, "NAME"]
      to|until(end: BigDecimal, step: BigDecimal): NumericRange[BigDecimal] = new @bigRanges.BigRange([%0, %1, "NAME"], %2)
      setScale(scale: Int, mode?: RoundingMode): BigDecimal = %0.withScale(%1, %2)
      pow(n: Int): BigDecimal
      scale|precision: Int = %0.NAME
      toBigInt: BigInt = %0.withScale(0, "DOWN").unscaled
      toInt|intValue: Int = Number(BigInt.asIntN(32, %0.withScale(0, "DOWN").unscaled))
      toLong|longValue: Long = @numbers.asLong(%0.withScale(0, "DOWN").unscaled)`,
    "BigDecimal.type": `
      apply|valueOf(n: Long): BigDecimal = @decimal.of(%1, false)
      apply|valueOf|decimal(d: Double): BigDecimal = @decimal.of(%1, true)
      apply(n: BigInt): BigDecimal = @decimal.of(%1, false)
      apply(text: String): BigDecimal = @decimal.parse
      RoundingMode: RoundingMode.type = undefined`,
    "RoundingMode.type": 'UP|DOWN|CEILING|FLOOR|HALF_UP|HALF_DOWN|HALF_EVEN: RoundingMode = "NAME"',
  },
  ordering: {
    "Ordered[A]": `
      compare|compareTo(that: A): Int = %0.compare(%1)
      \`<\`|\`<=\`|\`>\`|\`>=\`(that: A): Boolean = %0.compare(%1) NAME 0`,
    "Comparable[A]": "compareTo(that: A): Int = %0.compareTo(%1)",
    // Tuples have these without the import that scalac asks for, `orderingToOrdered` or `Implicits._`, which does nothing.
    Tuple: `
      productArity: Int = %0.length
      compare|compareTo(that: Owner)(implicit ord: Ordering[Owner]): Int = %2.compare(%0, %1)
      \`<\`|\`<=\`|\`>\`|\`>=\`(that: Owner)(implicit ord: Ordering[Owner]): Boolean = %2.compare(%0, %1) NAME 0`,
    "Ordered.type": "orderingToOrdered: Unit = undefined",
    "Ordering[A]": `
      compare(x: A, y: A): Int = %0.compare(%1, %2)
      lt(x: A, y: A): Boolean = %0.compare(%1, %2) < 0
      lteq(x: A, y: A): Boolean = %0.compare(%1, %2) <= 0
      gt(x: A, y: A): Boolean = %0.compare(%1, %2) > 0
      gteq(x: A, y: A): Boolean = %0.compare(%1, %2) >= 0
      equiv(x: A, y: A): Boolean = %0.compare(%1, %2) === 0
      max|min(x: A, y: A): A = @iterable.NAME([%1, %2], %0)
      reverse: Ordering[A] = new @ordering.Reversed(%0)
      on[B](f: B => A): Ordering[B] = new @ordering.By(%1, %0)`,
    "Ordering.type": `
      Implicits: Unit = undefined
      apply[A](implicit ord: Ordering[A]): Ordering[A] = %1
      by[A, B](f: A => B)(implicit ord: Ordering[B]): Ordering[A] = new @ordering.By(%1, %2)
      fromLessThan[A](cmp: (A, A) => Boolean): Ordering[A] = new @ordering.FromLessThan(%1)
      Tuple2[A, B](implicit ord1: Ordering[A], ord2: Ordering[B]): Ordering[(A, B)] = new @ordering.Lexical([%1, %2])
      Tuple3[A, B, C](implicit ord1: Ordering[A], ord2: Ordering[B], ord3: Ordering[C]): Ordering[(A, B, C)] = new @ordering.Lexical([%1, %2, %3])
      ${["Int", "Long", "Double", "Float", "Char", "String", "Boolean"].map((type) => `${type}: Ordering[${type}] = @ordering.NATURAL`).join("\n")}`,
  },
  random: {
    Random: `
      nextInt(n?: Int): Int = %0.nextInt(%1)
      nextLong(): Long = @numbers.asLong(%0.nextLong())
      nextDouble|nextGaussian(): Double = %0.NAME()
      nextFloat(): Float = %0.nextFloat()
      nextBoolean(): Boolean = %0.nextBoolean()
      nextPrintableChar(): Char = String.fromCharCode(%0.nextInt(94) + 33)
      setSeed(seed: Long): Unit = %0.setSeed(%1)
      shuffle[A](xs: List[A]): List[A]
      shuffle[A](xs: Vector[A]): Vector[A]
      shuffle[A](xs: IndexedSeq[A]): IndexedSeq[A]
      shuffle[A](xs: Seq[A]): Seq[A]
      alphanumeric: Iterator[Char]`,
    "Random.type": "new(seed?: Long): Random = new @random.Random(%1)",
  },
};
