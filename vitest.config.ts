import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // By default one core is left free, which on a two-core machine runs the files one after another.
    maxWorkers: "100%",
    globalSetup: "test/helpers/setup.ts",
    expect: { poll: { timeout: 20_000, interval: 25 } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Tests run the compiled package as Node loads it, worker threads included.
    server: { deps: { external: [/\/dist\//] } },
  },
});
