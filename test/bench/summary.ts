// The benchmark's rows as the tables of docs/performance.md.
import { geometricMean } from "./clock.ts";
import { figure, table } from "./markdown.ts";

const ratioOf = ({ peer, seconds }) => peer.seconds / seconds;

/** One line for each value of `key`, in the rows' order. */
function linesBy(rows, key, cells) {
  return [...new Set(rows.map(key))].map((name) => [name, ...cells(rows.filter((row) => key(row) === name))]);
}

/** A peer that timed out needs longer than was counted, so a mean that holds such a run is marked. */
function meanAgainstPeer(rows, value) {
  return (rows.every(({ peer }) => peer.solved) ? "" : "> ") + figure(geometricMean(rows.map(value)));
}

const ratioCells = (rows) => [meanAgainstPeer(rows, ratioOf), figure(Math.min(...rows.map(ratioOf)))];

export function summaryOf(everyRow) {
  const rows = everyRow.filter(({ peer }) => peer);
  if (!rows.length) return "";
  const instances = linesBy(
    rows,
    ({ spec }) => `\`${spec.replace(/^file:|:\d+$/g, "")}\``,
    (seeds) => [
      Math.max(...seeds.map(({ nodes }) => nodes)),
      figure(geometricMean(seeds.map(({ seconds }) => seconds))),
      meanAgainstPeer(seeds, ({ peer }) => peer.seconds),
      ...ratioCells(seeds),
    ],
  );
  const groupCells = (members) => [members.length, ...ratioCells(members)];
  const groups = [...linesBy(rows, ({ group }) => `\`${group}\``, groupCells), ["all", ...groupCells(rows)]];
  return [
    table(["instance", "most nodes", "Ratiopt, s", "peer, s", "ratio", "least ratio"], instances),
    table(["group", "instances", "ratio", "least ratio"], groups),
  ].join("\n");
}
