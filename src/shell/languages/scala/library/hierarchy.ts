// The library's types, and what each extends.
import { parseType } from "../../../signatures/notation.js";
import { SPARK_PARENTS } from "../../../signatures/spark.js";
import { THROWABLE_PARENTS } from "../runtime/index.js";
import type { Type } from "../typer/model.js";

/** Arrays, strings and options are collections only by implicit conversion in Scala, which comes to the same here. */
const PARENTS: Readonly<Record<string, string>> = {
  ...SPARK_PARENTS,
  ...THROWABLE_PARENTS,
  "Iterable[A]": "TraversableOnce[A]",
  "Iterator[A]": "TraversableOnce[A]",
  "BufferedIterator[A]": "Iterator[A]",
  "SeqView[A, C]": "TraversableOnce[A]",
  "Seq[A]": "Iterable[A]",
  "List[A]": "Seq[A]",
  "Nil.type": "List[Nothing]",
  "Stream[A]": "Seq[A]",
  "Queue[A]": "Seq[A]",
  "IndexedSeq[A]": "Seq[A]",
  "Vector[A]": "IndexedSeq[A]",
  "NumericRange[A]": "IndexedSeq[A]",
  "NumericRange.Inclusive[A]": "NumericRange[A]",
  "NumericRange.Exclusive[A]": "NumericRange[A]",
  Range: "IndexedSeq[Int]",
  "Range.Inclusive": "Range",
  "Array[A]": "IndexedSeq[A]",
  String: "IndexedSeq[Char]; Comparable[String]",
  StringBuilder: "IndexedSeq[Char]",
  StringBuffer: "StringBuilder",
  "Buffer[A]": "Seq[A]",
  "ArrayBuffer[A]": "Buffer[A]; IndexedSeq[A]",
  "ListBuffer[A]": "Buffer[A]",
  "mutable.Queue[A]": "Buffer[A]",
  "Stack[A]": "Seq[A]",
  "ArrayStack[A]": "Seq[A]",
  "PriorityQueue[A]": "Iterable[A]",
  "java.List[A]": "Buffer[A]",
  "ArrayList[A]": "java.List[A]",
  "Map[K, V]": "Iterable[(K, V)]",
  "HashMap[K, V]": "Map[K, V]",
  "ListMap[K, V]": "Map[K, V]",
  "SortedMap[K, V]": "Map[K, V]",
  "TreeMap[K, V]": "SortedMap[K, V]",
  "mutable.Map[K, V]": "Map[K, V]",
  "mutable.HashMap[K, V]": "mutable.Map[K, V]",
  "LinkedHashMap[K, V]": "mutable.Map[K, V]",
  "mutable.SortedMap[K, V]": "mutable.Map[K, V]; SortedMap[K, V]",
  "mutable.TreeMap[K, V]": "mutable.SortedMap[K, V]",
  "Set[A]": "Iterable[A]",
  "HashSet[A]": "Set[A]",
  "SortedSet[A]": "Set[A]",
  "TreeSet[A]": "SortedSet[A]",
  "mutable.Set[A]": "Set[A]",
  "mutable.HashSet[A]": "mutable.Set[A]",
  "LinkedHashSet[A]": "mutable.Set[A]",
  "mutable.SortedSet[A]": "mutable.Set[A]; SortedSet[A]",
  "mutable.TreeSet[A]": "mutable.SortedSet[A]",
  BitSet: "SortedSet[Int]",
  "mutable.BitSet": "mutable.SortedSet[Int]",
  "Option[A]": "Iterable[A]; Product",
  "Some[A]": "Option[A]",
  "None.type": "Option[Nothing]",
  "Success[A]": "Try[A]",
  "Failure[A]": "Try[A]",
  "Left[A, B]": "Either[A, B]",
  "Right[A, B]": "Either[A, B]",
  "Ordered[A]": "Comparable[A]",
  "Enumeration.Value[E]": "Ordered[Enumeration.Value[E]]",
  "Enumeration.ValueSet[E]": "SortedSet[Enumeration.Value[E]]",
  "Numeric[A]": "Ordering[A]",
  BigDecimal: "Ordered[BigDecimal]",
  UnanchoredRegex: "Regex",
  "Regex.MatchIterator": "Iterator[String]",
  BufferedSource: "Iterator[Char]",
  "Subclass[A]": "Class[A]",
  "Random.type": "Random",
  "Breaks.type": "Breaks",
};

export const INVARIANT =
  /^(RDD|DStream|Array|Broadcast|Ordering|Numeric|\w*Buffer|mutable\..*|Linked.*|\w*Stack|PriorityQueue|\w*Accumulator\w*)$/;

/** The library's classes that the user's may extend, with their classes in the runtime. */
export const EXTENSIBLE: Readonly<Record<string, string>> = {
  Partitioner: "spark.ScalaPartitioner",
  AccumulatorV2: "spark.ScalaAccumulator",
  Ordering: "ordering.Ordering",
  Iterator: "iterator.UsersIterator",
  Enumeration: "enumerations.Enumeration",
};

const declarations = new Map(Object.entries(PARENTS).map(([own, parents]) => [own.split("[")[0], { own, parents }]));
const parsed = new Map<string, { variables: string[]; parents: Type[] }>();

export function libraryParents(type: Type): Type[] {
  if (type.name === "PartialFunction") return [{ name: "Function", args: type.args }];
  if (type.name === "Tuple") return [{ name: "Product", args: [] }];
  const declaration = declarations.get(type.name);
  if (!declaration) return [];
  if (!parsed.has(type.name)) {
    parsed.set(type.name, {
      variables: parseType(declaration.own).args.map(({ name }) => name),
      parents: declaration.parents.split("; ").map(parseType),
    });
  }
  const { variables, parents } = parsed.get(type.name)!;
  const fill = (part: Type): Type =>
    variables.includes(part.name)
      ? (type.args[variables.indexOf(part.name)] ?? { name: "Any", args: [] })
      : { ...part, args: part.args.map(fill) };
  return parents.map(fill);
}
