// The files that a solve's page saves for `ratiopt verify`.
import type { Solve } from "../../../functions/api/schemas.ts";
import { solvedModel } from "../../api/own-solves.ts";
import { solveFilesOf } from "../../text/names.ts";
import { download } from "../download.ts";

export async function saveProblem(solve: Solve): Promise<void> {
  download(solveFilesOf(solve).problem, "text/plain", (await solvedModel(solve)).text);
}

export async function saveData(solve: Solve): Promise<void> {
  download(solveFilesOf(solve).data, "application/json", JSON.stringify((await solvedModel(solve)).data ?? {}));
}
