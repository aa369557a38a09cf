import { OpenAPIHono } from "@hono/zod-openapi";
import { Hono } from "hono";
import { cors } from "hono/cors";
import { secureHeaders } from "hono/secure-headers";
import { InputError } from "../model/errors.ts";
import { listOf } from "../model/wording.ts";
import { WORKSPACE_HEADER } from "./access.ts";
import type { Isolate } from "./admission/isolate.ts";
import { answerError } from "./answer-error.ts";
import type { AppContext, AppEnvironment } from "./environment.ts";
import { ApiError } from "./errors.ts";
import { lifecycle } from "./lifecycle.ts";
import { type Api, serveDocument } from "./openapi.ts";
import { serveBackground } from "./routes/background.ts";
import { serveCheck } from "./routes/check.ts";
import { serveDownloads } from "./routes/downloads.ts";
import { pages, sendOtherPage } from "./routes/pages.ts";
import { serveRename } from "./routes/rename.ts";
import { serveRights } from "./routes/rights.ts";
import { serveSolves } from "./routes/solves.ts";
import { serveStatus } from "./routes/status.ts";

const BASE = "/api/v1";

function createApi(): Api {
  const api = new OpenAPIHono<AppEnvironment>({
    defaultHook: (outcome) => {
      if (outcome.success) return;
      throw new InputError(outcome.error.issues.map(({ path, message }) => ({ path: path.join("."), message })));
    },
  });
  for (const serve of [serveSolves, serveRename, serveBackground, serveDownloads, serveRights, serveCheck, serveStatus])
    serve(api);
  serveDocument(api, BASE);
  return api;
}

function refuseUnknown(app: Hono<AppEnvironment>, c: AppContext): ApiError {
  const allowed = ["GET", "POST", "PATCH", "DELETE"].filter((method) =>
    app.router.match(method, c.req.path)[0].some(([[, route]]) => route.method === method),
  );
  if (!allowed.length) return new ApiError(404, `There is no such route. ${BASE}/openapi.json lists them.`);
  return new ApiError(405, `This route takes ${listOf(allowed, "or")}.`, { headers: { Allow: allowed.join(", ") } });
}

export function createApp(isolate: Isolate): Hono<AppEnvironment> {
  const app = new Hono<AppEnvironment>({ strict: false });
  app.use(lifecycle(isolate));
  app.use(
    "/api/*",
    // Any origin may call: keys travel in headers and never in cookies, so a page gains nothing that curl lacks.
    cors({
      allowMethods: ["GET", "POST", "PATCH", "DELETE"],
      allowHeaders: ["Authorization", "Content-Type", WORKSPACE_HEADER],
      exposeHeaders: ["Location", "Retry-After", "Content-Disposition"],
      maxAge: 86_400,
    }),
    // Answers hold users' text. Opened in a browser, none of it may run.
    secureHeaders({
      contentSecurityPolicy: { defaultSrc: ["'none'"], sandbox: [] },
      crossOriginResourcePolicy: "cross-origin",
      strictTransportSecurity: false,
    }),
    (c, next) => {
      // A solve can be deleted and a 404 can turn into a solve, so nothing is kept.
      c.header("Cache-Control", "no-store");
      c.header("X-Robots-Tag", "noindex");
      return next();
    },
  );
  app.route(BASE, createApi());
  app.route("/", pages);
  app.notFound((c) => {
    const isPage = /^(GET|HEAD)$/.test(c.req.method) && !c.req.path.startsWith("/api/");
    return isPage ? sendOtherPage(c) : answerError(refuseUnknown(app, c), c);
  });
  app.onError(answerError);
  return app;
}
