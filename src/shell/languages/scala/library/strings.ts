// Text. A String also has every method of a sequence of Chars. library/lookup.ts explains the notation.
import type { SignatureTable } from "../../../signatures/notation.js";

const CHAR_TESTS = {
  isDigit: "\\p{Nd}",
  isLetter: "\\p{L}",
  isLetterOrDigit: "[\\p{L}\\p{Nd}]",
  isWhitespace: "[^\\S\\xa0\\u2007\\u202f\\ufeff]",
  isSpaceChar: "\\p{Z}",
  "isUpper|isUpperCase": "\\p{Uppercase}",
  "isLower|isLowerCase": "\\p{Lowercase}",
};

const charTests = (parameters: string, operand: string): string =>
  Object.entries(CHAR_TESTS)
    .map(([names, pattern]) => `${names}${parameters}: Boolean = /${pattern}/u.test(${operand})`)
    .join("\n");

export const STRING_TABLES: Record<string, SignatureTable> = {
  strings: {
    String: `
      length|size: Int = %0.length
      isEmpty: Boolean = %0.length === 0
      nonEmpty: Boolean = %0.length > 0
      apply|charAt(index: Int): Char = @strings.charAt
      substring(beginIndex: Int, endIndex?: Int): String
      toUpperCase|toLowerCase: String = %0.NAME()
      trim|capitalize|stripLineEnd: String
      intern(): String = %0
      codePointAt(index: Int): Int = @strings.codePointAt
      strip: String = %0.trim()
      stripLeading: String = %0.trimStart()
      stripTrailing: String = %0.trimEnd()
      isBlank: Boolean = %0.trim() === ""
      stripMargin: String = @strings.stripMargin(%0, "|")
      stripMargin(marginChar: Char): String
      stripPrefix|stripSuffix(part: String): String
      concat(str: String): String = %0 + %1
      \`*\`|repeat(n: Int): String = %0.repeat(Math.max(0, %1))
      contains(s: String): Boolean = %0.includes(%1)
      contains(c: Char): Boolean = %0.includes(%1)
      startsWith|endsWith(part: String): Boolean = %0.NAME(%1)
      startsWith(prefix: String, toffset: Int): Boolean = @strings.startsAt
      indexOf|lastIndexOf(str: String, fromIndex?: Int): Int = %0.NAME(%1, %2)
      indexOf|lastIndexOf(ch: Char, fromIndex?: Int): Int = %0.NAME(%1, %2)
      replace|replaceAllLiterally(target: String, replacement: String): String = @strings.replace
      replace(oldChar: Char, newChar: Char): String
      replaceAll(regex: String, replacement: String): String = @regex.replaceAllIn(new @regex.Regex(%1), %0, %2)
      replaceFirst(regex: String, replacement: String): String = @regex.replaceFirstIn(new @regex.Regex(%1), %0, %2)
      matches(regex: String): Boolean = @regex.unapplySeq(new @regex.Regex(%1), %0).isDefined
      split(regex: String, limit?: Int): Array[String] = @regex.splitString
      split(separator: Char): Array[String] = @strings.splitAt(%0, [%1])
      split(separators: Array[Char]): Array[String] = @strings.splitAt
      lines|linesIterator: Iterator[String] = @strings.lines
      r: Regex = @regex.compile
      r(groupNames: String*): Regex = @regex.compile
      equalsIgnoreCase(other: String): Boolean = %0.toLowerCase() === %1.toLowerCase()
      compare|compareTo(other: String): Int = @strings.compareTo
      compareToIgnoreCase(other: String): Int = @strings.compareTo(%0.toLowerCase(), %1.toLowerCase())
      \`<\`|\`<=\`|\`>\`|\`>=\`(that: String): Boolean = %0 NAME %1
      toCharArray: Array[Char] = %0.split("")
      getBytes(charset?: String): Array[Byte]
      toInt: Int = @parsing.toInt
      toLong: Long = @parsing.toLong
      toDouble: Double = @parsing.toDouble
      toFloat: Float = Math.fround(@parsing.toDouble(%0))
      toShort: Short = @parsing.toSmall(%0, 32768)
      toByte: Byte = @parsing.toSmall(%0, 128)
      toBoolean: Boolean = @parsing.toBoolean
      format(args: Any*): String = @formatting.format`,
    "String.type": `
      new(chars: Array[Char]): String = %1.join("")
      new(bytes: Array[Byte], charset?: String): String = @strings.fromBytes
      new(original?: String): String = %1 ?? ""
      valueOf(x: Any): String = @boxing.show
      format(format: String, args: Any*): String = @formatting.format
      join(delimiter: String, elements: String*): String = %2.join(%1)`,
    Char: `${charTests("", "%0")}
      toUpper|toLower: Char
      asDigit|getNumericValue: Int = @strings.asDigit
      max|min(that: Char): Char = @numbers.NAME
      compare|compareTo(that: Char): Int = @strings.compareTo
      to(end: Char): NumericRange.Inclusive[Char] = @ranges.ofChars(%0, %1, true)
      until(end: Char): NumericRange.Exclusive[Char] = @ranges.ofChars(%0, %1, false)`,
    "Character.type": `${charTests("(c: Char)", "%1")}
      toUpperCase(c: Char): Char = @strings.toUpper
      toLowerCase(c: Char): Char = @strings.toLower
      getNumericValue(c: Char): Int = @strings.asDigit
      compare(x: Char, y: Char): Int = @strings.compareTo`,
    StringBuilder: `
      append(x: Any): Owner = %0.append(@boxing.show(%1))
      \`+=\`(x: Char): this.type = %0.append(%1)
      \`++=\`(s: String): this.type = %0.append(%1)
      insert(index: Int, x: Any): Owner = %0.splice(%1, 0, @boxing.show(%2))
      deleteCharAt(index: Int): Owner = %0.splice(%1, 1, "")
      delete(start: Int, end: Int): Owner = %0.replace(%1, %2, "")
      replace(start: Int, end: Int, str: String): Owner = %0.replace(%1, %2, %3)
      appendAll(xs: TraversableOnce[Char]): Owner = %0.append(@collection.elementsOf(%1).join(""))
      charAt(index: Int): Char = @strings.charAt(%0.text, %1)
      substring(start: Int, end?: Int): String = @strings.substring(%0.text, %1, %2)
      indexOf|lastIndexOf(str: String): Int = %0.text.NAME(%1)
      indexOf|lastIndexOf(elem: Char): Int = %0.text.NAME(%1)
      setCharAt|update(index: Int, ch: Char): Unit = void %0.splice(%1, 1, %2)
      setLength(len: Int): Unit = void %0.splice(%1, Infinity, "")
      clear(): Unit = void (%0.text = "")
      reverse: Owner = new @strings.StringBuilder(@seq.reverse(%0.text))
      length|size: Int = %0.text.length
      result(): String = %0.text`,
    "StringBuffer.type": `
      new(str?: String): StringBuffer = new @strings.StringBuilder(%1)
      new(capacity: Int): StringBuffer = new @strings.StringBuilder()`,
    "StringBuilder.type": `
      new(initValue?: String): StringBuilder = new @strings.StringBuilder(%1)
      new(capacity: Int): StringBuilder = new @strings.StringBuilder()
      newBuilder: StringBuilder = new @strings.StringBuilder()`,
  },
  regex: {
    Regex: `
      findFirstIn(source: String): Option[String] = @regex.findFirstMatchIn(%0, %1).map((found) => found.matched)
      findPrefixOf(source: String): Option[String] = @regex.findFirstMatchIn(%0, %1).filter((found) => found.start === 0).map((found) => found.matched)
      findFirstMatchIn(source: String): Option[Regex.Match]
      findAllIn(source: String): Regex.MatchIterator
      findAllMatchIn(source: String): Iterator[Regex.Match]
      replaceAllIn|replaceFirstIn(target: String, replacement: String): String
      replaceAllIn(target: String, replacer: Regex.Match => String): String
      split(toSplit: String): Array[String] = @regex.splitString(%1, %0.source)
      unapplySeq(s: String): Option[List[String]]
      unanchored: UnanchoredRegex = %0.unanchored()
      anchored: Regex = @regex.compile(%0.source, %0.groupNames)
      regex: String = %0.source
      pattern: Pattern = %0`,
    Pattern: `
      matcher(input: String): Matcher = [%0, %1]
      split(input: String, limit?: Int): Array[String] = @regex.splitString(%1, %0.source, %2)`,
    Matcher: `
      matches(): Boolean = @regex.unapplySeq(...%0).isDefined
      find(): Boolean = @regex.findFirstMatchIn(...%0).isDefined`,
    "Regex.type": `
      new(regex: String, groupNames: String*): Regex = @regex.compile
      quote(text: String): String
      quoteReplacement(text: String): String = %1.replace(/[\\\\$]/g, "\\\\$&")`,
    "Regex.MatchIterator": "matchData: Iterator[Regex.Match] = %0.matches",
    "Regex.Match": `
      matched|before|after: String = %0.NAME
      start|end|groupCount: Int = %0.NAME
      group(i: Int): String = %0.group(%1)
      group(id: String): String = %0.group(%1)
      subgroups: List[String] = @iterable.toList(%0.groups.slice(1))`,
  },
};
