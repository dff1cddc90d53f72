// Streams, views, and pairs of collections that are walked in step. library/lookup.ts explains the notation.
import type { SignatureTable } from "../../../signatures/notation.js";

/** A stream's method that is its iterator's. */
const viaIterator = (code: string): string => `@streams.of(${code.replace("IT", "@iterator.of(%0)")})`;

/** A view's method. Its argument is evaluated now, and used whenever the view is read. */
const viewStep = (letter: string, code: string): string =>
  `%0.after("${letter}", ((given) => (elements) => ${code})(%1))`;

/** `(xs, ys).zipped` builds collections of the kind of `xs`, so each kind has a type of its own. */
const zipped = (kind: string): SignatureTable => ({
  [`Tuple[${kind}[A], Iterable[B]]`]: `zipped: ${kind}Zipped[A, B] = @iterable.zip(...%0)`,
  [`${kind}Zipped[A, B]`]: `
      map[C](f: (A, B) => C): ${kind}[C] = @iterable.map(%0, @functions.tupled(%1))
      foreach[U](f: (A, B) => U): Unit = @iterable.foreach(%0, @functions.tupled(%1))
      exists|forall(p: (A, B) => Boolean): Boolean = @iterable.NAME(%0, @functions.tupled(%1))
      toList: List[(A, B)] = @iterable.toList`,
  [`Tuple[${kind}[A], Iterable[B], Iterable[C]]`]: `zipped: ${kind}Zipped3[A, B, C] = @iterable.zipThree(...%0)`,
  [`${kind}Zipped3[A, B, C]`]: `
    map[D](f: (A, B, C) => D): ${kind}[D] = @iterable.map(%0, @functions.tupled(%1))
    foreach[U](f: (A, B, C) => U): Unit = @iterable.foreach(%0, @functions.tupled(%1))
    exists|forall(p: (A, B, C) => Boolean): Boolean = @iterable.NAME(%0, @functions.tupled(%1))
    toList: List[(A, B, C)] = @iterable.toList`,
});

export const LAZY_TABLES: Record<string, SignatureTable> = {
  streams: {
    ...["Array", "List", "Vector", "Seq"].map(zipped).reduce((all, table) => ({ ...all, ...table })),
    "Stream[A]": `
      head: A = %0.head
      tail: Stream[A] = %0.tail
      isEmpty: Boolean = %0.isEmpty
      nonEmpty: Boolean = !%0.isEmpty
      headOption: Option[A] = @iterable.find(%0, () => true)
      apply(n: Int): A = @streams.at
      drop(n: Int): Stream[A]
      force: Stream[A]
      \`#::\`[B >: A](head: B): Stream[B] = new @streams.Stream(%1, () => %0)
      map[B](f: A => B): Stream[B] = ${viaIterator("@iterator.map(IT, %1)")}
      flatMap[B](f: A => TraversableOnce[B]): Stream[B] = ${viaIterator("@iterator.flatMap(IT, %1)")}
      collect[B](pf: PartialFunction[A, B]): Stream[B] = ${viaIterator("@iterator.collect(IT, %1)")}
      filter|withFilter(p: A => Boolean): Stream[A] = ${viaIterator("IT.filter(@functions.unary(%1))")}
      filterNot|takeWhile|dropWhile(p: A => Boolean): Stream[A] = ${viaIterator("@iterator.NAME(IT, %1)")}
      take(n: Int): Stream[A] = ${viaIterator("IT.take(%1)")}
      slice(from: Int, until: Int): Stream[A] = ${viaIterator("@iterator.slice(IT, %1, %2)")}
      zip[B](that: Iterable[B]): Stream[(A, B)] = ${viaIterator("@iterator.zip(IT, @iterator.of(%1))")}
      zipWithIndex: Stream[(A, Int)] = ${viaIterator("@iterator.zip(IT, @iterator.from(0))")}
      scanLeft[B](z: B)(op: (B, A) => B): Stream[B] = ${viaIterator("@iterator.scanLeft(IT, %1, %2)")}
      \`++\`|append[B >: A](rest: => TraversableOnce[B]): Stream[B] = ${viaIterator("@iterator.concat(IT, %1)")}`,
    "Stream.type": `
      apply[A](elems: A*): Stream[A] = @streams.of
      empty[A]: Stream[A] = @streams.EMPTY
      Empty: Stream[Nothing] = @streams.EMPTY
      cons[A](head: A, tail: => Stream[A]): Stream[A] = new @streams.Stream(%1, %2)
      from(start: Int, step?: Int): Stream[Int] = @streams.of(@iterator.from(%1, %2))
      range(start: Int, end: Int, step?: Int): Stream[Int] = @streams.of(@ranges.until(%1, %2, %3))
      continually[A](elem: => A): Stream[A] = @streams.of(@iterator.from(0).map(%1))
      iterate[A](start: A)(f: A => A): Stream[A] = @streams.of(@iterator.iterate(%1, %2))`,
    "StreamCons.type": "unapply[A](stream: Stream[A]): Option[(A, Stream[A])] = @streams.headAndTail",
  },
  views: {
    "Seq[A]": "view: SeqView[A, Self] = new @views.View(%0)",
    "SeqView[A, C]": `
      map[B](f: A => B): SeqView[B, Seq[_]] = ${viewStep("M", "@iterator.map(elements, given)")}
      flatMap[B](f: A => TraversableOnce[B]): SeqView[B, Seq[_]] = ${viewStep("N", "@iterator.flatMap(elements, given)")}
      filter|withFilter(p: A => Boolean): SeqView[A, C] = ${viewStep("F", "elements.filter(@functions.unary(given))")}
      takeWhile(p: A => Boolean): SeqView[A, C] = ${viewStep("T", "@iterator.takeWhile(elements, given)")}
      dropWhile(p: A => Boolean): SeqView[A, C] = ${viewStep("D", "@iterator.dropWhile(elements, given)")}
      take|drop(n: Int): SeqView[A, C] = ${viewStep("S", "elements.NAME(given)")}
      zipWithIndex: SeqView[(A, Int), Seq[_]] = %0.after("Z", (elements) => @iterator.zip(elements, @iterator.from(0)))
      head: A = @iterator.next(@iterator.of(%0))
      headOption: Option[A] = @iterable.find(%0, () => true)
      force: Seq[A] = %0.force()`,
  },
};
