import type { VNode } from "preact";
import type { SolveSummary } from "../../../functions/api/schemas.ts";
import { pagePath } from "../../api/paths.ts";
import { titleOf } from "../../text/names.ts";
import { formatDate, formatObjective } from "../../text/numbers.ts";
import { objectiveOf, outcomeOf } from "../../text/verdict.ts";
import { Badge } from "../badge.tsx";
import { RenameButton } from "../rename.tsx";

interface HistoryTableProps {
  solves: SolveSummary[];
  selected: string[];
  onToggle(id: string): void;
  onDelete(solve: SolveSummary): void;
}

export function HistoryTable({ solves, selected, onToggle, onDelete }: HistoryTableProps): VNode {
  return (
    <table class="history">
      <thead>
        <tr>
          <th scope="col">
            <span class="visually-hidden">Select</span>
          </th>
          <th scope="col">Problem</th>
          <th scope="col">Status</th>
          <th scope="col" class="number">
            Objective
          </th>
          <th scope="col">When</th>
          <th scope="col">
            <span class="visually-hidden">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody>
        {solves.map((solve) => (
          <tr key={solve.id}>
            <td class="pick">
              <input
                type="checkbox"
                aria-label={`Select ${titleOf(solve)}`}
                checked={selected.includes(solve.id)}
                onChange={() => onToggle(solve.id)}
              />
            </td>
            <th scope="row">
              <a href={pagePath(solve.id)}>{titleOf(solve)}</a>
            </th>
            <td class="status">
              <Badge outcome={outcomeOf(solve.state, solve.status)} />
            </td>
            <td class="number">{formatObjective(objectiveOf(solve))}</td>
            <td class="when muted">
              <time dateTime={solve.createdAt}>{formatDate(solve.createdAt)}</time>
            </td>
            <td class="remove">
              <RenameButton solve={solve} />
              <button
                type="button"
                class="quiet"
                aria-label={`Delete ${titleOf(solve)}`}
                onClick={() => onDelete(solve)}
              >
                Delete
              </button>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
