// What every value has, the bare functions, Option, Try, Either, errors and the outside world.
// library/lookup.ts explains the notation.
import type { SignatureTable } from "../../../signatures/notation.js";
import { THROWABLE_PARENTS } from "../runtime/index.js";

const constructorsOf = (name: string): string => `
      new(message?: String, cause?: Throwable): ${name} = new @errors.Throwable("${name}", %1, %2)
      new(cause: Throwable): ${name} = new @errors.Throwable("${name}", %1)`;

const variant = (name: string, variables: string, content: string): string => `
      apply|new[${variables}](value: ${content}): ${name}[${variables}] = new @control.Variant("${name}", %1)
      unapply[${variables}](x: ${name}[${variables}]): Option[${content}] = @options.Some(%1.value)`;

const PRINTING = `
      println(): Unit = @system.write(STREAM, "\\n")
      println[A](x: A): Unit = @system.write(STREAM, @boxing.show(%1, #A) + "\\n")
      print[A](x: A): Unit = @system.write(STREAM, @boxing.show(%1, #A))
      printf(text: String, xs: Any*): Unit = @system.write(STREAM, @formatting.format(%1, %2))`;
const TO_STDOUT = PRINTING.replaceAll("STREAM", '"stdout"');

export const PREDEF_TABLES: Record<string, SignatureTable> = {
  objects: {
    Any: `
      toString: String = @boxing.show(%0, #Self)
      hashCode: Int = @boxing.hashCode(%0, #Self)
      \`##\`: Int = @boxing.hashOf
      equals(that: Any): Boolean = @boxing.strictlyEquals(%0, #Self, %1)
      eq[A](that: A): Boolean = %0 === %1
      ne[A](that: A): Boolean = %0 !== %1
      synchronized[A](body: => A): A = %1()
      formatted(fmtstr: String): String = @formatting.format(%1, [@boxing.box(%0, #Self)])
      getClass: Subclass[Owner] = @objects.classOf(%0, #Self)`,
    "Class[A]": `
      getName|getCanonicalName: String = %0.name
      getSimpleName: String = %0.name.replace(/.*\\./, "")`,
    "Tuple[A, B]": "swap: (B, A) = %0.toReversed()",
    Product: `
      productIterator: Iterator[Any] = @iterator.of(@objects.productElements(%0, #Self))
      productElement(n: Int): Any = @seq.arrayAt(@objects.productElements(%0, #Self), %1)
      productArity: Int = @objects.productElements(%0, #Self).length
      productPrefix: String = %0.$prefix()`,
    App: "args: Array[String] = @system.programArguments()",
    "Object.type": "new(): Object = new @objects.ScalaObject()",
  },
  enumerations: {
    Enumeration: `
      Value: Enumeration.Value[Owner] = %0.$add()
      values: Enumeration.ValueSet[Owner] = new @sets.ValueSet(%0.$objectName, %0.$values())
      apply(id: Int): Enumeration.Value[Owner] = @enumerations.withId
      withName(name: String): Enumeration.Value[Owner]
      maxId: Int = (%0.$values().at(-1)?.id ?? -1) + 1
      Value(id: Int, name?: String): Enumeration.Value[Owner] = %0.$add(%1, %2)
      Value(name: String): Enumeration.Value[Owner] = %0.$add(undefined, %1)`,
    "Enumeration.Value[E]": "id: Int = %0.id",
  },
  functions: {
    "Function[A, B]": `
      andThen[C](g: B => C): A => C
      compose[C](g: C => A): C => B = @functions.andThen(%1, %0)`,
    "PartialFunction[A, B]": `
      isDefinedAt(x: A): Boolean
      orElse(that: PartialFunction[A, B]): PartialFunction[A, B]
      lift: A => Option[B]`,
  },
  system: {
    "Predef.type": `${TO_STDOUT}
      require(requirement: Boolean, message?: => Any): Unit = @errors.insist(%1, %2, "IllegalArgumentException", "requirement failed")
      assert(assertion: Boolean, message?: => Any): Unit = @errors.insist(%1, %2, "AssertionError", "assertion failed")
      identity|locally[A](x: A): A = %1
      implicitly[A](implicit e: A): A = %1
      classOf[A]: Class[A] = @objects.classOf(undefined, #A)
      Tuple2[A, B](a: A, b: B): (A, B) = [%1, %2]
      Tuple3[A, B, C](a: A, b: B, c: C): (A, B, C) = [%1, %2, %3]
      \`???\`: Nothing = @errors.fail("NotImplementedError", "an implementation is missing")`,
    "Console.type": `${TO_STDOUT}\nerr: PrintStream = "stderr"`,
    PrintStream: PRINTING.replaceAll("STREAM", "%0"),
    "sys.type": `
      env: Map[String, String] = @maps.immutableMap(Object.entries(process.env))
      props: Map[String, String] = @maps.immutableMap(@system.properties())
      error(message: String): Nothing = @errors.fail("RuntimeException", %1)
      exit(status?: Int): Nothing = process.exit(%1)`,
    "System.type": `
      currentTimeMillis(): Long = Date.now()
      nanoTime(): Long = Math.round(performance.now() * 1e6)
      getProperty(key: String, default?: String): String = @system.properties().get(%1) ?? %2 ?? null
      setProperty(key: String, value: String): String
      getenv(name: String): String = process.env[%1] ?? null
      lineSeparator(): String = "\\n"
      arraycopy[A](src: Array[A], srcPos: Int, dest: Array[A], destPos: Int, length: Int): Unit = @seq.copyArray
      exit(status: Int): Unit = process.exit(%1)
      out: PrintStream = "stdout"
      err: PrintStream = "stderr"`,
    "Thread.type": "sleep(millis: Long): Unit",
    "Source.type": `
      fromFile(name: String, enc?: String): BufferedSource
      fromString(s: String): BufferedSource = new @system.BufferedSource(%1)`,
    BufferedSource: `
      getLines(): Iterator[String] = @strings.lines(%0.text)
      close(): Unit = void %0`,
  },
  options: {
    "Option[A]": `
      get: A = %0.get
      isDefined|nonEmpty: Boolean = %0.isDefined
      isEmpty: Boolean = %0.isEmpty
      getOrElse[B >: A](default: => B): B
      orElse[B >: A](alternative: => Option[B]): Option[B]
      orNull: A = %0.getOrElse(null)
      map[B](f: A => B): Option[B] = %0.map(%1)
      flatMap[B](f: A => Option[B]): Option[B] = %0.flatMap(%1)
      filter|withFilter(p: A => Boolean): Option[A] = %0.filter(%1)
      filterNot(p: A => Boolean): Option[A]
      collect[B](pf: PartialFunction[A, B]): Option[B] = @iterable.collectFirst
      fold[B](ifEmpty: => B)(f: A => B): B = @options.getOrElse(%0.map(%2), %1)
      toRight[B](left: => B): Either[B, A] = @options.toEither(%0, "Right", "Left", %1)
      toLeft[B](right: => B): Either[A, B] = @options.toEither(%0, "Left", "Right", %1)`,
    "Option[Option[B]]": "flatten: Option[B] = %0.getOrElse(@options.None)",
    "Option.type": `
      apply[A](x: A): Option[A] = @options.ofNullable
      empty[A]: Option[A] = @options.None`,
    "Some.type": `
      apply|new[A](value: A): Some[A] = @options.Some(%1)
      unapply[A](x: Some[A]): Option[A] = %1`,
  },
  control: {
    "Try.type": "apply[A](r: => A): Try[A] = @control.attempt",
    "Success.type": variant("Success", "A", "A"),
    "Failure.type": variant("Failure", "A", "Throwable"),
    "Left.type": variant("Left", "A, B", "A"),
    "Right.type": variant("Right", "A, B", "B"),
    "Try[A]": `
      isSuccess: Boolean = %0.isGood
      isFailure: Boolean = !%0.isGood
      get: A = @control.getSuccess
      getOrElse[B >: A](default: => B): B = @options.getOrElse(%0.toOption(), %1)
      orElse[B >: A](default: => Try[B]): Try[B]
      toOption: Option[A] = %0.toOption()
      toEither: Either[Throwable, A] = @control.relabel(%0, "Right", "Left")
      failed: Try[Throwable] = @control.relabel(%0, "Failure", "Success")
      map[B](f: A => B): Try[B]
      flatMap[B](f: A => Try[B]): Try[B]
      filter|withFilter(p: A => Boolean): Try[A] = @control.filter(%0, %1, #A)
      foreach[U](f: A => U): Unit = void %0.toOption().map(%1)
      fold[B](fa: Throwable => B, fb: A => B): B
      recover[B >: A](pf: PartialFunction[Throwable, B]): Try[B]
      recoverWith[B >: A](pf: PartialFunction[Throwable, Try[B]]): Try[B]`,
    "Either[A, B]": `
      isRight: Boolean = %0.isGood
      isLeft: Boolean = !%0.isGood
      exists|forall(p: B => Boolean): Boolean = @iterable.NAME(%0.toOption(), %1)
      contains(elem: B): Boolean = @iterable.contains(%0.toOption(), %1)
      toSeq: Seq[B] = @iterable.toList(%0.toOption())
      filterOrElse[C >: A](p: B => Boolean, zero: => C): Either[C, B]
      getOrElse[C >: B](or: => C): C = @options.getOrElse(%0.toOption(), %1)
      toOption: Option[B] = %0.toOption()
      map[C](f: B => C): Either[A, C]
      flatMap[C](f: B => Either[A, C]): Either[A, C]
      foreach[U](f: B => U): Unit = void %0.toOption().map(%1)
      fold[C](fa: A => C, fb: B => C): C
      swap: Either[B, A] = @control.relabel(%0, "Left", "Right")
      left: Either.LeftProjection[A, B] = %0
      right: Either.RightProjection[A, B] = %0`,
    "Either.type": `
      cond[A, B](test: Boolean, right: => B, left: => A): Either[A, B] = %1 ? new @control.Variant("Right", %2()) : new @control.Variant("Left", %3())`,
    "Either.LeftProjection[A, B]": `
      get: A = @control.project(%0, "left")
      map[C](f: A => C): Either[C, B] = @control.relabel(@control.map(@control.relabel(%0, "Left", "Right"), %1), "Left", "Right")
      getOrElse[C >: A](or: => C): C = @options.getOrElse(@control.relabel(%0, "Left", "Right").toOption(), %1)
      toOption: Option[A] = @control.relabel(%0, "Left", "Right").toOption()`,
    "Either.RightProjection[A, B]": `
      get: B = @control.project(%0, "right")
      flatMap[C](f: B => Either[A, C]): Either[A, C]
      foreach[U](f: B => U): Unit = void %0.toOption().map(%1)
      getOrElse[C >: B](or: => C): C = @options.getOrElse(%0.toOption(), %1)
      map[C](f: B => C): Either[A, C]
      toOption: Option[B] = %0.toOption()`,
    Breaks: `
      breakable(op: => Unit): Unit = @control.breakable(%1)
      break(): Nothing = @control.leave()`,
    "Breaks.type": "new(): Breaks = undefined",
    "NonFatal.type": "unapply(t: Throwable): Option[Throwable] = @options.Some(%1).filter(@errors.isNonFatal)",
  },
  errors: {
    Throwable: `
      getMessage|getLocalizedMessage: String = %0.getMessage()
      getCause: Throwable = %0.cause ?? null
      printStackTrace(): Unit = @system.write("stderr", %0 + "\\n")`,
    ...Object.fromEntries(
      ["Throwable", ...Object.keys(THROWABLE_PARENTS)].map((name) => [`${name}.type`, constructorsOf(name)]),
    ),
  },
};
