import { config } from "zod";

// Otherwise zod tries `new Function`, which the Content-Security-Policy refuses and reports.
config({ jitless: true });
