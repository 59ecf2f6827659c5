import { spawnSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY, scratchFolder, TestSite } from "./helpers/site.ts";

test.each([
  ["nothing", {}, 0, "follow the architecture"],
  [
    "a circle",
    { "src/resolve/model/b.ts": 'import "./a.js"; export const b = 1;' },
    1,
    "An import circle: src/resolve/model/",
  ],
  [
    "a later stage",
    { "src/sources/config/c.ts": 'export type { A } from "../../resolve/model/a.js";' },
    1,
    "src/sources/config/c.ts imports a later stage",
  ],
  [
    "a dynamic import of a later stage",
    { "src/sources/config/c.ts": 'export const c = () => import("../../resolve/model/a.js");' },
    1,
    "imports a later stage",
  ],
  [
    "a builtin that reaches past the interface",
    { "src/plugins/builtins/d.ts": 'import "../../resolve/model/a.js";' },
    1,
    "reaches past the interface",
  ],
  [
    "a preview that imports the editor",
    {
      "src/preview/f.ts": 'export type { G } from "../editor/g.js";',
      "src/editor/g.ts": "export type G = 1;",
    },
    1,
    "src/preview/f.ts imports a later stage",
  ],
  ["a folder that is not a stage", { "src/misc/e.ts": "export {};" }, 1, "in no stage"],
])("the import check finds %s", (_, files, status, text) => {
  const project = new TestSite(scratchFolder()).write({
    "tsconfig.json": '{ "compilerOptions": { "module": "NodeNext", "types": [] }, "include": ["src"] }',
    "src/resolve/model/a.ts": 'import { b } from "./b.js"; export type A = 1; export const a = b;',
    "src/resolve/model/b.ts": "export const b = 1;",
    ...files,
  });
  const run = spawnSync(process.execPath, [path.join(REPOSITORY, "scripts/check-imports.js"), project.root], {
    encoding: "utf8",
  });
  expect([run.status, run.stdout]).toEqual([status, expect.stringContaining(text)]);
});
