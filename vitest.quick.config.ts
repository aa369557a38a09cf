// `npm run test:quick`: a cross-section that takes under a minute, and needs no build, browser or workerd.
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: [
      "test/{expression,model,formats}/**/*.test.ts",
      "test/solver/{cases,claims,exact,lp,schedule}.test.ts",
      "test/solver/terms/{constraints,envelope}.test.ts",
      "test/analysis/{nearest,sweep}.test.ts",
      "test/proof/{checker,rules}.test.ts",
      "test/docs/{links,models}.test.ts",
    ],
    exclude: ["test/formats/fuzz.test.ts"],
    // Otherwise each file would load and compile the solver anew.
    isolate: false,
    testTimeout: 120_000,
  },
});
