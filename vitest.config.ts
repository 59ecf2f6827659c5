import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/helpers/setup.ts",
    expect: { poll: { timeout: 20_000, interval: 25 } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Tests run the compiled package as Node loads it, worker threads included.
    server: { deps: { external: [/\/dist\//] } },
  },
});
