import type { VNode } from "preact";
import { SolveList } from "../components/history/solve-list.tsx";
import { Workspace } from "../components/history/workspace.tsx";
import { useTitle } from "../components/hooks.ts";
import { workspaceKey } from "../storage/keys.ts";
import "../styles/history.css";

export function HistoryPage(): VNode {
  useTitle("History");
  return (
    <div class="page">
      <div class="heading">
        <h1>History</h1>
        <p>What this browser has solved, newest first.</p>
      </div>
      <SolveList key={workspaceKey()} />
      <Workspace />
    </div>
  );
}
