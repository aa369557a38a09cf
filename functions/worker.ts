import highsModule from "../node_modules/highs/build/highs.wasm";
import { createApp } from "./api/app.ts";
import type { Bindings } from "./api/environment.ts";
import { Isolate } from "./api/isolate.ts";

const app = createApp(new Isolate(highsModule));

export default { fetch: app.fetch } satisfies ExportedHandler<Bindings>;
