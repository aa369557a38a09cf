import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ProgressPoint } from "../../../../functions/model/result.ts";
import { drawCurves, type Line } from "../../../plots/draw-curves.ts";
import { boundOf, gapAbove, gapFloor, objectiveOf } from "../../../plots/series.ts";
import { Plot } from "../../plot.tsx";
import { Switch } from "../../switch.tsx";

export interface Run {
  label: string;
  progress: ProgressPoint[];
}

const VIEWS = ["Values", "Gap"] as const;
type View = (typeof VIEWS)[number];

function linesOf(runs: Run[], view: View): Line[] {
  const floor = gapFloor(runs.map(({ progress }) => progress));
  return runs.flatMap(({ progress }, color): Line[] => {
    if (view === "Gap") return [{ progress, color, measure: gapAbove(floor) }];
    return [
      { progress, color, measure: objectiveOf },
      { progress, color: runs.length > 1 ? color : 1, measure: boundOf, isDashed: true },
    ];
  });
}

function Key({ color, isDashed, children }: { color: string; isDashed?: boolean; children: string }): VNode {
  return (
    <li class={isDashed ? "dashed" : undefined} style={{ "--key": `var(--${color})` }}>
      {children}
    </li>
  );
}

/** The best value and the bound of each run, against counted work. */
export function Curves({ runs }: { runs: Run[] }): VNode {
  const isOverlay = runs.length > 1;
  const [chosen, setChosen] = useState<View>();
  const view = chosen ?? (isOverlay ? "Gap" : "Values");
  const subject = view === "Gap" ? "The gap" : "The best value and the bound";
  return (
    <figure class="padded stack">
      <Plot
        label={`${subject}, plotted against work`}
        draw={(frame, width) => drawCurves(frame, linesOf(runs, view), { width, isGap: view === "Gap", isOverlay })}
        inputs={[runs, view]}
      />
      <figcaption class="row spread">
        <ul class="legend">
          {isOverlay &&
            runs.map(({ label }, position) => (
              <Key key={label} color={`series-${position}`}>
                {label}
              </Key>
            ))}
          {view === "Values" && (
            <>
              <Key color={isOverlay ? "muted" : "series-0"}>Best value</Key>
              <Key color={isOverlay ? "muted" : "series-1"} isDashed>
                Bound
              </Key>
            </>
          )}
          {view === "Gap" && !isOverlay && <Key color="series-0">Gap</Key>}
        </ul>
        <Switch choices={VIEWS} chosen={view} onChoose={setChosen} />
      </figcaption>
    </figure>
  );
}
