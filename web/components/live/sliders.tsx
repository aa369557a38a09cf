import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Knob, markOf, scaleOf, spell } from "../../live/scale.ts";
import { formatCount } from "../../text/numbers.ts";
import "../../styles/live.css";

export type MoveListener = (name: string, spelling: string) => void;

function Slider({ knob, onMove }: { knob: Knob; onMove: MoveListener }): VNode {
  const { name } = knob;
  // The scale stays as it is while the slider moves, and centres on a value that comes from anywhere else.
  const [anchor, setAnchor] = useState(knob);
  const [value, setValue] = useState(knob.value);
  const written = useRef(knob.value);
  useLayoutEffect(() => {
    if (knob.value === written.current && knob.isPercent === anchor.isPercent) return;
    written.current = knob.value;
    setAnchor(knob);
    setValue(knob.value);
  }, [knob]);
  const shown = anchor.formula !== undefined && !Number.isInteger(value) ? Number(value.toPrecision(6)) : value;
  // Not a controlled field: an answer that arrives must not take back what is being typed.
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (field.current) field.current.valueAsNumber = shown;
  }, [shown]);

  function move(to: number): void {
    written.current = to;
    setValue(to);
    onMove(name, spell(anchor, to));
  }
  function slide(to: number): void {
    move(to === markOf(anchor.value) ? anchor.value : to);
  }
  function type(input: HTMLInputElement): void {
    const typed = input.valueAsNumber;
    if (!Number.isFinite(typed)) {
      input.valueAsNumber = shown;
      return;
    }
    setAnchor({ ...anchor, value: typed, formula: undefined });
    move(typed);
  }
  return (
    <div class="slider">
      <span>{name}</span>
      <input
        type="range"
        aria-label={name}
        {...scaleOf(anchor)}
        value={value}
        onInput={(event) => slide(event.currentTarget.valueAsNumber)}
      />
      <input
        ref={field}
        type="number"
        step="any"
        aria-label={`Value of ${name}`}
        onChange={(event) => type(event.currentTarget)}
      />
      <span class="muted">{anchor.isPercent && "%"}</span>
    </div>
  );
}

const FIRST_SLIDERS = 8;

export function Sliders({ knobs, onMove }: { knobs: Knob[]; onMove: MoveListener }): VNode | null {
  const [showsAll, setShowsAll] = useState(false);
  if (knobs.length === 0) return null;
  const shown = showsAll ? knobs : knobs.slice(0, FIRST_SLIDERS);
  return (
    <div class="sliders">
      {shown.map((knob) => (
        <Slider key={knob.name} knob={knob} onMove={onMove} />
      ))}
      {shown.length < knobs.length && (
        <button type="button" class="quiet" onClick={() => setShowsAll(true)}>
          Show all {formatCount(knobs.length)} numbers
        </button>
      )}
    </div>
  );
}
