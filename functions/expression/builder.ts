import type { Estimate } from "./estimate.ts";
import type { Exact } from "./exact.ts";
import { columnForm, type Form, fingerprintOf, fullMultipleOf } from "./form.ts";
import { Call, type Graph, type GraphNode, type Indicator, type Operator, type SumNode } from "./graph.ts";
export interface GraphSetting {
  readonly variableCount: number;
  isBinary(variable: number): boolean;
  /** As near to zero as its bounds allow. */
  usualValue(variable: number): number;
  /** Counts work, in entries of typed arrays that are passed over. */
  charge(entries: number): void;
  /** Whether each sum gets a node of its own, as the published methods assume. */
  readonly isLiteral: boolean;
}

/** Adds nodes to a graph, and finds those that it has already. */
export class GraphBuilder implements Graph {
  readonly variableCount: number;
  readonly nodes: GraphNode[] = [];
  readonly setting: GraphSetting;
  /** The place in the model of the expression being built, for messages, and the indicator of its row. */
  place = "the objective";
  indicator: Indicator | undefined;
  readonly #sums = new Map<string, SumNode[]>();
  readonly #calls = new Map<string, number>();

  constructor(setting: GraphSetting) {
    this.variableCount = setting.variableCount;
    this.setting = setting;
  }

  /** A column that equals the form: its only one, or else a sum. */
  columnOf(form: Form): number {
    const isColumn = form.index.length === 1 && form.value[0] === 1 && !form.constant;
    return isColumn ? form.index[0] : this.sum(form);
  }

  /** The column of a sum that equals the form, other than the column `besides`. */
  sum(form: Form, besides?: number): number {
    return this.#find(form, (factor, column) => factor === 1 && column !== besides)[1];
  }

  /** The same, of any sum of which the form is a multiple, with that factor. */
  multiple(form: Form, besides?: number): [factor: number, column: number] {
    return this.#find(form, (_, column) => column !== besides);
  }

  call(operator: Operator, args: readonly number[], name = `${operator.label} in ${this.place}`): Form {
    const key = `${operator.key ?? operator.label} ${args}`;
    const conditional = `${key} if ${this.indicator?.column} = ${this.indicator?.value}`;
    const known = this.#calls.get(key) ?? this.#calls.get(conditional);
    if (known !== undefined) return columnForm(known);
    const result = this.variableCount + this.nodes.length;
    const indicator = operator.isPartial ? this.indicator : undefined;
    this.#calls.set(indicator ? conditional : key, result);
    this.nodes.push(new Call({ operator, result, args, name, indicator }));
    return columnForm(result);
  }

  isBinary(column: number): boolean {
    return column < this.variableCount && this.setting.isBinary(column);
  }

  /** The form where each variable has its usual value, and every other column is zero. */
  usualValueOf({ index, value, constant }: Form): number {
    const usual = (j: number): number => (j < this.variableCount ? this.setting.usualValue(j) : 0);
    return index.reduce((sum, j, k) => sum + value[k] * usual(j), constant);
  }

  #find(form: Form, serves: (factor: number, column: number) => boolean): [number, number] {
    const key = fingerprintOf(form);
    const alike = this.#sums.get(key) ?? [];
    for (const { form: known, column } of this.setting.isLiteral ? [] : alike) {
      const factor = fullMultipleOf(form, known);
      if (factor !== undefined && serves(factor, column)) return [factor, column];
    }
    const node = { column: this.variableCount + this.nodes.length, form };
    alike.push(node);
    this.#sums.set(key, alike);
    this.nodes.push(node);
    return [1, node.column];
  }
}

/** A function as a model states it. Only a power has an `exponent`. */
export interface ModelFunction {
  /** How many arguments it takes. */
  readonly least: number;
  readonly most: number;
  /** Not finite where it has none. */
  value(values: number[], exponent: number): number;
  /** Its value with a bound on the rounding error, for the feasibility check. */
  estimate(values: Estimate[], exponent: number): Estimate;
  /** Its value in fractions, which is undefined at a pole. Nothing for a function that leaves the fractions. */
  exactly?(exponent: number): ((values: Exact[]) => Exact | undefined) | undefined;
  /** The position of the argument whose sign decides whether the function is defined. */
  edge?(exponent: number): number | undefined;
  /** Adds it to a graph, in the normal form. */
  build(graph: GraphBuilder, args: Form[], exponent: number): Form;
}
