import uPlot from "uplot";
import type { SweepPoint } from "../../functions/model/result.ts";
import { shortNames } from "../text/short-names.ts";
import { axesOf, frameOf, tokenOf, valueMargin } from "./axes.ts";

type Point = SweepPoint & { isTurn: boolean };

interface Layout {
  width: number;
  across: string;
  up: string;
}

/** In pixels. */
const LETTER_WIDTH = 8;
const LONGEST_NAME = 12;

/** The proved points are joined where the values are numbers, and side by side where they are names. The rest are rings. */
export function drawSweep(parent: HTMLElement, given: Point[], { width, across, up }: Layout): uPlot {
  const isOrdered = given.every(({ value }) => typeof value === "number");
  const points = isOrdered ? given.toSorted((a, b) => Number(a.value) - Number(b.value)) : given;
  const places = points.map(({ value }, place) => (isOrdered ? Number(value) : place));
  const objectives = points.map(({ status, objective }) => (status === "optimal" ? objective : null));
  const unproved = points.map(({ status, objective }) => (status === "optimal" ? null : objective));
  const turns = points.map(({ isTurn }, place) => (isTurn ? objectives[place] : null));

  const dots = (color: string, size: number, inside = color): uPlot.Series => {
    const stroke = tokenOf(parent, color);
    return { stroke, width: 2, points: { show: true, size, width: 2, fill: tokenOf(parent, inside) } };
  };
  const unjoined = { paths: () => null };
  const [acrossAxis, upAxis] = axesOf(parent, across, up);
  const labels = shortNames(
    points.map(({ value }) => String(value)),
    LONGEST_NAME,
  );
  const longest = Math.max(...labels.map(({ length }) => length));
  const every = Math.ceil((points.length * (longest + 2) * LETTER_WIDTH) / width);
  const names: uPlot.Axis = {
    splits: () => places.filter((place) => place % every === 0),
    values: (_plot, ticks) => ticks.map((place) => labels[place]),
  };
  const range = (_plot: uPlot, least: number, most: number): [number, number] => valueMargin(least, most);
  const options: uPlot.Options = {
    ...frameOf(width),
    scales: { x: { time: false, range }, y: { range } },
    series: [
      {},
      { ...dots("series-0", isOrdered ? 6 : 9), ...(!isOrdered && unjoined) },
      { ...dots("optimum", 10), ...unjoined },
      { ...dots("series-0", 9, "surface"), ...unjoined },
    ],
    axes: [{ ...acrossAxis, ...(!isOrdered && names) }, upAxis],
  };
  return new uPlot(options, [places, objectives, turns, unproved], parent);
}
