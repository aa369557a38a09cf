import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import type { SolveSummary } from "../../../functions/api/schemas.ts";
import { ApiError, deleteSolve } from "../../api/client.ts";
import { forgetOwn } from "../../api/own-solves.ts";
import { workspaceKey } from "../../storage/keys.ts";
import { noteDeleted } from "../../storage/recent.ts";
import { messageOf, titleOf } from "../../text/names.ts";
import { OUTCOMES, outcomeOf } from "../../text/verdict.ts";
import { Dialog } from "../dialog.tsx";
import { Failure, Loading, Notice } from "../notice.tsx";
import { useQuery } from "../place.ts";
import { HistoryTable } from "./history-table.tsx";
import { useHistory } from "./use-history.ts";

const PAGE_SIZE = 20;

interface Filter {
  name: string;
  outcome: string;
}

function passes(solve: SolveSummary, { name, outcome }: Filter): boolean {
  const hasOutcome = !outcome || outcome === outcomeOf(solve.state, solve.status);
  return hasOutcome && titleOf(solve).toLowerCase().includes(name.trim().toLowerCase());
}

function FilterFields({ filter, onChange }: { filter: Filter; onChange(filter: Filter): void }): VNode {
  return (
    <div class="row filters">
      <input
        type="search"
        aria-label="Filter by name"
        placeholder="Filter by name"
        value={filter.name}
        onInput={(event) => onChange({ ...filter, name: event.currentTarget.value })}
      />
      <select
        aria-label="Filter by status"
        value={filter.outcome}
        onChange={(event) => onChange({ ...filter, outcome: event.currentTarget.value })}
      >
        <option value="">Any status</option>
        {Object.entries(OUTCOMES).map(([outcome, { label }]) => (
          <option key={outcome} value={outcome}>
            {label}
          </option>
        ))}
      </select>
    </div>
  );
}

async function remove(id: string): Promise<void> {
  await deleteSolve(id).catch((error) => {
    // Gone already is as good, unless the server says that it may only not have spread yet.
    if (!(error instanceof ApiError && error.status === 404 && !error.retryAfter)) throw error;
  });
  forgetOwn(id);
  noteDeleted(id);
}

/** For coming back. The ids stay out of the address, since each opens its solve to whoever sees it. */
let lastSelected = { workspace: "", ids: [] as string[] };

export function SolveList(): VNode {
  const { route } = useLocation();
  const [query, setQuery] = useQuery();
  const filter: Filter = { name: query.name ?? "", outcome: query.outcome ?? "" };
  const askedPage = Math.max(1, Number.parseInt(query.page ?? "", 10) || 1) - 1;
  const setPage = (page: number): void => setQuery({ page: page > 0 ? String(page + 1) : "" });
  const [selected, setSelected] = useState(lastSelected.workspace === workspaceKey() ? lastSelected.ids : []);
  lastSelected = { workspace: workspaceKey(), ids: selected };
  const [doomed, setDoomed] = useState<{ solve: SolveSummary; error?: string }>();
  const list = useRef<HTMLElement>(null);
  // One more than fills the page tells whether there is another.
  const { matches, isLoading, error, refresh } = useHistory(
    (solve) => passes(solve, filter),
    (askedPage + 1) * PAGE_SIZE + 1,
  );
  const lastPage = Math.max(0, Math.ceil(matches.length / PAGE_SIZE) - 1);
  const page = Math.min(askedPage, lastPage);

  function toggle(id: string): void {
    setSelected(selected.includes(id) ? selected.filter((other) => other !== id) : [...selected.slice(-1), id]);
  }

  function confirmDeletion(solve: SolveSummary): void {
    setDoomed(undefined);
    setSelected(selected.filter((other) => other !== solve.id));
    remove(solve.id).then(
      // The button that had the focus goes with its row.
      () => list.current?.focus({ preventScroll: true }),
      (failure) => {
        setDoomed({ solve, error: `Deleting it failed. ${messageOf(failure)}` });
        refresh();
      },
    );
  }

  return (
    <section class="card" ref={list} tabIndex={-1}>
      <header>
        <FilterFields filter={filter} onChange={(changed) => setQuery({ ...changed, page: "" })} />
        <div class="row">
          {selected.length < 2 && <span class="muted small">Select two to see them</span>}
          <button type="button" disabled={selected.length < 2} onClick={() => route(`/compare/${selected.join("/")}`)}>
            Side by side
          </button>
        </div>
      </header>
      {error && (
        <div class="padded">
          <Notice tone="bad">
            <p>{error}</p>
            <button type="button" onClick={refresh}>
              Try again
            </button>
          </Notice>
        </div>
      )}
      {matches.length > 0 && (
        <HistoryTable
          solves={matches.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)}
          selected={selected}
          onToggle={toggle}
          onDelete={(solve) => setDoomed({ solve })}
        />
      )}
      {matches.length === 0 && isLoading && <Loading />}
      {matches.length === 0 && !isLoading && !error && (
        <p class="empty">
          {filter.name || filter.outcome ? (
            "No solve matches."
          ) : (
            <>
              Nothing here yet. <a href="/">Write a problem</a>, and its result will be listed.
            </>
          )}
        </p>
      )}
      {lastPage > 0 && (
        <nav class="row spread paging" aria-label="History pages">
          <button type="button" disabled={page === 0} onClick={() => setPage(page - 1)}>
            Newer
          </button>
          <span class="muted small" role="status">
            Page {page + 1}
          </span>
          <button type="button" disabled={page === lastPage} onClick={() => setPage(page + 1)}>
            Older
          </button>
        </nav>
      )}
      {doomed && (
        <Dialog
          title="Delete this solve?"
          confirm={doomed.error ? "Try again" : "Delete"}
          isDestructive
          onConfirm={() => confirmDeletion(doomed.solve)}
          onCancel={() => setDoomed(undefined)}
        >
          <p class="muted">
            “{titleOf(doomed.solve)}” and its result will be gone for good, and its link will stop working for everyone.
          </p>
          <Failure message={doomed.error} />
        </Dialog>
      )}
    </section>
  );
}
