// What a reading tells of a model's data.
import { isScalar, rounded } from "../../../expression/tree/scalar.ts";
import type { Expansion } from "../../source.ts";
import type { TableModel } from "../../tables/answer.ts";
import { type Key, Table } from "../../tables/index.ts";
import type { Scope } from "./scope.ts";
import { CellRef, RowRef, type Value, Vector } from "./values.ts";

/** The data of a model, and what the model makes of it. */
export interface ModelData extends TableModel {
  /** The single numbers and texts in force. One that only the option `data` supplies has no line. */
  definitions: { name: string; value: number | string; line?: number }[];
  expansion: Expansion;
}

type Sets = ModelData["families"][number]["sets"];

/** The keys of each index, over all members. */
function setsOf(vector: Vector): Sets {
  const sets: Sets = [];
  for (let level = [vector]; level.length; ) {
    const keys = new Set<Key>();
    const next: Vector[] = [];
    for (const each of level)
      for (let place = 0; place < each.length; place++) {
        keys.add(each.keyAt(place));
        const member = each.at(place);
        if (member instanceof Vector) next.push(member);
      }
    const table = level[0].naming?.table?.name;
    sets.push({ ...(table === undefined ? {} : { table }), keys: [...keys] });
    level = next;
  }
  return sets;
}

function singleValue(value: Value): Key | undefined {
  if (value instanceof CellRef) return value.table.shown(value.row, value.column);
  if (value instanceof RowRef) return value.key;
  if (typeof value === "string") return value;
  return isScalar(value) && Number.isFinite(rounded(value)) ? rounded(value) : undefined;
}

export function reportData(scope: Scope, quantities: Set<string>, isMentioned: (name: string) => boolean): ModelData {
  const { defined, families, lines } = scope.names;
  const model: ModelData = { tables: [], families: [], definitions: [], expansion: scope.budget.used };
  for (const { name, members } of families.values())
    if (members) model.families.push({ name, kind: "variables", sets: setsOf(members.vector()) });
  for (const [name, value] of defined) {
    const single = singleValue(value);
    const line = lines.get(name);
    if (single !== undefined) model.definitions.push({ name, value: single, ...(line ? { line } : {}) });
    else if (value instanceof Table && isMentioned(name) && !model.tables.includes(value)) model.tables.push(value);
    else if (value instanceof Vector && quantities.has(name))
      model.families.push({ name, kind: "quantities", sets: setsOf(value) });
  }
  return model;
}
