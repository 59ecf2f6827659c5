import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { previewed } from "../helpers/preview.ts";
import { built, md, site } from "../helpers/site.ts";

const aPackage = (name, manifest, files) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, ...manifest }),
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`node_modules/${name}/${file}`, text])),
});

const FILES = {
  "lib/index.ts":
    'export const word: string = "ok"; export { type Shape } from "./types"; export { Size } from "./types";',
  "lib/types.ts": "export interface Shape { a: 1 } export type Size = 1;",
  "lib/only-default.ts": 'export default { word: "ok" };',
  "lib/function.mjs": 'export default function f() {}\nf.x = "ok";',
  "lib/common.cjs": 'module.exports = () => require("./word.json").word;',
  "lib/word.json": '{ "word": "ok" }',
  "lib/default.json": '{ "default": "no", "word": "ok" }',
  "lib/loose.json": '{ /* note */ word: "ok", }',
  "lib/where.ts": "export const places = [import.meta.url, import.meta.dirname, __dirname, __filename];",
  "lib/slow.js": 'export let word = "half"; await new Promise((done) => setTimeout(done, 30)); word = "ok";',
  "lib/first.js": 'import { word } from "./slow.js"; export const seen = word;',
  "lib/second.js": 'import { word } from "./slow.js"; export const seen = word;',
  "lib/circle.js": 'import { make } from "../site.config.ts"; export const word = make();',
  "lib/slow-circle.js":
    'import { later } from "../site.config.ts"; await 0; export const read = () => later;',
  "lib/null.json": "null",
  "lib/slow-star.js": 'export * from "./index.ts"; await 0;',
  "lib/late-circle.js": 'import { later } from "../site.config.ts"; export const now = later;',
  "lib/set.js": 'globalThis.typecaseOrder = "ok";',
  ...aPackage(
    "esm",
    { type: "module", exports: { import: "./i.js" } },
    { "i.js": 'await 0; export default "ok";' },
  ),
  ...aPackage(
    "cjs",
    {},
    { "index.js": 'module.exports = Object.assign(() => "ok", { ["wo" + "rd"]: "ok" });' },
  ),
  ...aPackage("babel", {}, { "index.js": 'exports.__esModule = true; exports.default = () => "ok";' }),
  ...aPackage("typed", { main: "i.ts" }, { "i.ts": 'export const word: string = "ok";' }),
  ...aPackage(
    "bundled",
    { type: "module", main: "i.js" },
    { "i.js": 'export * from "./w";', "w.js": 'export const word = "ok";' },
  ),
  ...aPackage(
    "order",
    { type: "module", main: "i.js" },
    { "i.js": "export default globalThis.typecaseOrder;" },
  ),
  "package.json": JSON.stringify({ type: "module", imports: { "#lib": "./lib/index.ts" } }),
};

describe("a config", () => {
  test.each([
    ['import { word } from "./lib";', "word"],
    ['import { word, Shape } from "./lib/index.js"; let shape: Shape;', "word"],
    ['import { word } from "#lib";', "word"],
    ['import all from "./lib";', "all.word"],
    ['import { word } from "./lib/only-default";', "word"],
    ['import all, { word, absent } from "./lib/only-default";', "absent ?? (all.word && word)"],
    ['import f from "./lib/function.mjs";', "f.x"],
    ['import f from "./lib/common.cjs";', "f()"],
    ['import f = require("./lib/common.cjs");', "f()"],
    ['import { word } from "./lib/word.json";', "word"],
    ['import data from "./lib/word.json" with { type: "json" };', "data.word"],
    ['import data from "./lib/default.json";', "data.word"],
    ['import data from "./lib/loose.json";', "data.word"],
    ["", 'require("./lib/default.json").word'],
    ["", 'require("./" + "lib").word'],
    ["", 'require("typecase").slugify("OK")'],
    ['let word; try { require("absent"); } catch { word = "ok"; }', "word"],
    [
      'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);',
      'require("./lib/word.json").word',
    ],
    ['import { places } from "./lib/where";', 'places.every((place) => place.includes("/lib")) && "ok"'],
    ['const __dirname = "ok";', "__dirname"],
    ['const name = "word";', `(await import(\`./lib/\${name}.json\`)).default.word`],
    [
      'const both = await Promise.all([import("./lib/first.js"), import("./lib/second.js")]);',
      "both[0].seen && both[1].seen",
    ],
    ['import { seen } from "./lib/first.js";', "seen"],
    ["", 'await import("./absent.js").catch(() => "ok")'],
    ['import { word } from "./lib/circle.js"; export function make() { return "ok"; }', "word"],
    ['import { read } from "./lib/slow-circle.js"; export const later = "ok";', "read()"],
    ['import * as all from "./lib/word.json";', "Object.values(all).join()"],
    ['import nothing from "./lib/null.json";', 'nothing ?? "ok"'],
    ['const module = await import("./lib");', "module.word"],
    ['import { word } from "./lib/slow-star.js";', "word"],
    ['export const later = "ok"; const { now } = await import("./lib/late-circle.js");', "now"],
    ['import word from "esm";', "word"],
    ["", '(await import("esm")).default'],
    ['import f, { word } from "cjs";', "f() && word"],
    ['import f from "babel";', "f()"],
    ['import { word } from "typed";', "word"],
    ['import { word } from "bundled";', "word"],
    ['import "./lib/set.js"; import word from "order";', "word"],
    ['enum Word { Ok = "ok" } namespace N { export const word = Word.Ok; }', "N.word"],
    ["const same = <T,>(value: T) => value;", 'same<string>("ok")'],
    ["#!/usr/bin/env node", '(import.meta.env.PATH && "ok")'],
    ["const text = `\nexport default\n`;", 'text.includes("export default") && "ok"'],
  ])("runs %s %s", async (start, title) => {
    const result = site({ ...FILES, "site.config.ts": `${start}\nexport default { title: ${title} };` });
    expect((await result.load()).title).toBe("ok");
  });

  test.each([
    'module.exports = { title: "ok" };',
    'import { defineConfig } from "typecase"; module.exports = defineConfig({ title: await "ok" });',
    'export const title = "ok";',
    'export default Promise.resolve({ title: "ok" });',
    'export { default } from "./other.ts";',
    'import * as helpers from "./other.ts"; export default { title: "ok", params: helpers };',
  ])("may be %s", async (text) => {
    const result = site({ "site.config.ts": text, "other.ts": 'export default { title: "ok" };' });
    expect((await result.load()).title).toBe("ok");
  });

  test.each([
    ['import x from "./a.yaml";', "site.config.ts", 2, /JSON/],
    ['const x = require("./a.csv");', "site.config.ts", 2, /JSON/],
    ['import x from "@scope/absent/part";', "site.config.ts", 2, /npm install @scope\/absent$/],
    ['import x from "./a.geojson";', "a.geojson", 1, /Convert it to JSON/],
    ['import x from "./throws.ts";', "throws.ts", 3, /mend this line/],
    ['import x from "./waits.ts";', "waits.ts", 3, /mend this line/],
    ['import x from "./broken.json";', "broken.json", 2, /mend this line/],
    ['const x = require("./waits.ts");', "site.config.ts", 2, /mend this line/],
  ])("with %s gets an error with its line and a hint", async (line, file, number, hint) => {
    const result = site({
      "site.config.ts": `// One.\n${line}\nexport default { params: { x } };`,
      "a.yaml": "a: 1",
      "a.geojson": '{"a": 1}',
      "a.csv": "a,b\n1,2",
      "throws.ts": 'interface A {}\n\nthrow new Error("no");',
      "waits.ts": "interface A {}\nawait 0;\nnull.x;\nexport default 1;",
      "broken.json": '{\n"a" 1\n}',
    });
    expect(await result.errors()).toMatchObject([{ file, line: number, hint: expect.stringMatching(hint) }]);
  });
});

describe.each([
  ["require", 'const word = require("./word.cjs");', "word"],
  [
    "createRequire",
    'import { createRequire } from "module"; const word = createRequire(import.meta.url)("./word.cjs");',
    "word",
  ],
  ["a linked package", 'import word from "linked";', "word"],
  ["require, inside the plugin", "", 'require("./word.cjs")'],
  ["import(), inside the plugin", "", '(await import("./word.cjs")).default'],
])("a file that a remark plugin loads with %s", (_, start, word) => {
  const files = {
    "site.config.ts": `${start}
      const plugin = () => async (tree) => { tree.children[0].children[0].value = ${word}; };
      export default { url: "https://example.com/", markdown: { plugins: [plugin] } };`,
    "word.cjs": 'module.exports = "one";',
    "linked/index.js": 'module.exports = require("../word.cjs");',
    "node_modules/.keep": "",
    "templates/page.eta": "<%~ it.post.content %>",
    "content/a.md": md({}, "Text"),
  };
  const linked = (result) => {
    fs.symlinkSync(result.path("linked"), result.path("node_modules/linked"));
    return result;
  };

  test("renews the HTML when it is edited", async () => {
    const result = await linked(site(files)).build();
    expect((await result.build()).page("/a/")).toContain("one");
    await result.write({ "word.cjs": 'module.exports = "two";' }).build();
    expect(result.page("/a/")).toContain("two");
  });

  test("is followed by the preview", async () => {
    const result = linked(await previewed({ ...files, "site.config.ts": "export default {};" }));
    result.write(files);
    await expect.poll(() => result.text("/a/")).toContain("one");
    result.write({ "word.cjs": 'module.exports = "two";' });
    await expect.poll(() => result.text("/a/")).toContain("two");
  });
});

test("an invalid remark plugin is an error, not a crash", async () => {
  const result = await built({ "content/a.md": "A" });
  result.write({ "site.config.ts": "export default { markdown: { plugins: [{}] } };" });
  expect(await result.errors()).toMatchObject([{ hint: expect.stringContaining("markdown.plugins") }]);
});
