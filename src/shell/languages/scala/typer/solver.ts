import type { Substitution, Type, TypeParameter } from "./model.js";
import {
  baseType,
  conforms,
  is,
  isFunction,
  isKnown,
  leastUpperBound,
  NOTHING,
  plain,
  substitute,
  UNKNOWN,
  weakUpperBound,
} from "./types.js";

interface Bounds {
  /** Settled: by the user, by the expected type, or by an earlier parameter list. */
  fixed?: Type;
  lower?: Type;
  /** Used only if nothing gives a lower bound. */
  hint?: Type;
}

/** Infers one call's type arguments from its arguments, list by list, as Scala's local inference does. */
export class Solver {
  private readonly bounds: Map<TypeParameter, Bounds>;

  constructor(parameters: readonly TypeParameter[], given: readonly Type[] = []) {
    this.bounds = new Map(parameters.map((parameter, i) => [parameter, { fixed: given[i], lower: parameter.lower }]));
  }

  /** Takes what the context expects of the result, as in `val xs: List[Double] = List(1, 2)`. */
  expect(result: Type, expected: Type, isWhole: boolean = true): void {
    const bounds = result.parameter && this.bounds.get(result.parameter);
    if (!bounds) {
      const base = expected.name === "?" ? undefined : baseType(result, expected);
      return base?.args.forEach((arg, i) => this.expect(arg, expected.args[i] ?? UNKNOWN, false));
    }
    if (bounds.fixed || expected.name === "?" || (isWhole && is(expected, "Any", "Unit"))) return;
    const settles = isKnown(expected) && (bounds.lower ? conforms(bounds.lower, expected) : !isWhole);
    if (settles) bounds.fixed = plain(expected);
    else bounds.hint = expected;
  }

  /** Notes that a value of type `actual` is given where `pattern` is wanted. */
  constrain(actual: Type, pattern: Type, isWhole: boolean = true): void {
    const bounds = pattern.parameter && this.bounds.get(pattern.parameter);
    if (bounds) {
      const meet = isWhole && !pattern.parameter!.lower ? weakUpperBound : leastUpperBound;
      bounds.lower = bounds.lower ? meet(bounds.lower, actual) : plain(actual);
      return;
    }
    const base = baseType(actual, pattern);
    base?.args.forEach((arg, i) => {
      const part = pattern.args[i] ?? UNKNOWN;
      const input =
        isFunction(pattern) && i < pattern.args.length - 1 && part.parameter && this.bounds.get(part.parameter);
      if (input) input.hint = arg;
      else this.constrain(arg, part, false);
    });
  }

  /** What an argument is expected to be: only what is settled, so that it can still widen the rest. */
  expectation(pattern: Type): Type {
    const settled = this.substitution(({ fixed }) => fixed ?? UNKNOWN);
    if (!isFunction(pattern))
      return substitute(
        pattern,
        this.substitution(({ fixed, hint }) => fixed ?? (hint && isFunction(hint) ? hint : UNKNOWN)),
      );
    const known = this.substitution(({ fixed, lower, hint }) => fixed ?? lower ?? hint ?? UNKNOWN);
    return {
      ...pattern,
      args: pattern.args.map((arg, i) => substitute(arg, i < pattern.args.length - 1 ? known : settled)),
    };
  }

  /** At the end of a parameter list. `Nothing` stays open, which is kinder than scalac to `foldLeft(Nil)`. */
  settle(mentioned: readonly Type[]): void {
    const mentions = (type: Type, parameter: TypeParameter): boolean =>
      type.parameter === parameter || type.args.some((arg) => mentions(arg, parameter));
    for (const [parameter, bounds] of this.bounds) {
      if (bounds.lower && !is(bounds.lower, "Nothing") && mentioned.some((type) => mentions(type, parameter)))
        bounds.fixed ??= bounds.lower;
    }
  }

  solution(): Substitution {
    return this.substitution(
      ({ fixed, lower, hint }) =>
        fixed ?? (lower && !is(lower, "Nothing") ? lower : hint && isKnown(hint) ? hint : NOTHING),
    );
  }

  private substitution(choose: (bounds: Bounds) => Type): Substitution {
    return new Map([...this.bounds].map(([parameter, bounds]) => [parameter, choose(bounds)]));
  }
}
