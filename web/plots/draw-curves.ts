import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import type { ProgressPoint } from "../../functions/model/result.ts";
import { formatNumber } from "../text/numbers.ts";
import { type Measure, sampled, settledRange, sharedWork } from "./series.ts";

export interface Line {
  progress: ProgressPoint[];
  measure: Measure;
  /** Which of the style sheet's series colours. */
  color: number;
  isDashed?: boolean;
}

interface Layout {
  width: number;
  isGap: boolean;
  /** Methods differ in work by orders of magnitude, so an overlay's work axis is logarithmic. */
  isOverlay: boolean;
}

const HEIGHT = 290;
const LINEAR = 1;
const LOGARITHMIC = 3;
const DIGIT_WIDTH = 7;

/** Powers of ten, thinned to about six. */
function decades(least: number, most: number): number[] {
  const [first, last] = [Math.ceil(Math.log10(least) - 1e-9), Math.floor(Math.log10(most) + 1e-9)];
  const step = Math.max(1, Math.ceil((last - first) / 6));
  return Array.from(
    { length: Math.floor((last - first) / step) + 1 },
    (_, index) => 10 ** (last - index * step),
  ).reverse();
}

/** A little room on either side; over a short range, enough to take in two powers of ten for the ticks. */
function logarithmicMargin(least: number, most: number): [number, number] {
  if (most > 100 * least) return [least / 1.6, most * 1.6];
  return [10 ** Math.floor(Math.log10(least * 0.9)), 10 ** Math.ceil(Math.log10(most * 1.1))];
}

function scale(isLogarithmic: boolean, linearMargin: typeof logarithmicMargin): uPlot.Scale {
  const margin = isLogarithmic ? logarithmicMargin : linearMargin;
  return {
    time: false,
    distr: isLogarithmic ? LOGARITHMIC : LINEAR,
    range: (_plot, least, most) => (least === null ? [0.1, 1] : margin(least, most)),
  };
}

/** A flat curve gets a margin too, and one wide enough that the ticks differ. */
function valueMargin(least: number, most: number): [number, number] {
  const margin = Math.max((most - least) * 0.1, Math.abs(most) * 1e-5) || 1;
  return [least - margin, most + margin];
}

export function drawCurves(parent: HTMLElement, lines: Line[], { width, isGap, isOverlay }: Layout): uPlot {
  const style = getComputedStyle(parent);
  const token = (name: string): string => style.getPropertyValue(`--${name}`);
  const works = sharedWork(lines.map(({ progress }) => progress)).filter((work) => work > 0 || !isOverlay);
  const values = lines.map(({ progress, measure }) => sampled(progress, measure, works));
  const font = `12px ${token("sans")}`;

  const axis = (isLogarithmic: boolean): uPlot.Axis => ({
    font,
    labelFont: font,
    labelSize: 18,
    stroke: token("muted"),
    grid: { stroke: token("line"), width: 1 },
    ticks: { show: false },
    values: (_plot, ticks) => ticks.map((tick) => formatNumber(tick, 8)),
    ...(isLogarithmic && {
      splits: (_plot, _axis, least, most) => decades(least, most),
      filter: (_plot, ticks) => ticks,
    }),
  });
  const series = lines.map(({ color, isDashed }, position): uPlot.Series => {
    const stroke = token(`series-${color}`);
    const last = values[position].findLastIndex((value) => value !== null);
    return {
      stroke,
      width: 2,
      dash: isDashed ? [5 * devicePixelRatio, 4 * devicePixelRatio] : undefined,
      paths: uPlot.paths.stepped?.({ align: 1 }),
      // The end is marked, so that a search of a single step still shows.
      points: {
        show: true,
        filter: last < 0 ? [] : [last],
        size: isDashed ? 11 : 7,
        width: 1.5,
        fill: isDashed ? "transparent" : stroke,
      },
    };
  });

  const options: uPlot.Options = {
    width,
    height: HEIGHT,
    padding: [10, 18, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: scale(isOverlay, (_least, most) => [0, most * 1.03 || 1]),
      y: scale(isGap, () => valueMargin(...settledRange(works, values))),
    },
    series: [{}, ...series],
    axes: [
      {
        ...axis(isOverlay),
        space: 64,
        size: 26,
        label: "Work units (one is about a second)",
      },
      {
        ...axis(isGap),
        space: 36,
        label: isGap ? "Gap" : "Objective",
        size: (_plot, labels) => 12 + DIGIT_WIDTH * Math.max(2, ...(labels ?? []).map((label) => label.length)),
      },
    ],
  };
  return new uPlot(options, [works, ...values], parent);
}
