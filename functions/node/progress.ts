// The progress line of a running search, and Ctrl-C.
import { runInThisContext } from "node:vm";
import { escapeUnsafe } from "../formats/characters.ts";
import type { Controls, Progress } from "../library/controls.ts";
import { Interruption } from "../model/meter.ts";
import { counted, formatGap, formatNumber } from "../model/numbers.ts";
import { safeLines } from "./terminal.ts";

const CLEAR_LINE = "\r\u001b[K";
const REDRAW_MILLISECONDS = 100;
const INTERRUPTED = 130;

function showsProgress(): boolean {
  return process.stderr.isTTY && process.env.TERM !== "dumb";
}

export function printAboveProgress(line: string): void {
  process.stderr.write((showsProgress() ? CLEAR_LINE : "") + safeLines([line]));
}

function describeSearch({ nodes, objective, bound }: Progress): string {
  const gap = objective === null || bound === null ? null : Math.abs(objective - bound);
  return `best ${formatNumber(objective)}  bound ${formatNumber(bound)}  gap ${formatGap(gap)}  ${counted(nodes, "node")}`;
}

const READING = Symbol.for("ratiopt.reading");

/** Lets Ctrl-C end a reading, during which no listener can run. Any listener hears of it afterwards. */
export function breakably<Outcome>(read: () => Outcome): Outcome {
  Reflect.set(globalThis, READING, read);
  try {
    return runInThisContext(`globalThis[Symbol.for("${READING.description}")]()`, {
      breakOnSigint: true,
      displayErrors: false,
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    process.emit("SIGINT");
    throw new Interruption("cancelled");
  } finally {
    Reflect.deleteProperty(globalThis, READING);
  }
}

/** Runs a search with a progress line on a terminal. Ctrl-C ends it with what it has; a second one quits. */
export async function watched<Outcome>(
  label: string,
  search: (controls: Controls) => Promise<Outcome>,
): Promise<Outcome> {
  const { stderr } = process;
  const controller = new AbortController();
  const interrupt = (): void => (controller.signal.aborted ? process.exit(INTERRUPTED) : controller.abort());
  const started = performance.now();
  let drawn = started;
  let hasPlan = false;

  const draw = (describe: () => string, isUrgent = false): void => {
    const now = performance.now();
    if (now - (isUrgent ? started : drawn) < REDRAW_MILLISECONDS) return;
    drawn = now;
    const line = escapeUnsafe(`${label}${((now - started) / 1000).toFixed(1)} s  ${describe()}`);
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
  };
  const listeners: Controls = {
    onProgress(progress) {
      draw(() => describeSearch(progress), !hasPlan && progress.objective !== null);
      hasPlan = progress.objective !== null;
    },
    onPoint: ({ value, status, objective }, index, count) =>
      draw(() => `point ${index + 1} of ${count}  at ${value}: ${status} ${formatNumber(objective)}`),
  };

  process.on("SIGINT", interrupt);
  try {
    return await search({ signal: controller.signal, ...(showsProgress() && listeners) });
  } finally {
    process.off("SIGINT", interrupt);
    if (drawn !== started) stderr.write(CLEAR_LINE);
  }
}
