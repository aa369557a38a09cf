import type { VNode } from "preact";
import { needsBackground, REQUEST_SECONDS } from "../../api/paths.ts";
import { draft } from "../../storage/draft.ts";
import { METHOD_LABELS, METHOD_NAMES } from "../../text/methods.ts";
import { NUMBER_FIELDS, type NumberField, optionsOf } from "../../text/settings.ts";

function NumberInput({ field, isInvalid }: { field: NumberField; isInvalid: boolean }): VNode {
  const { label, placeholder } = NUMBER_FIELDS[field];
  return (
    <div class="field">
      <label for={field}>{label}</label>
      <input
        id={field}
        value={draft.current.value[field]}
        placeholder={placeholder}
        autocomplete="off"
        aria-invalid={isInvalid}
        aria-describedby={isInvalid ? `${field}-advice` : undefined}
        onInput={(event) => draft.update({ [field]: event.currentTarget.value })}
      />
    </div>
  );
}

export function SettingsFields(): VNode {
  const current = draft.current.value;
  const { options, invalid } = optionsOf(current);
  return (
    <div class="settings">
      <div class="field">
        <label for="method">Method</label>
        <select
          id="method"
          value={current.method}
          onChange={(event) => draft.update({ method: event.currentTarget.value })}
        >
          {METHOD_NAMES.map((name) => (
            <option key={name} value={name}>
              {METHOD_LABELS[name]}
            </option>
          ))}
        </select>
      </div>
      {(Object.keys(NUMBER_FIELDS) as NumberField[]).map((field) => (
        <NumberInput key={field} field={field} isInvalid={invalid.includes(field)} />
      ))}
      {invalid.map((field) => (
        <p key={field} id={`${field}-advice`} class="advice small">
          {NUMBER_FIELDS[field].label}: {NUMBER_FIELDS[field].advice}
        </p>
      ))}
      <p class="muted small">
        The search ends when either gap is met.{" "}
        {needsBackground(options)
          ? "It will run in the background, where you can watch it, cancel it or leave it."
          : `With a time limit above ${REQUEST_SECONDS} s, it runs in the background.`}
      </p>
    </div>
  );
}

export function ObjectiveField(): VNode {
  return (
    <div class="field objective-field">
      <label for="objective">Objective, in place of the file’s own. A name is a variable or a row.</label>
      <input
        id="objective"
        value={draft.current.value.objective}
        placeholder="maximize PROFIT / (HOURS + 1)"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        onInput={(event) => draft.update({ objective: event.currentTarget.value, isEdited: true })}
      />
    </div>
  );
}
