import type { SolveOptions } from "../../functions/api/schemas.ts";
import type { Settings } from "../storage/draft.ts";
import { METHOD_LABELS, METHOD_NAMES } from "./methods.ts";

export type NumberField = "relativeGap" | "absoluteGap" | "timeLimit";

interface NumberRule {
  label: string;
  placeholder: string;
  /** What each unit that may follow the number multiplies it by. */
  units: Record<string, number>;
  advice: string;
}

export const NUMBER_FIELDS: Record<NumberField, NumberRule> = {
  relativeGap: {
    label: "Relative gap",
    placeholder: "1e-6",
    units: { "%": 0.01 },
    advice: "Write a number that is not negative, such as 0.001 or 0.1%.",
  },
  absoluteGap: {
    label: "Absolute gap",
    placeholder: "1e-6",
    units: {},
    advice: "Write a number that is not negative, such as 0.001.",
  },
  timeLimit: {
    label: "Time limit",
    placeholder: "10 s",
    units: { s: 1, min: 60, h: 3600 },
    advice: "Write a time above zero, such as 20, 2.5 min or 1 h.",
  },
};

/** NaN where the text is not a number that the field takes. */
function numberIn(field: NumberField, text: string): number {
  const [, digits, unit] = /^((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([a-z%]*)$/.exec(text.toLowerCase()) ?? [];
  const value = Number(digits) * (unit ? NUMBER_FIELDS[field].units[unit] : 1);
  return Number.isFinite(value) && (value > 0 || field !== "timeLimit") ? value : Number.NaN;
}

/** The options that the settings spell, and the fields that spell none. An empty field leaves the default. */
export function optionsOf(settings: Settings): { options: SolveOptions; invalid: NumberField[] } {
  const options: SolveOptions = {
    method: METHOD_NAMES.find((name) => name === settings.method && name !== "auto"),
    objective: settings.objective.trim() || undefined,
  };
  const invalid: NumberField[] = [];
  for (const field of Object.keys(NUMBER_FIELDS) as NumberField[]) {
    const text = settings[field].trim();
    if (!text) continue;
    const value = numberIn(field, text);
    if (Number.isNaN(value)) invalid.push(field);
    else options[field] = value;
  }
  return { options, invalid };
}

/** The options that differ from the defaults, so that none acts unseen while they are folded away. */
export function changedSettings(settings: Settings): string {
  const { method } = optionsOf(settings).options;
  const numbers = Object.entries(NUMBER_FIELDS).map(([field, { label }]) => {
    const text = settings[field as NumberField].trim();
    return text && `${label.toLowerCase()} ${text}`;
  });
  return [method && METHOD_LABELS[method], ...numbers].filter(Boolean).join(", ");
}
