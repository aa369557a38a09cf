import type { VNode } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { isWhole, type Problem } from "../../../functions/model/problem.ts";
import type { Result } from "../../../functions/model/result.ts";
import { BANDS, paintRegion, toPixels } from "../../plots/paint-region.ts";
import { type Pair, regionOf, ticksWithin } from "../../plots/region.ts";
import { formatNumber } from "../../text/numbers.ts";
import { useWidth } from "../hooks.ts";

interface RegionPlotProps {
  problem: Problem;
  solution: Record<string, number>;
  status: Result["status"];
}

const MARKS: Partial<Record<Result["status"], string>> = { optimal: "Optimum", unbounded: "A feasible point" };

const HEIGHT = 290;
/** Room for the axes' numbers and names. */
const [TOP, RIGHT, BOTTOM, NAME_WIDTH, DIGIT_WIDTH] = [6, 14, 44, 28, 7];

export function RegionPlot({ problem, solution, status }: RegionPlotProps): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const width = useWidth(frame);
  const names = problem.variables.map(({ name }) => name);
  const best = names.map((name) => solution[name]) as Pair;
  const region = useMemo(() => regionOf(problem, best), [problem, ...best]);

  const [xTicks, yTicks] = region.view.map((range, axis) =>
    ticksWithin(range, axis === 0 ? Math.max(5, width / 80) : 6, isWhole(problem.variables[axis]) ? 1 : 0),
  );
  const left = NAME_WIDTH + DIGIT_WIDTH * Math.max(1, ...yTicks.map((tick) => formatNumber(tick).length));
  const size: Pair = [Math.max(0, width - left - RIGHT), HEIGHT - TOP - BOTTOM];
  useEffect(() => {
    if (canvas.current && size[0] > 0) paintRegion(canvas.current, problem, region, size);
  }, [region, size[0]]);

  const place = (point: Pair): Pair => toPixels(region, size, point);
  const [bestX, bestY] = place(best);
  const where = names.map((name, axis) => `${name} = ${formatNumber(best[axis], 6)}`).join(", ");
  const mark = `${MARKS[status] ?? "Best so far"}: ${where}`;
  return (
    <figure class="padded stack">
      <div
        ref={frame}
        class="plot region"
        role="img"
        aria-label={`The feasible region, coloured by the objective. ${mark}`}
      >
        <canvas
          ref={canvas}
          style={{ left: `${left}px`, top: `${TOP}px`, width: `${size[0]}px`, height: `${size[1]}px` }}
        />
        <svg width={width} height={HEIGHT} aria-hidden="true">
          <g transform={`translate(${left} ${TOP})`}>
            <rect class="frame" width={size[0]} height={size[1]} />

            {xTicks.map((tick) => (
              <text key={tick} x={place([tick, 0])[0]} y={size[1] + 18} text-anchor="middle">
                {formatNumber(tick)}
              </text>
            ))}
            {yTicks.map((tick) => (
              <text key={tick} x={-7} y={place([0, tick])[1] + 4} text-anchor="end">
                {formatNumber(tick)}
              </text>
            ))}
            <text class="axis-name" x={size[0] / 2} y={size[1] + 39} text-anchor="middle">
              {names[0]}
            </text>
            <text
              class="axis-name"
              transform={`translate(${12 - left} ${size[1] / 2}) rotate(${names[1].length > 2 ? -90 : 0})`}
              text-anchor="middle"
            >
              {names[1]}
            </text>
            <circle cx={bestX} cy={bestY} r={7} />
          </g>
        </svg>
      </div>
      <figcaption class="row spread legend">
        <span class="optimum-key">{mark}</span>
        <span class="row">
          Worse
          <span class="ramp" style={{ background: `linear-gradient(to right, ${BANDS.join()})` }} />
          Better
        </span>
      </figcaption>
    </figure>
  );
}
