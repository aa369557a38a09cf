import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";
import {
  amountOf,
  DECISIONS,
  firstPlan,
  type Limit,
  measuresOf,
  type Plan,
  writeModel,
} from "../../data/first-model.ts";
import type { Sheet } from "../../data/sheet.ts";
import type { ShownEntry } from "../../data/shown.ts";
import { openText } from "../../storage/draft.ts";
import { Card } from "../card.tsx";

type Choices<Value> = [value: Value, label: string][];

interface ChoiceProps<Value> {
  label: string;
  /** In a line that reads as a sentence, the label is for screen readers alone. */
  isInSentence?: boolean;
  choices: Choices<Value>;
  value: Value;
  onChoose(value: NoInfer<Value>): void;
}

function Choice<Value>({ label, isInSentence, choices, value, onChoose }: ChoiceProps<Value>): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id} class={isInSentence ? "visually-hidden" : undefined}>
        {label}
      </label>
      <select id={id} onChange={({ currentTarget }) => onChoose(choices[currentTarget.selectedIndex][0])}>
        {choices.map(([each, text], position) => (
          <option key={position} selected={each === value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

const SIGNS: Choices<Limit["sign"]> = [
  ["<=", "at most"],
  [">=", "at least"],
];
const SENSES: Choices<Plan["sense"]> = [
  ["maximize", "Highest"],
  ["minimize", "Lowest"],
];
const KINDS = Object.entries(DECISIONS).map(([kind, { label }]) => [kind, label]) as Choices<Plan["decision"]>;

const isFaulty = (limit: Limit): boolean => limit.amount.trim() !== "" && amountOf(limit) === undefined;

interface LimitProps {
  label: string;
  limit: Limit;
  totals: Choices<string | null>;
  groups: Choices<string | null>;
  onChange(limit: Limit): void;
}

function LimitFields({ label, limit, totals, groups, onChange }: LimitProps): VNode {
  const change = (fields: Partial<Limit>): void => onChange({ ...limit, ...fields });
  return (
    <div class="limit">
      <Choice
        isInSentence
        label={`${label}: total`}
        choices={totals}
        value={limit.total}
        onChoose={(total) => change({ total })}
      />
      <Choice
        isInSentence
        label={`${label}: side`}
        choices={SIGNS}
        value={limit.sign}
        onChoose={(sign) => change({ sign })}
      />
      <input
        aria-label={`${label}: amount`}
        aria-invalid={isFaulty(limit)}
        value={limit.amount}
        placeholder="no limit"
        autocomplete="off"
        onInput={({ currentTarget }) => change({ amount: currentTarget.value })}
      />
      <Choice
        isInSentence
        label={`${label}: scope`}
        choices={groups}
        value={limit.each}
        onChoose={(each) => change({ each })}
      />
    </div>
  );
}

interface PlanProps {
  name: string;
  sheet: Sheet;
  onWrite(plan: Plan): void;
}

function PlanFields({ name, sheet, onWrite }: PlanProps): VNode {
  const [plan, setPlan] = useState(() => firstPlan(sheet));
  const change = (fields: Partial<Plan>): void => setPlan({ ...plan, ...fields });
  const { limits } = plan;
  const measures = measuresOf(sheet).map((heading): [string, string] => [heading, heading]);
  const totals: Choices<string | null> = [
    ...measures,
    [null, plan.decision === "pick" ? "number chosen" : "total decided"],
  ];
  const grouping = sheet.headings.filter((heading, column) => heading && sheet.columns[column].hasGroups);
  const groups: Choices<string | null> = [
    [null, "in all"],
    ...grouping.map((heading): [string, string] => [heading, `per ${heading}`]),
  ];
  const added: Limit = {
    total: plan.sense === "minimize" ? plan.top : plan.bottom,
    sign: "<=",
    amount: "",
    each: null,
  };
  const hasFault = limits.some(isFaulty);
  return (
    <form
      class="plan"
      onSubmit={(event) => {
        event.preventDefault();
        if (!hasFault) onWrite(plan);
      }}
    >
      <div class="plan-line">
        <Choice
          label={`For each row of ${name}, decide`}
          choices={KINDS}
          value={plan.decision}
          onChoose={(decision) => change({ decision })}
        />
        {plan.decision !== "pick" && (
          <Choice<string | null>
            label="Up to"
            choices={[[null, "no limit"], ...measures]}
            value={plan.most}
            onChoose={(most) => change({ most })}
          />
        )}
      </div>
      <div class="plan-line">
        <Choice label="Aim for the" choices={SENSES} value={plan.sense} onChoose={(sense) => change({ sense })} />
        <Choice label="Total of" choices={totals} value={plan.top} onChoose={(top) => change({ top })} />
        <Choice label="Divided by" choices={totals} value={plan.bottom} onChoose={(bottom) => change({ bottom })} />
      </div>
      <fieldset>
        <legend>Keep</legend>
        {limits.map((limit, position) => (
          <LimitFields
            key={position}
            label={`Limit ${position + 1}`}
            limit={limit}
            totals={totals}
            groups={groups}
            onChange={(changed) => change({ limits: limits.with(position, changed) })}
          />
        ))}
        <p class={`small ${hasFault ? "advice" : "muted"}`} aria-live="polite">
          Write a number such as 1200.5, or a share of the whole column such as 60%.
        </p>
      </fieldset>
      <div class="row spread preview-foot">
        <button type="button" onClick={() => change({ limits: [...limits, added] })}>
          Add a limit
        </button>
        <button type="submit" class="primary">
          Write the model
        </button>
      </div>
    </form>
  );
}

/** Writes a first model into the empty editor. At least one of the entries is a table. */
export function ModelForm({ entries, onWritten }: { entries: ShownEntry[]; onWritten(): void }): VNode {
  const tables = entries.flatMap(({ name, sheet }) => (sheet ? [{ name, sheet }] : []));
  const [chosen, setChosen] = useState("");
  const { name, sheet } = tables.find((table) => table.name === chosen) ?? tables[0];
  async function write(plan: Plan): Promise<void> {
    await openText(
      writeModel(
        name,
        plan,
        entries.map((entry) => entry.name),
      ),
      { isEdited: true },
    );
    onWritten();
  }
  const choices = tables.map((table): [string, string] => [table.name, table.name]);
  return (
    <Card
      title="Start a model from the table"
      class="preview starter"
      aside={
        tables.length > 1 && <Choice isInSentence label="Table" choices={choices} value={name} onChoose={setChosen} />
      }
    >
      <PlanFields key={`${name} ${measuresOf(sheet)}`} name={name} sheet={sheet} onWrite={write} />
    </Card>
  );
}
