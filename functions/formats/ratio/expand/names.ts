import type { Table } from "../../tables/index.ts";
import type { Label, StatementOf } from "../syntax/tree.ts";
import type { Members } from "./members.ts";
import type { Value } from "./values.ts";

/** What is known so far of the variables of one name with indices. */
export interface FamilyEntry {
  readonly name: string;
  /** The declarations that say which members it has. */
  readonly declarations: [StatementOf<"declaration">, Label][];
  members?: Members;
  /** How many indices it has. */
  arity?: number;
  /** Where it is not declared: for each index, the table whose rows it stands for. */
  readonly tables: (Table | undefined)[];
  /** Of members with a comma in a key: their keys, by their names. */
  readonly spellings: Map<string, string>;
}

/** What the names of a model stand for. */
export class Names {
  readonly defined = new Map<string, Value>();
  readonly families = new Map<string, FamilyEntry>();
  /** The line of each definition and table in the text, whether or not it has been reached. */
  readonly lines = new Map<string, number>();
  /** The definition that is being given its members. */
  growing?: string;

  family(name: string): FamilyEntry {
    const family = this.families.get(name) ?? { name, declarations: [], tables: [], spellings: new Map() };
    this.families.set(name, family);
    return family;
  }
}
