// JavaScript's built-ins, and the package's helpers, in the notation of signatures/notation.ts.
// `Math.type` is the value named Math, and `Global` holds the bare functions. `Seq[T]` takes any iterable.
import type { SignatureTable } from "../../signatures/notation.js";

const ITERATION = `
    filter(f: (T, Int) => Any): this.type
    forEach(f: (T, Int) => Any): Unit
    some|every(f: (T, Int) => Any): Boolean
    find|findLast(f: (T, Int) => Any): T
    reduce|reduceRight[U](f: (U, T, Int) => U, initial: U): U
    reduce|reduceRight(f: (T, T, Int) => T): T`;

export const BUILT_IN_SIGNATURES: SignatureTable = {
  Global: `
    val NaN|Infinity: Double
    val undefined: Null
    val None: Option[Nothing]
    parseInt(text: Any, radix?: Any): Int
    parseFloat(text: Any): Double
    Number(value: Any): Double
    String|encodeURIComponent|decodeURIComponent|encodeURI|decodeURI|atob|btoa(value: Any): String
    Boolean|isNaN|isFinite(value: Any): Boolean
    structuredClone[T](value: T): T
    Array(length: Int): Array[Nothing]
    range(start: Any, end?: Any, step?: Any): Range
    Milliseconds|Seconds|Minutes(count: Any): Duration
    Some[T](value: T): Option[T]`,
  New: `
    Map|ValueMap[K, V](entries?: Seq[(K, V)]): Map[K, V]
    Set[T](elements?: Seq[T]): Set[T]
    Array[T](length: Int): Array[T]
    Float64Array|Float32Array(source: Any): Array[Double]
    Int32Array|Int16Array|Int8Array|Uint8Array|Uint16Array|Uint32Array(source: Any): Array[Int]
    Promise[T](executor: Any): Promise[T]
    RangePartitioner[K, V](partitions: Int, rdd: RDD[(K, V)]): RangePartitioner[K, V]`,
  "Math.type": `
    val PI|E|LN2|LN10|LOG2E|LOG10E|SQRT2|SQRT1_2: Double
    sqrt|cbrt|pow|exp|expm1|log|log2|log10|log1p|hypot|random|fround(x?: Any): Double
    sin|cos|tan|asin|acos|atan|atan2|sinh|cosh|tanh(x: Any): Double
    floor|ceil|trunc|sign|imul|clz32(x: Any): Int
    round(x: Any): Long
    abs|min|max[N](values: N*): N`,
  "Number.type": `
    val MAX_VALUE|MIN_VALUE|EPSILON|POSITIVE_INFINITY|NEGATIVE_INFINITY|NaN: Double
    val MAX_SAFE_INTEGER|MIN_SAFE_INTEGER: Long
    isInteger|isSafeInteger|isFinite|isNaN(value: Any): Boolean
    parseInt(text: Any): Int
    parseFloat(text: Any): Double`,
  "String.type": "fromCharCode|fromCodePoint|raw(parts: Any*): String",
  "JSON.type": "stringify(value: Any): String",
  "Date.type": "now|parse|UTC(parts: Any*): Long",
  "performance.type": "now(): Double",
  "console.type": "log|error|warn|info|table(values: Any*): Unit",
  "Array.type": `
    from[T, U](source: Seq[T], f: (T, Int) => U): Array[U]
    from[T](source: Seq[T]): Array[T]
    of[T](elements: T*): Array[T]
    isArray(value: Any): Boolean`,
  "Object.type": `
    keys(object: Any): Array[String]
    values[V](object: Record[String, V]): Array[V]
    entries[V](object: Record[String, V]): Array[(String, V)]
    fromEntries[K, V](entries: Seq[(K, V)]): Record[String, V]
    freeze[T](object: T): T
    hasOwn|is(a: Any, b: Any): Boolean`,
  "Promise.type": `
    resolve[T](value: T): Promise[T]
    all[T](promises: Seq[Promise[T]]): Promise[Array[T]]`,
  Any: `
    toString|toFixed|toPrecision|toExponential|toLocaleString|toISOString(digits?: Any): String
    toUpperCase|toLowerCase|trim|join(separator?: Any): String
    split(separator: Any): Array[String]
    includes|startsWith|endsWith|has|hasOwnProperty|equals(part: Any): Boolean
    val length: Int`,
  String: `
    val length: Int
    split|match(separator: Any, limit?: Int): Array[String]
    matchAll(pattern: Any): Iterator[Array[String]]
    toUpperCase|toLowerCase|toLocaleUpperCase|toLocaleLowerCase|trim|trimStart|trimEnd|normalize(form?: Any): String
    slice|substring|substr|charAt|at|concat|repeat|padStart|padEnd(parts: Any*): String
    replace|replaceAll(pattern: Any, replacement: (String, String, String) => Any): String
    indexOf|lastIndexOf|search|charCodeAt|codePointAt|localeCompare(part: Any): Int`,
  "Array[T]": `${ITERATION}
    val length: Int
    val index: Int
    val groups: Record[String, String]
    map[U](f: (T, Int) => U): Array[U]
    flatMap[U](f: (T, Int) => Seq[U]): Array[U]
    sort|toSorted(compare?: (T, T) => Any): this.type
    reverse|toReversed(): this.type
    slice|splice|toSpliced|with(positions: Any*): Array[T]
    concat(others: Seq[T]*): Array[T]
    fill(value: T): Array[T]
    at|pop|shift(index?: Int): T
    push|unshift|indexOf|lastIndexOf(elements: Any*): Int
    findIndex|findLastIndex(f: (T, Int) => Any): Int
    keys(): Iterator[Int]
    values(): Iterator[T]
    entries(): Iterator[(Int, T)]`,
  "Array[Seq[T]]": "flat(): Array[T]",
  "Iterator[T]": `${ITERATION}
    map[U](f: (T, Int) => U): Iterator[U]
    flatMap[U](f: (T, Int) => Seq[U]): Iterator[U]
    take|drop(count: Int): Iterator[T]
    grouped(size: Int): Iterator[Array[T]]
    toArray(): Array[T]
    next(): IteratorResult[T]`,
  "IteratorResult[T]": `
    val value: T
    val done: Boolean`,
  Range: `
    val length|start|end|step: Int
    map[U](f: (Int, Int) => U): Array[U]
    flatMap[U](f: (Int, Int) => Seq[U]): Array[U]
    filter(f: (Int, Int) => Any): Array[Int]
    forEach(f: (Int, Int) => Any): Unit
    toArray(): Array[Int]`,
  "Map[K, V]": `
    val size: Int
    get(key: Any): V
    set(key: K, value: V): Map[K, V]
    delete(key: Any): Boolean
    keys(): Iterator[K]
    values(): Iterator[V]
    entries(): Iterator[(K, V)]
    forEach(f: (V, K) => Any): Unit`,
  "Set[T]": `
    val size: Int
    add(element: T): Set[T]
    delete(element: Any): Boolean
    keys|values(): Iterator[T]
    forEach(f: T => Any): Unit`,
  "Option[T]": `
    val get: T
    val isDefined|isEmpty: Boolean
    getOrElse(fallback: T): T
    map[U](f: T => U): Option[U]
    flatMap[U](f: T => Option[U]): Option[U]
    filter(f: T => Any): Option[T]`,
  "Promise[T]": `
    then[U](f: T => U): Promise[U]
    catch|finally(f: Any): Promise[T]`,
  RegExp: `
    test(text: Any): Boolean
    exec(text: Any): Array[String]`,
  Date: `
    getTime(): Long
    getFullYear|getMonth|getDate|getDay|getHours|getMinutes|getSeconds(): Int
    getUTCFullYear|getUTCMonth|getUTCDate|getUTCDay|getUTCHours|getUTCMinutes|getUTCSeconds(): Int`,
  Error: "val message|name|stack: String",
};

export const BUILT_IN_PARENTS: Readonly<Record<string, string>> = {
  "Iterable[T]": "Array[T]",
  "FutureAction[T]": "Promise[T]",
};
