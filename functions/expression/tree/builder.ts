// Arithmetic on single values. Numbers are worked out; with variables, the structure stays for the solver to use.
import { FUNCTIONS, type FunctionName } from "../functions/index.ts";
import type { Merger } from "./merger.ts";
import {
  absolute,
  approximate,
  compare,
  isFiniteScalar,
  isScalar,
  isSharp,
  over,
  plus,
  power,
  rounded,
  type Scalar,
  times,
} from "./scalar.ts";
import {
  type Applied,
  applied,
  commonNumerator,
  isAffine,
  isConstant,
  isFiniteTree,
  isLinearAbs,
  lonePart,
  scale,
  Tree,
  TreeSum,
  treeOf,
  VariableRef,
  withParts,
} from "./tree.ts";

/** A longer product is nested, so that taking in one more factor never copies many. */
const MOST_FACTORS = 64;

/** What a function of some trees takes beside them while it is read. */
const PART_BYTES = 300;

export const TOO_LARGE = "The numbers here grow too large to compute with. Choose larger units.";

/** Each is a weight times a Problem's function. `exact` is the same on a number, without a second rounding. */
const ALIASES = new Map<string, [name: FunctionName, weight: number, exact?: (number: number) => number]>([
  ["ln", ["log", 1]],
  ["log2", ["log", Math.LOG2E, Math.log2]],
  ["log10", ["log", Math.LOG10E, Math.log10]],
]);

/** What arithmetic gives, and what it takes. A `Datum` is a reader's own stand-in for a number, such as a cell. */
type Built = Scalar | Tree;
type Given<Datum> = Built | VariableRef | Datum;

/** `c · x`, or `c` times one function. */
function isOneTerm({ positions, parts, constant }: Tree): boolean {
  return positions.length + parts.length === 1 && constant === 0;
}

const isMonomial = (tree: Tree): boolean => isOneTerm(tree) && isAffine(tree);
const variableTree = (position: number): Tree => new Tree(0, [position], [1]);
const varies = (value: unknown): boolean => value instanceof Tree || value instanceof VariableRef;

/** A tree as a number times factors. */
function factorsOf(tree: Tree): [Scalar, readonly Tree[]] {
  if (!isOneTerm(tree)) return [1, [tree]];
  if (isAffine(tree)) return [tree.values[0], [variableTree(tree.positions[0])]];
  const [part] = tree.parts;
  if (part.function === "product" && part.arguments.length < MOST_FACTORS) return [part.weight, part.arguments];
  if (part.function === "quadratic" && part.first !== part.second)
    return [part.weight, [part.first, part.second].map(variableTree)];
  return [part.weight, [treeOf({ ...part, weight: 1 })]];
}

/** The ratio that a tree is, where it is a number over something. */
function reciprocalIn(tree: Tree): Applied | undefined {
  const part = lonePart(tree);
  return part?.function === "ratio" && tree.constant === 0 && isConstant(part.arguments[0]) ? part : undefined;
}

/** A reader extends this with how it fails at a `Place` of its input, counts its costs, and reads its data. */
export abstract class TreeBuilder<Place, Datum = never> {
  abstract readonly budget: { work(steps: number): void; hold(bytes: number): void };
  protected abstract readonly merger: Merger;
  /** How deep functions may nest. */
  protected abstract readonly mostDepth: number;

  abstract fail(at: Place, message: string): never;
  protected abstract numberIn(datum: Datum, at: Place): Scalar;

  /** The number that a value is, or undefined for one with variables in it. */
  constant(value: Given<Datum>, at: Place): Scalar | undefined {
    if (value instanceof Tree) return isConstant(value) ? value.constant : undefined;
    if (value instanceof VariableRef) return undefined;
    return isScalar(value) ? value : this.numberIn(value, at);
  }

  tree(value: Given<Datum>, at: Place): Tree {
    if (value instanceof VariableRef) return variableTree(value.position);
    return value instanceof Tree ? value : new Tree(this.constant(value, at));
  }

  /** As `tree`, with like terms added up. */
  settled(value: Given<Datum>, at: Place): Tree {
    const given = this.tree(value, at);
    this.budget.work((given.positions.length + given.parts.length) >> 2);
    const tree = this.merger.all(given);
    return isFiniteTree(tree) ? tree : this.fail(at, TOO_LARGE);
  }

  /** The result of arithmetic on numbers. One that is no short decimal took far longer. */
  computed(value: Scalar, at: Place): Scalar {
    if (!Number.isInteger(value)) this.budget.work(typeof value === "number" ? 4 : 50);
    return isFiniteScalar(value) ? value : this.fail(at, TOO_LARGE);
  }

  private apply(at: Place, name: FunctionName, trees: readonly Tree[], more?: Partial<Applied>): Tree {
    const part = Object.assign(applied(name, trees), more);
    if (part.depth > this.mostDepth)
      this.fail(
        at,
        `Functions nest deeper than ${this.mostDepth} levels, the limit. Give a part a variable of its own.`,
      );
    this.budget.work(8);
    this.budget.hold(PART_BYTES);
    return treeOf(part);
  }

  scaled(at: Place, value: Given<Datum>, factor: Scalar, divisor: Scalar = 1): Built {
    if (!varies(value)) return this.computed(over(times(this.constant(value, at) as Scalar, factor), divisor), at);
    const isQuick = divisor === 1 && typeof factor === "number";
    if (value instanceof VariableRef && isQuick) {
      this.budget.work(1);
      return new Tree(0, [value.position], [factor]);
    }
    // A rounded factor would magnify what cancels, as in sqrt(2) * (1000000.01x - 1000000x), so that goes first.
    const tree = isSharp(factor) && isSharp(divisor) ? this.tree(value, at) : this.settled(value, at);
    this.budget.work((isQuick ? 1 : 20) * (tree.positions.length + tree.parts.length));
    return scale(tree, factor, divisor);
  }

  addTo(at: Place, total: TreeSum, sign: number, term: Given<Datum>): void {
    if (term instanceof VariableRef) total.addTerm(term.position, sign);
    else if (term instanceof Tree) total.add(scale(term, sign));
    else total.constant = this.computed(plus(total.constant, times(sign, this.constant(term, at) as Scalar)), at);
  }

  /** The sum of the terms, each with its sign. It is a tree if any of them is one. */
  summed(at: Place, signs: readonly number[], terms: readonly Given<Datum>[]): Built {
    const total = new TreeSum();
    for (let place = 0; place < terms.length; place++) this.addTo(at, total, signs[place], terms[place]);
    return terms.some(varies) ? total.seal() : total.constant;
  }

  private productOfTrees(at: Place, left: Tree, right: Tree): Built {
    if (isConstant(left)) return this.scaled(at, right, left.constant);
    if (isConstant(right)) return this.scaled(at, left, right.constant);
    if (isMonomial(left) && isMonomial(right)) {
      const weight = times(left.values[0], right.values[0]);
      return treeOf({ function: "quadratic", weight, first: left.positions[0], second: right.positions[0] });
    }
    const reciprocals = [reciprocalIn(left), reciprocalIn(right)].filter((part) => part !== undefined);
    if (reciprocals.length === 1) {
      const [{ name, weight, arguments: parts }] = reciprocals;
      const numerator = this.scaled(at, reciprocalIn(left) ? right : left, parts[0].constant);
      return this.apply(at, "ratio", [this.settled(numerator, at), parts[1]], { name, weight });
    }
    const [[first, leading], [second, trailing]] = [left, right].map(factorsOf);
    return this.apply(at, "product", [...leading, ...trailing], { weight: times(first, second) });
  }

  multiplied(at: Place, left: Given<Datum>, right: Given<Datum>): Built {
    const first = this.constant(left, at);
    if (first !== undefined) return this.scaled(at, right, first);
    const second = this.constant(right, at);
    if (second !== undefined) return this.scaled(at, left, second);
    return this.productOfTrees(at, this.settled(left, at), this.settled(right, at));
  }

  /** A divisor as a number, or else as a tree. `at` is where it stands. */
  divisorOf(at: Place, value: Given<Datum>): Built {
    let divisor = this.constant(value, at) ?? this.settled(value, at);
    if (divisor instanceof Tree) {
      const parts = divisor.parts.filter((part) => part.weight !== 0 || !isLinearAbs(part));
      divisor = withParts(divisor, parts);
      if (!isConstant(divisor)) return divisor;
      divisor = divisor.constant;
    }
    if (divisor === 0) this.fail(at, "This denominator is always zero. Divide by something that can be nonzero.");
    return this.computed(divisor, at);
  }

  /** `weight · above / below`, for a `below` from `divisorOf`. Over a number it is a ratio only if it `staysRatio`. */
  divided(at: Place, above: Given<Datum>, below: Built, weight: Scalar = 1, staysRatio = false): Built {
    if (!(below instanceof Tree || staysRatio)) return this.scaled(at, above, weight, below);
    return this.apply(at, "ratio", [this.settled(above, at), this.tree(below, at)], { weight });
  }

  raised(at: Place, value: Given<Datum>, exponent: Scalar): Built {
    if (!isFiniteScalar(exponent)) this.fail(at, TOO_LARGE);
    const base = this.settled(value, at);
    if (isConstant(base)) {
      this.budget.work(20 + Math.min(300, Math.abs(rounded(exponent))));
      const result = power(base.constant, exponent);
      if (Number.isNaN(result) || (base.constant === 0 && rounded(exponent) < 0))
        this.fail(at, `${rounded(base.constant)} to the power ${rounded(exponent)} has no value.`);
      return this.computed(result, at);
    }
    if (exponent === 1) return base;
    if (exponent === 0 && isAffine(base)) return 1;
    if (exponent === 2 && isMonomial(base)) return this.productOfTrees(at, base, base);
    return this.apply(at, "power", [base], { exponent: rounded(exponent) + 0 });
  }

  /** `|w·N/D + c|` is the ratio `|wN + cD| / |D|`. */
  private absolute(at: Place, value: Given<Datum>): Built {
    const tree = this.settled(value, at);
    if (isConstant(tree)) return absolute(tree.constant);
    const part = lonePart(tree);
    if (part?.function !== "ratio" || !part.arguments.every(isAffine)) return this.apply(at, "abs", [tree]);
    const insides = [this.settled(commonNumerator(part, tree.constant), at), part.arguments[1]];
    const sizes = insides.map((inside) => this.apply(at, "abs", [inside]));
    return this.apply(at, "ratio", sizes, { name: part.name });
  }

  /** Of one or more settled trees. */
  extreme(at: Place, name: "min" | "max", trees: readonly Tree[]): Built {
    if (!trees.every(isConstant)) return this.apply(at, name, trees);
    const way = name === "max" ? 1 : -1;
    return trees.map((tree) => tree.constant).reduce((best, next) => (compare(next, best) * way > 0 ? next : best));
  }

  /** A Problem's function of one argument, or one of the `ALIASES`. */
  called(at: Place, spelling: string, argument: Given<Datum>): Built {
    const [name, weight, exact] = ALIASES.get(spelling) ?? [spelling as FunctionName, 1];
    if (name === "abs") return this.absolute(at, argument);
    const tree = this.settled(argument, at);
    if (!isConstant(tree)) return this.apply(at, name, [tree], { weight });
    const number = rounded(tree.constant);
    const result = exact ? exact(number) : FUNCTIONS[name].value([number], 1);
    return result > -Infinity
      ? this.computed(approximate(result), at)
      : this.fail(at, `${spelling}(${number}) has no value.`);
  }
}
