import { Hono } from "hono";
import { html } from "hono/html";
import type { Result, Status } from "../../model/result.ts";
import { shorten } from "../../model/wording.ts";
import type { SolveRecord } from "../../store/records.ts";
import type { AppContext, AppEnvironment } from "../environment.ts";
import { findSolve } from "../lookup.ts";
import { recheck } from "../reading/recheck.ts";
import { pageUrl } from "../showing.ts";

/** The same as in web/public/_headers, which does not reach a page that the Worker makes. A test compares them. */
const PAGE_HEADERS: Record<string, string> = {
  "Content-Security-Policy":
    "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "no-referrer",
};

const VERDICTS: Record<Status, string> = {
  optimal: "Optimal",
  limit: "Stopped at a limit",
  infeasible: "Infeasible",
  unbounded: "Unbounded",
  ill_posed: "Ill-posed",
  numerical_error: "Numerical error",
};

/** Previews show no more than this, and a name or a list of conflicting rows can be far longer. */
const NAME_LENGTH = 80;
const DESCRIPTION_LENGTH = 300;

function verdictOf(state: SolveRecord["state"], { status, objective }: Result): string {
  const verdict = state === "running" ? "Running" : VERDICTS[status];
  if (objective === null || status === "unbounded") return verdict;
  const value = Number(objective.toPrecision(7));
  return status === "optimal" ? `${verdict}: ${value}` : `${verdict}, best value ${value}`;
}

/** `html` escapes every value that it is given. */
function headOf({ name, state, result }: SolveRecord, url: string, notice?: string | null): string {
  const title = [verdictOf(state, result), ...(name ? [shorten(name, NAME_LENGTH)] : [])].join(" · ");
  const description = shorten(notice ?? result.message, DESCRIPTION_LENGTH);
  return String(html`<title>${title} · Ratiopt</title>
    <meta name="description" content="${description}">
    <meta property="og:type" content="website">
    <meta property="og:site_name" content="Ratiopt">
    <meta property="og:title" content="${title}">
    <meta property="og:description" content="${description}">
    <meta property="og:url" content="${url}">`);
}

const REPLACED_TAGS = ["head > title", 'meta[name="description"]', 'meta[property^="og:"]'];

function shellOf(c: AppContext): Promise<Response> {
  return c.env.ASSETS.fetch(new URL("/", c.req.url));
}

/** A script, a style or any other file. It is asked for here only if it is not among the assets. */
const FILE_PATH = /^\/assets(\/|$)|\.\w+$/;

/** Any other path outside the API: the dashboard, which finds the page itself. A file that is gone is not a page. */
export async function sendOtherPage(c: AppContext): Promise<Response> {
  if (FILE_PATH.test(c.req.path)) return c.text("Not found", 404, { ...PAGE_HEADERS, "Cache-Control": "no-store" });
  return c.html(await (await shellOf(c)).text(), 200, { ...PAGE_HEADERS, "Cache-Control": "no-cache" });
}

/** A result's page: the dashboard, with a head that states the result to chat programs, which run no script. */
export const pages = new Hono<AppEnvironment>().get("/r/:id{.*}", async (c) => {
  const id = c.req.param("id");
  // Whatever keeps the record from being read, the dashboard asks again and explains.
  const [record, shell] = await Promise.all([findSolve(c, id).catch(() => undefined), shellOf(c)]);
  const notice = record && (await recheck(c, record)).notice;

  const rewriter = new HTMLRewriter().on("head", {
    element(head) {
      if (record) head.append(headOf(record, pageUrl(c, id), notice), { html: true });
      head.append('<meta name="robots" content="noindex">', { html: true });
    },
  });
  if (record) for (const selector of REPLACED_TAGS) rewriter.on(selector, { element: (tag) => void tag.remove() });

  return c.html(await rewriter.transform(shell).text(), record === null ? 404 : 200, {
    ...PAGE_HEADERS,
    "X-Robots-Tag": "noindex",
    "Cache-Control": "no-store",
  });
});
