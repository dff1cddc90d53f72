// Sequences and iterators. library/lookup.ts explains the notation.
import type { SignatureTable } from "../../../signatures/notation.js";

/** The ways to make a sequence, given code that turns an array into one of this kind. */
function factories(type: string, wrap: (array: string) => string): string {
  return `
      apply[A](elems: A*): ${type}[A] = ${wrap("%1.slice()")}
      empty[A]: ${type}[A] = ${wrap("[]")}
      fill[A](n: Int)(elem: => A): ${type}[A] = ${wrap("@sequences.tabulate(%1, %2)")}
      fill[A](n1: Int, n2: Int)(elem: => A): ${type}[${type}[A]] = ${wrap(`@sequences.tabulateRows(%1, %2, %3).map((row) => ${wrap("row")})`)}
      tabulate[A](n: Int)(f: Int => A): ${type}[A] = ${wrap("@sequences.tabulate(%1, %2)")}
      tabulate[A](n1: Int, n2: Int)(f: (Int, Int) => A): ${type}[${type}[A]] = ${wrap(`@sequences.tabulateRows(%1, %2, %3).map((row) => ${wrap("row")})`)}
      range(start: Int, end: Int, step?: Int): ${type}[Int] = ${wrap("@ranges.until(%1, %2, %3).toArray()")}
      iterate[A](start: A, len: Int)(f: A => A): ${type}[A] = ${wrap("@iterator.iterate(%1, %3).take(%2).toArray()")}
      concat[A](xss: Iterable[A]*): ${type}[A] = ${wrap("%1.flatMap(@collection.elementsOf)")}`;
}

const lists = (type: string): string => factories(type, (array) => `@iterable.toList(${array})`);
const sequences = (type: string, kind: string = type): string =>
  factories(type, (array) => `new @sequences.Sequence("${kind}", ${array})`);
const buffers = (type: string, kind: string = type): string => `${sequences(type, kind)}
      new[A](initialSize?: Int): ${type}[A] = new @sequences.Sequence("${kind}", [])`;

/** An extractor whose rest is of its subject's kind, and so has an overload for each. */
const splitting = (parts: (kind: string) => string, split: string): string =>
  ["List", "Vector", "Queue", "ArrayBuffer", "ListBuffer", "Buffer", "IndexedSeq", "Seq"]
    .map((kind) => `unapply[A](seq: ${kind}[A]): Option[${parts(kind)}] = @seq.${split}`)
    .join("\n");

export const COLLECTION_TABLES: Record<string, SignatureTable> = {
  iterable: {
    "TraversableOnce[A]": `
      foreach[U](f: A => U): Unit
      size|length: Int = @iterable.size
      isEmpty: Boolean
      nonEmpty: Boolean = !@iterable.isEmpty(%0)
      exists|forall(p: A => Boolean): Boolean
      count(p: A => Boolean): Int
      contains[B](elem: B): Boolean
      find(p: A => Boolean): Option[A]
      collectFirst[B](pf: PartialFunction[A, B]): Option[B]
      indexOf[B](elem: B, from?: Int): Int
      indexWhere(p: A => Boolean, from?: Int): Int
      foldLeft|\`/:\`[B](z: B)(op: (B, A) => B): B = @iterable.foldLeft
      foldRight|\`:\\\`[B](z: B)(op: (A, B) => B): B = @iterable.foldRight
      fold[B >: A](z: B)(op: (B, B) => B): B = @iterable.foldLeft
      aggregate[B](z: B)(seqop: (B, A) => B, combop: (B, B) => B): B = @iterable.foldLeft
      reduce|reduceLeft[B >: A](op: (B, B) => B): B = @iterable.reduceLeft
      reduceRight[B >: A](op: (B, B) => B): B
      reduceOption|reduceLeftOption(op: (A, A) => A): Option[A] = @iterable.reduceOption
      sum|product(implicit num: Numeric[A]): A
      min|max(implicit cmp: Ordering[A]): A
      minBy|maxBy[B](f: A => B)(implicit cmp: Ordering[B]): A
      mkString(sep?: String): String = @iterable.mkString(%0, #A, "", %1, "")
      mkString(start: String, sep: String, end: String): String = @iterable.mkString(%0, #A, %1, %2, %3)
      sameElements(that: TraversableOnce[A]): Boolean
      toList: List[A]
      addString(b: StringBuilder, sep?: String): StringBuilder = %1.append(@iterable.mkString(%0, #A, "", %2, ""))
      addString(b: StringBuilder, start: String, sep: String, end: String): StringBuilder = %1.append(@iterable.mkString(%0, #A, %2, %3, %4))
      copyToBuffer(dest: Buffer[A]): Unit = void @buffers.appendAll(%1, %0)
      toArray[B >: A]: Array[B]
      toVector: Vector[A]
      toIndexedSeq: IndexedSeq[A] = @iterable.toVector
      toBuffer: Buffer[A]
      toSeq: Seq[A] = @iterable.toSeq(%0, #Self)
      toIterable|toTraversable: Iterable[A] = @iterable.toIterable(%0, #Self)
      toStream: Stream[A] = @streams.of(@iterator.of(%0))
      toSet[B >: A]: Set[B] = @sets.immutableSet
      iterator|toIterator: Iterator[A] = @iterator.of
      copyToArray(xs: Array[A], start?: Int): Unit`,
    "TraversableOnce[(K, V)]": "toMap: Map[K, V] = @maps.immutableMap",
    "Iterable[A]": `
      head|last: A
      headOption|lastOption: Option[A]
      map[B](f: A => B): CC[B]
      flatMap[B](f: A => TraversableOnce[B]): CC[B]
      collect[B](pf: PartialFunction[A, B]): CC[B]
      filter|withFilter(p: A => Boolean): Self = @iterable.filter
      filterNot|takeWhile|dropWhile(p: A => Boolean): Self
      partition|span(p: A => Boolean): (Self, Self)
      splitAt(n: Int): (Self, Self)
      groupBy[K](f: A => K): Map[K, Self]
      tail|init: Self
      take|drop|takeRight|dropRight(n: Int): Self
      slice(from: Int, until: Int): Self
      grouped(size: Int): Iterator[Self] = @iterable.grouped
      sliding(size: Int, step?: Int): Iterator[Self]
      tails|inits: Iterator[Self]
      \`++\`[B >: A](that: TraversableOnce[B]): CC[B] = @iterable.concat
      \`++:\`[B >: A](that: TraversableOnce[B]): CC[B] = @iterable.prependAll
      zip[B](that: Iterable[B]): CC[(A, B)]
      zipAll[B](that: Iterable[B], thisElem: A, thatElem: B): CC[(A, B)]
      zipWithIndex: CC[(A, Int)]
      scanLeft|scan[B](z: B)(op: (B, A) => B): CC[B] = @iterable.scanLeft
      scanRight[B](z: B)(op: (A, B) => B): CC[B]`,
    "Iterable[TraversableOnce[B]]": "flatten: CC[B] = @iterable.flatMap(%0, (part) => part)",
    "Iterable[Iterable[B]]": "transpose: CC[CC[B]]",
    "Iterable[(K, V)]": "unzip: (CC[K], CC[V]) = @iterable.unzip(%0, 2)",
    "Iterable[(K, V, W)]": "unzip3: (CC[K], CC[V], CC[W]) = @iterable.unzip(%0, 3)",
  },
  seq: {
    "Seq[A]": `
      apply(idx: Int): A
      lift(idx: Int): Option[A]
      isDefinedAt(idx: Int): Boolean = @seq.lift(%0, %1).isDefined
      indices: Range = @ranges.until(0, @iterable.size(%0))
      lengthCompare(len: Int): Int = Math.sign(@iterable.size(%0) - %1)
      reverse|distinct: Self
      reverseIterator: Iterator[A] = @iterator.of(@iterable.toArray(%0).reverse())
      sorted(implicit ord: Ordering[A]): Self
      sortBy[B](f: A => B)(implicit ord: Ordering[B]): Self = @seq.sorted(%0, new @ordering.By(%1, %2))
      sortWith(lt: (A, A) => Boolean): Self = @seq.sorted(%0, new @ordering.FromLessThan(%1))
      \`:+\`[B >: A](elem: B): CC[B] = @iterable.concat(%0, [%1])
      \`+:\`[B >: A](elem: B): CC[B] = @iterable.prependAll(%0, [%1])
      union[B >: A](that: Seq[B]): CC[B] = @iterable.concat
      diff|intersect(that: Seq[A]): Self
      updated[B >: A](index: Int, elem: B): CC[B]
      padTo[B >: A](len: Int, elem: B): CC[B]
      patch[B >: A](from: Int, patch: Seq[B], replaced: Int): CC[B]
      lastIndexOf(elem: A): Int
      lastIndexWhere(p: A => Boolean): Int = @collection.elementsOf(%0).findLastIndex(@functions.unary(%1))
      startsWith|endsWith(that: Seq[A]): Boolean
      containsSlice(that: Seq[A]): Boolean = @seq.indexOfSlice(%0, %1) >= 0
      indexOfSlice(that: Seq[A]): Int
      prefixLength(p: A => Boolean): Int = @iterable.size(@iterable.takeWhile(%0, %1))
      segmentLength(p: A => Boolean, from: Int): Int = @iterable.size(@iterable.takeWhile(@iterable.drop(%0, %2), %1))
      corresponds[B](that: Seq[B])(p: (A, B) => Boolean): Boolean
      reverseMap[B](f: A => B): CC[B] = @iterable.map(@seq.reverse(%0), %1)
      combinations(n: Int): Iterator[Self]
      permutations: Iterator[Self]`,
    "List[A]": `
      \`::\`[B >: A](x: B): List[B] = %0.prepended(%1)
      \`:::\`[B >: A](prefix: List[B]): List[B] = @iterable.prependAll`,
    "Array[A]": `
      apply(i: Int): A = @seq.arrayAt
      update(i: Int, x: A): Unit = @seq.updateArray
      length|size: Int = %0.length
      clone(): Array[A] = %0.slice()
      transform(f: A => A): IndexedSeq[A] = @buffers.transform(@sequences.wrapArray(%0), %1)
      deep: IndexedSeq[Any] = @seq.deep(%0, #Self)`,
    "Queue[A]": `
      enqueue[B >: A](elem: B): Queue[B] = @iterable.concat(%0, [%1])
      dequeue: (A, Queue[A]) = @seq.headAndTail(%0).get
      front: A = @iterable.head`,
    "Cons.type": "unapply[A](list: List[A]): Option[(A, List[A])] = @seq.headAndTail",
    "Prepended.type": `
      unapply[A](seq: Stream[A]): Option[(A, Stream[A])] = @streams.headAndTail
      ${splitting((kind) => `(A, ${kind}[A])`, "headAndTail")}`,
    "Appended.type": splitting((kind) => `(${kind}[A], A)`, "initAndLast"),
    "Sorting.type": "quickSort|stableSort[A](a: Array[A])(implicit ord: Ordering[A]): Unit = @seq.sortInPlace",
  },
  buffers: {
    "Buffer[A]": `
      \`+=\`(elems: A*): this.type = @buffers.appendAll
      \`++=\`(xs: TraversableOnce[A]): this.type = @buffers.appendAll
      \`+=:\`(elem: A): this.type = @buffers.insertAll(%0, 0, [%1])
      \`-=\`(elems: A*): this.type = @buffers.removeEach
      \`--=\`(xs: TraversableOnce[A]): this.type = @buffers.removeEach
      append|enqueue(elems: A*): Unit = void @buffers.appendAll(%0, %1)
      appendAll(xs: TraversableOnce[A]): Unit = void @buffers.appendAll(%0, %1)
      prepend(elems: A*): Unit = void @buffers.insertAll(%0, 0, %1)
      prependAll(xs: TraversableOnce[A]): Unit = void @buffers.insertAll(%0, 0, %1)
      insert(n: Int, elems: A*): Unit = void @buffers.insertAll(%0, %1, %2)
      insertAll(n: Int, elems: Iterable[A]): Unit = void @buffers.insertAll(%0, %1, %2)
      update(n: Int, elem: A): Unit
      remove(n: Int): A
      remove(n: Int, count: Int): Unit = void @buffers.remove(%0, %1, %2)
      trimStart(n: Int): Unit = void @buffers.remove(%0, 0, %1)
      trimEnd(n: Int): Unit
      transform(f: A => A): this.type
      clear(): Unit = void (%0.items = [])
      clone(): Self = @iterable.concat(%0, [])`,
    "ArrayBuffer[A]": "result(): ArrayBuffer[A] = %0",
    "ListBuffer[A]": "result(): List[A] = @iterable.toList",
    "mutable.Queue[A]": `
      dequeue(): A = @buffers.takeFirst(%0, "queue empty")
      dequeueAll(p: A => Boolean): Seq[A] = @buffers.takeWhere
      dequeueFirst(p: A => Boolean): Option[A] = @buffers.takeFirstWhere
      front: A = @iterable.head`,
    "Stack[A]": `
      push(elems: A*): this.type = @buffers.insertAll(%0, 0, %1.toReversed())
      pushAll(xs: TraversableOnce[A]): this.type = @buffers.insertAll(%0, 0, @iterable.toArray(%1).reverse())
      pop(): A = @buffers.takeFirst(%0, "head of empty list")
      top: A = @iterable.head`,
    "ArrayStack[A]": `
      push(x: A): Unit = void %0.items.unshift(%1)
      \`+=\`(elems: A*): this.type = @buffers.insertAll(%0, 0, %1.toReversed())
      \`++=\`(xs: TraversableOnce[A]): this.type = @buffers.insertAll(%0, 0, @iterable.toArray(%1).reverse())
      pop(): A = @buffers.takeFirst(%0, "Stack empty", "RuntimeException")
      top: A = @seq.arrayAt(%0.items, 0)
      clear(): Unit = void (%0.items = [])`,
    "PriorityQueue[A]": `
      enqueue(elems: A*): Unit = void @buffers.enqueueAll(%0, %1)
      \`+=\`(elems: A*): this.type = @buffers.enqueueAll
      \`++=\`(xs: TraversableOnce[A]): this.type = @buffers.enqueueAll
      dequeue(): A = @buffers.dequeueGreatest
      dequeueAll: IndexedSeq[A]`,
    "PriorityQueue.type": `
      apply[A](elems: A*)(implicit ord: Ordering[A]): PriorityQueue[A] = @buffers.enqueueAll(new @buffers.PriorityQueue(%2), %1)
      new[A]()(implicit ord: Ordering[A]): PriorityQueue[A] = new @buffers.PriorityQueue(%1)
      empty[A](implicit ord: Ordering[A]): PriorityQueue[A] = new @buffers.PriorityQueue(%1)`,
    "java.List[A]": `
      add(e: A): Boolean = Boolean(@buffers.appendAll(%0, [%1]))
      addAll(c: java.List[A]): Boolean = Boolean(@buffers.appendAll(%0, %1))
      get(index: Int): A = @seq.apply
      asScala: Buffer[A] = new @sequences.Sequence("Buffer", %0.items)`,
    "ArrayList.type": 'new[A](): ArrayList[A] = new @sequences.Sequence("java.List", [])',
    "JavaConverters.type": "asScalaBuffer[A](list: java.List[A]): Buffer[A] = @iterable.toBuffer",
  },
  sequences: {
    "List.type": lists("List"),
    "Seq.type": lists("Seq"),
    "Iterable.type": lists("Iterable"),
    "Vector.type": sequences("Vector"),
    "IndexedSeq.type": sequences("IndexedSeq", "Vector"),
    "Queue.type": sequences("Queue"),
    "Buffer.type": sequences("Buffer", "ArrayBuffer"),
    "ArrayBuffer.type": buffers("ArrayBuffer"),
    "ListBuffer.type": buffers("ListBuffer"),
    "mutable.Queue.type": buffers("mutable.Queue", "Queue"),
    "Stack.type": buffers("Stack"),
    "ArrayStack.type": buffers("ArrayStack"),
    "Array.type": `${factories("Array", (array) => array)}
      new|ofDim[A](length: Int): Array[A] = @sequences.newArray(#A, %1)
      copy[A](src: Array[A], srcPos: Int, dest: Array[A], destPos: Int, length: Int): Unit = @seq.copyArray
      ofDim[A](n1: Int, n2: Int): Array[Array[A]] = @sequences.newArray(#A, %1, %2)
      ofDim[A](n1: Int, n2: Int, n3: Int): Array[Array[Array[A]]] = @sequences.newArray(#A, %1, %2, %3)`,
  },
  ranges: {
    Range: `
      by(step: Int): Range
      start|step: Int = %0.NAME
      end: Int = @ranges.endOf
      take|drop|takeRight|dropRight(n: Int): Range
      takeWhile|dropWhile(p: Int => Boolean): Range
      slice(from: Int, until: Int): Range
      splitAt(n: Int): (Range, Range)
      span(p: Int => Boolean): (Range, Range)
      reverse|tail|init: Range`,
    "NumericRange[A]": "by(step: A): NumericRange[A]",
    "Range.type": `
      apply(start: Int, end: Int, step?: Int): Range = @ranges.until
      inclusive(start: Int, end: Int, step?: Int): Range.Inclusive = @ranges.to`,
  },
  iterator: {
    "Iterator[A]": `
      hasNext: Boolean = %0.hasNext()
      next(): A
      head: A
      buffered: BufferedIterator[A] = %0
      map[B](f: A => B): Iterator[B]
      flatMap[B](f: A => TraversableOnce[B]): Iterator[B]
      collect[B](pf: PartialFunction[A, B]): Iterator[B]
      filter|withFilter(p: A => Boolean): Iterator[A] = %0.filter(@functions.unary(%1))
      filterNot|takeWhile|dropWhile(p: A => Boolean): Iterator[A]
      take|drop(n: Int): Iterator[A] = %0.NAME(%1)
      slice(from: Int, until: Int): Iterator[A]
      zip[B](that: Iterator[B]): Iterator[(A, B)]
      zipAll[B](that: Iterator[B], thisElem: A, thatElem: B): Iterator[(A, B)]
      padTo(len: Int, elem: A): Iterator[A]
      zipWithIndex: Iterator[(A, Int)] = %0.map((element, index) => [element, index])
      \`++\`[B >: A](that: => TraversableOnce[B]): Iterator[B] = @iterator.concat
      grouped(size: Int): Iterator[Seq[A]] = %0.grouped(%1).map(@iterable.toList)
      sliding(size: Int, step?: Int): Iterator[Seq[A]]
      scanLeft[B](z: B)(op: (B, A) => B): Iterator[B]
      partition|span(p: A => Boolean): (Iterator[A], Iterator[A]) = @iterable.NAME(%0.toArray(), %1).map(@iterator.of)
      duplicate: (Iterator[A], Iterator[A])`,
    "Iterator[TraversableOnce[B]]": "flatten: Iterator[B] = %0.flatMap((part) => part)",
    "Iterator.type": `
      apply[A](elems: A*): Iterator[A] = @iterator.of
      single[A](elem: A): Iterator[A] = @iterator.of([%1])
      empty[A]: Iterator[A] = @iterator.of([])
      from(start: Int, step?: Int): Iterator[Int]
      range(start: Int, end: Int, step?: Int): Iterator[Int] = @iterator.of(@ranges.until(%1, %2, %3))
      continually[A](elem: => A): Iterator[A] = @iterator.from(0).map(%1)
      fill[A](len: Int)(elem: => A): Iterator[A] = @iterator.from(0).take(%1).map(%2)
      tabulate[A](end: Int)(f: Int => A): Iterator[A] = @iterator.map(@iterator.from(0).take(%1), %2)
      iterate[A](start: A)(f: A => A): Iterator[A]`,
  },
};
