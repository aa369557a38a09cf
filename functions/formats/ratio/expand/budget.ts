import { spend } from "../../../model/meter.ts";
import type { Expansion } from "../../source.ts";

/** Far beyond any model that can be solved, and short of what would hang or crash a process. */
const DEFAULT_LIMITS: Expansion = { steps: 2e9, bytes: 1e9 };

/** Counts the work and the memory of an expansion. A statement is counted from its first loop, list or definition on. */
export class Allowance {
  /** The memory is the most that was in use at once. */
  readonly used: Expansion = { steps: 0, bytes: 0 };
  /** Memory for values that go once their row is stored. Setting it back to an earlier reading frees what came since. */
  held = 0;
  private kept = 0;
  private counting = false;
  private readonly limits: Expansion;
  private readonly refuse: (message: string) => never;

  constructor(limits: Partial<Expansion> | undefined, refuse: (message: string) => never) {
    this.limits = { steps: limits?.steps ?? DEFAULT_LIMITS.steps, bytes: limits?.bytes ?? DEFAULT_LIMITS.bytes };
    this.refuse = refuse;
  }

  startStatement(): void {
    this.counting = false;
    this.held = 0;
  }

  /** For work that the text does not spell out. */
  expand(steps: number): void {
    this.counting = true;
    this.work(steps);
  }

  work(steps: number): void {
    // A range that could never be gone through is refused below, however little time is left.
    if (steps <= this.limits.steps) spend(steps);
    if (!this.counting) return;
    this.used.steps += steps;
    if (this.used.steps > this.limits.steps) this.exceed("steps", `${this.limits.steps.toLocaleString("en-US")} steps`);
  }

  hold(bytes: number): void {
    if (!this.counting) return;
    this.held += bytes;
    this.used.bytes = Math.max(this.used.bytes, Math.ceil(this.kept + this.held));
    if (this.used.bytes > this.limits.bytes)
      this.exceed("bytes", `${Math.round(this.limits.bytes / 1e6)} MB of memory`);
  }

  /** For what stays until the end. Making it takes time too. */
  keep(bytes: number): void {
    if (!this.counting) return;
    this.kept += bytes;
    this.hold(0);
    this.work(Math.floor(bytes / 32));
  }

  private exceed(kind: keyof Expansion, limit: string): never {
    const elsewhere =
      this.limits[kind] < DEFAULT_LIMITS[kind] ? " The command line and the library allow far more." : "";
    this.refuse(`The model expands past ${limit}, the limit here. Use smaller ranges or tables.${elsewhere}`);
  }
}
