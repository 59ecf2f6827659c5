import { expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { previewed } from "../helpers/preview.ts";
import { built, config, site } from "../helpers/site.ts";

const PAGE = {
  "templates/index.eta": '<!doctype html><script src="<%= it.asset("js/main.ts") %>"></script>',
};
const FILES = {
  ...PAGE,
  "site.config.ts": config({ url: "https://example.com/x/" }),
  "assets/js/main.ts": `
    // new URL("./secret.txt", import.meta.url)
    console.log('new URL("./secret.txt", import.meta.url)');
    const worker = new Worker(new URL(
      "./w.ts", /* beside this */ import.meta.url,
    ));
    worker.onmessage = ({ data }) => { document.title = data; };`,
  "assets/js/w.ts": `
    const url: URL = new URL("../tide%20table.txt?a#b", import.meta.url);
    console.log(new URL("w.js", import.meta.url));
    fetch(url).then((reply) => reply.text()).then((text) => postMessage(text));`,
  "assets/js/secret.txt": "Secret",
  "assets/tide table.txt": "High",
};
const assetsOf = (result) => Object.keys(result.output()).filter((name) => /-\w{10}\./.test(name));

test("files that a script names with new URL are built, and a change reaches every hash", async () => {
  const result = await built(FILES, { strict: true });
  const before = assetsOf(result);
  expect(before.map((name) => name.replace(/-\w{10}/, ""))).toEqual([
    "assets/js/main.js",
    "assets/tide table.txt",
    "assets/w.js",
  ]);
  expect(result.page(before[0])).toContain(`new URL("/x/${before[2]}"`);
  expect(result.page(before[2])).toContain(`"/x/${encodeURI(before[1])}?a#b"`);
  await result.write({ "assets/tide table.txt": "Low" }).build();
  expect(assetsOf(result).filter((name) => before.includes(name))).toEqual([]);
});

test("a URL with no file is left alone, with a warning only if it leads nowhere", async () => {
  const urls = ["../../logo.txt", "./", "https://example.org/a.js", "./gone.ts"];
  const result = await built({
    ...PAGE,
    "assets/js/main.ts": urls.map((url) => `console.log(new URL("${url}", import.meta.url));`).join("\n"),
    "static/logo.txt": "Logo",
  });
  expect(result.warnings).toMatchObject([{ code: "asset", file: "assets/js/main.ts", line: 4 }]);
});

test("a URL does not publish a draft or a data file", async () => {
  const urls = ["../../data/prices.json", "../../content/plan.md"];
  const result = await built({
    ...PAGE,
    "assets/js/main.ts": urls.map((url) => `fetch(new URL("${url}", import.meta.url));`).join("\n"),
    "content/plan.md": "---\ndraft: true\n---\nSecret",
    "data/prices.json": '{ "cost": "Secret" }',
    "static/data/prices.json": "{}",
  });
  expect(assetsOf(result)).toEqual([expect.stringContaining("main")]);
  expect(result.warnings).toMatchObject([{ code: "asset", line: 2, hint: "Move the file to assets/." }]);
});

test.each([
  ["\nconst = 1;", "assets/js/b.ts"],
  ['\nnew Worker(new URL("./a.ts", import.meta.url));', "assets/js/b.ts"],
])("a mistake in a worker has its file and line: %j", async (code, file) => {
  const errors = await site({
    ...PAGE,
    "assets/js/main.ts": 'new Worker(new URL("./a.ts", import.meta.url));',
    "assets/js/a.ts": 'new Worker(new URL("./b.ts", import.meta.url));',
    "assets/js/b.ts": code,
  }).errors();
  expect(errors).toMatchObject([{ code: "asset", file, line: 2 }]);
});

describeInBrowser("a worker in the preview", (open) => {
  test("runs under a sub-path, and follows an edit", async () => {
    const preview = await previewed(FILES);
    const page = await open(preview.server.url);
    await page.waitForFunction(() => document.title === "High");
    preview.write({ "assets/tide table.txt": "Low" });
    await page.waitForFunction(() => document.title === "Low");
    expect(preview.told).toEqual([]);
  });
});
