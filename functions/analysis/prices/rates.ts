// The rates at which an optimum follows its limits: the multipliers of its first-order conditions.
import { gradientOf, pointOf } from "../../expression/derivatives.ts";
import { isPiecewiseLinear } from "../../expression/graph.ts";
import { isBinding } from "../../model/binding.ts";
import { expressionValue } from "../../model/evaluate.ts";
import { isDiscrete } from "../../model/problem.ts";
import type { Steps } from "../../solver/base/steps.ts";
import { charge } from "../../solver/base/work.ts";
import { SensitivityLp } from "../../solver/lp/sensitivity.ts";
import type { Host } from "../../solver/lp/types.ts";
import { type Neighbourhood, neighbourhoodOf } from "./near-limits.ts";
import { freeColumns, newtonStep } from "./newton.ts";
import { movedTo, type Optimum } from "./optimum.ts";
import { type Sides, sidesOf } from "./sides.ts";
import { Tangent } from "./tangent.ts";

export interface Rates {
  /** Of the limits that bind: by the variable's position, or the row's after all the variables. */
  sides: (Sides | undefined)[];
  /** Whether every kink is known. */
  isComplete: boolean;
}

/** One smooth piece of the problem at the optimum, with one set of duals. */
interface SmoothPiece {
  optimum: Optimum;
  tangent: Tangent;
  around: Neighbourhood;
  lp: SensitivityLp;
  step: Float64Array;
  /** The share of the objective's slope that the limits do not account for. */
  remainder: number;
  /** Of taking the slopes once. */
  work: number;
}

/** Newton's method, and the sides of kinks, may each take this share of the solve's work; more where few rows bind. */
const REFINING = { share: 0.02, fewRows: 60, newton: 0.03, sides: 0.15 };

/** Newton's method: its steps, its unknowns, the remainder that is good enough, and its longest step, in radii. */
const NEWTON = { steps: 3, unknowns: 200, remainder: 1e-7, radii: 100 };

/** Ties make this many smooth pieces at most, or else one set of multipliers must serve for them all. */
const MOST_PIECES = 16;

/** Past this remainder, the optimum may have no multipliers at all. */
const LARGEST_REMAINDER = 0.05;

/** A row that stops short of its limit has no price if its slope changes by more than this share on the way there. */
const LARGEST_BEND = 0.1;

const UNKNOWN: Sides = { rising: null, falling: null };
const UNTRIED: Partial<Sides> = {};

function* pieceAt(host: Host, optimum: Optimum, choices: number[] | undefined): Steps<SmoothPiece | undefined> {
  const tangent = new Tangent(optimum.graph, optimum.point, choices);
  const around = neighbourhoodOf(optimum, tangent);
  charge(host.tally, 300 * around.cone.lower.length);
  const before = host.tally.work;
  charge(host.tally, 2000 + tangent.entries + 10 * around.cone.lower.length);
  const work = host.tally.work - before;
  host.tally.lpSolves++;
  const lp = new SensitivityLp(host, around.cone);
  const step = yield* lp.solve();
  return step && { optimum, tangent, around, lp, step, remainder: lp.close(step), work };
}

function allowanceOf({ around }: SmoothPiece, solveWork: number, use: "newton" | "sides"): number {
  return Math.max(around.cone.rows.length <= REFINING.fewRows ? REFINING[use] : 0, REFINING.share * solveWork);
}

/** The piece at a point nearer to the true optimum, where that is worth its work. */
function* sharpened(host: Host, first: SmoothPiece, solveWork: number): Steps<SmoothPiece> {
  const end = host.tally.work + allowanceOf(first, solveWork, "newton");
  const unexplained = ({ remainder, around }: SmoothPiece): number => remainder * Math.abs(around.costUnit);
  let piece = first;
  for (let steps = 0; steps < NEWTON.steps && piece.remainder > NEWTON.remainder; steps++) {
    const { optimum, around, lp } = piece;
    const free = freeColumns(around).length;
    const work = (free + 1) * piece.work;
    if (free + around.cone.rows.length > NEWTON.unknowns || host.tally.work + work > end) break;
    host.tally.work += work;
    const values = newtonStep(piece.tangent, around, lp.duals, NEWTON.radii * optimum.radius);
    const moved = values && movedTo(optimum, values);
    const next = moved && (yield* pieceAt(host, moved, []));
    if (!next || next.tangent.ties.length || !(unexplained(next) < unexplained(piece))) break;
    piece = next;
  }
  return piece;
}

/** Whether the objective really gains along a step that no limit's slope forbids, as where two discs just touch. */
function lacksMultipliers({ optimum, tangent, step, remainder }: SmoothPiece): boolean {
  if (remainder <= LARGEST_REMAINDER) return false;
  const { problem, point, objective, radius } = optimum;
  const values = Array.from(point.values, (value, j) => value + radius * step[j]);
  const change = expressionValue(problem.objective, { ...point, values }) - objective;
  const noise = 10 * radius ** 2 * Math.max(1, Math.abs(objective));
  return tangent.isRelaxed || (problem.sense === "min" ? -change : change) > noise;
}

/** Whether a curved row has another slope at its limit than at the solution, as a logarithm has near its pole. */
function bendsBeforeLimit(host: Host, { optimum, tangent, around }: SmoothPiece, row: number): boolean {
  const { graph, point } = tangent;
  const [form, distance] = [around.forms[row], around.distances[row]];
  const isOnLimit = isBinding({ value: optimum.rowValues[around.positions[row]], slack: Math.abs(distance), price: 0 });
  if (!form || isOnLimit || isPiecewiseLinear(graph, form.index)) return false;
  charge(host.tally, 10 * point.length);
  const slopes = gradientOf(graph, point, form).subarray(0, graph.variableCount);
  const direction = slopes.map((slope, j) => (around.cone.scale[j] ? slope * around.cone.scale[j] ** 2 : 0));
  const along = (at: Float64Array): number => direction.reduce((sum, step, j) => sum + (step && step * at[j]), 0);
  const length = distance / along(slopes);
  const atLimit = pointOf(
    graph,
    direction.map((step, j) => point[j] + length * step),
  );
  return !(Math.abs(along(gradientOf(graph, atLimit, form)) / along(slopes) - 1) <= LARGEST_BEND);
}

/** `work` is for telling the sides of kinks apart. */
function* ratesOfPiece(host: Host, piece: SmoothPiece, work: number): Steps<Rates> {
  const { lp, around } = piece;
  const { variables } = piece.optimum.problem;
  const { cone, positions, costUnit, steep } = around;
  const width = cone.scale.length;
  const hasMultipliers = !lacksMultipliers(piece);
  const sides: Rates["sides"] = Array(variables.length + piece.optimum.rowValues.length);
  const limitOf = (line: number): number => (line < width ? line : variables.length + positions[line - width]);
  const binding = (from: number, to: number): number[] => {
    const lines: number[] = [];
    for (let line = from; line < to; line++) {
      if ((cone.lower[line] !== 0 && cone.upper[line] !== 0) || (line < width && isDiscrete(variables[line]))) continue;
      const isKnown = hasMultipliers && !steep.has(line);
      if (isKnown && (line < width || !bendsBeforeLimit(host, piece, line - width))) lines.push(line);
      else sides[limitOf(line)] = UNKNOWN;
    }
    return lines;
  };
  const groups = [binding(width, width + positions.length), binding(0, variables.length)];
  const tried = yield* sidesOf(lp, cone, groups, host.tally, work);
  lp.dispose();

  for (const lines of groups)
    lines.forEach((line) => {
      const factor = costUnit / (line < width ? cone.scale[line] : cone.rows[line - width].unit);
      const { rising = lp.duals[line], falling = lp.duals[line] } = tried.sides.get(line) ?? UNTRIED;
      sides[limitOf(line)] = { rising: rising && factor * rising, falling: falling && factor * falling };
    });
  return { sides, isComplete: tried.isComplete };
}

/** Where smooth pieces meet, the optimum follows a limit into whichever piece serves it best. */
function bestOf(sense: number, { sides, isComplete }: Rates, other: Rates): Rates {
  const least = (sign: number, a: number | null, b: number | null): number | null =>
    a === null || (b !== null && sign * b < sign * a) ? b : a;
  other.sides.forEach(({ rising, falling } = UNKNOWN, limit) => {
    const known = sides[limit] ?? UNKNOWN;
    sides[limit] = { rising: least(sense, known.rising, rising), falling: least(-sense, known.falling, falling) };
  });
  return { sides, isComplete: isComplete && other.isComplete };
}

/** Undefined where an LP fails. */
export function* ratesOf(host: Host, optimum: Optimum, solveWork: number): Steps<Rates | undefined> {
  const first = yield* pieceAt(host, optimum, []);
  if (!first) return undefined;
  const { ties } = first.tangent;
  const work = allowanceOf(first, solveWork, "sides");
  if (!ties.length) return yield* ratesOfPiece(host, yield* sharpened(host, first, solveWork), work);

  const pieces = ties.reduce((product, tied) => product * tied, 1);
  if (pieces > MOST_PIECES || first.work * pieces > work) {
    first.lp.dispose();
    const all = yield* pieceAt(host, optimum, undefined);
    return all && { ...(yield* ratesOfPiece(host, all, 0)), isComplete: false };
  }
  let rates = yield* ratesOfPiece(host, first, work / 2);
  for (let count = 1; count < pieces; count++) {
    const choices = ties.map((tied, at) => Math.floor(count / ties.slice(0, at).reduce((a, b) => a * b, 1)) % tied);
    const piece = yield* pieceAt(host, optimum, choices);
    if (!piece) return undefined;
    rates = bestOf(optimum.problem.sense === "min" ? 1 : -1, rates, yield* ratesOfPiece(host, piece, work / pieces));
  }
  return rates;
}
