// fixtures/store-N.json is what a release left in KV and in its jobs, and what it answered. Never edit one.
import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, onTestFinished } from "vitest";
import { solveSchema } from "../../functions/api/schemas.ts";
import { jobOf } from "../../functions/jobs/bindings.ts";
import { newId } from "../../functions/store/keys.ts";
import { api } from "../api/client.ts";
import first from "./fixtures/store-1.json";
import second from "./fixtures/store-2.json";

export const STORES = { "205e62d": first, "4d4641b": second };

export const headers = { "X-Workspace-Key": first.workspaceKey };

function edited(json, change) {
  const value = JSON.parse(json);
  change(value);
  const spelled = JSON.stringify(value, (_, each) => (Math.abs(each) === Infinity ? `${Math.sign(each)}e999` : each));
  return spelled.replace(/"(-?1e999)"/g, "$1");
}

/** Plants a copy of a stored solve under an id of its own. The changes may alter its text, its record and its search. */
export function planterOf(store) {
  return async (name, { text = (same) => same, record = (_record) => {}, search = (_search, _state) => {} } = {}) => {
    const { id: old } = store.solves[name];
    const id = newId(new Date()).slice(0, old.length);
    for (const entry of store.entries.filter(({ key }) => key.includes(old))) {
      let { key, value, metadata } = JSON.parse(JSON.stringify(entry).replaceAll(old, id));
      if (key.startsWith("problem:")) value = text(value);
      if (key.startsWith("solve:")) value = edited(value, record);
      await env.SOLVES.put(key, value, { metadata });
    }
    await runInDurableObject(jobOf(env, id), (_job, { storage }) => {
      for (const [key, value] of Object.entries(store.jobs[old] ?? {})) {
        const own = value.replaceAll(old, id);
        storage.kv.put(key, key === "state/0" ? edited(own, ({ data }) => search(data.search, data)) : own);
      }
    });
    onTestFinished(async () => void (await jobOf(env, id).cancel()));
    return id;
  };
}

export const read = async (id) => solveSchema.parse(await api.get(`/solves/${id}`));

export async function carryOn(id, options = {}) {
  const response = await api.post(`/solves/${id}/continue`, { options }, headers);
  expect(response.status).toBe(202);
  const later = await response.json();
  onTestFinished(async () => void (await jobOf(env, later.id).cancel()));
  return later;
}

export const forgetSearch = (id) => runInDurableObject(jobOf(env, id), (_job, { storage }) => storage.deleteAll());
