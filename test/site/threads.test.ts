// Large sites are read, converted and written in worker threads. Each test checks that a thread did the work.
import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { built, config, md, site } from "../helpers/site.ts";

// A machine with one core starts no threads, so report two before the bundle loads.
vi.hoisted(() => {
  process.getBuiltinModule("node:os").availableParallelism = () => 2;
  process.getBuiltinModule("node:module").syncBuiltinESMExports();
});

/** Calls `listener` with each worker thread that starts during this test. */
function onThread(listener) {
  process.on("worker", listener);
  onTestFinished(() => process.off("worker", listener));
}

const pages = (count, textOf) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`content/p${index}.md`, textOf(index)]));

const COUNT = 1500;
const LARGE = pages(COUNT, (index) => md({ title: `Чай ${index}` }, `Text ${index}`));
const EXPECTED = Array.from({ length: COUNT }, (_, index) => `Чай ${index} Text ${index}`);
const titlesAndTexts = ({ posts }) => posts.map(({ title, excerpt }) => `${title} ${excerpt}`);

/**
 * A site that only the parsing thread can read. The main thread joins in once the config has loaded, so this config
 * waits for the parsing thread to end, and then deletes the content.
 */
function readOnlyByThread(files) {
  const result = site({ ...files, "site.config.ts": `await globalThis.whileConfigLoads();\n${config()}` });
  const exits = [];
  onThread((thread) => exits.push(once(thread, "exit")));
  vi.stubGlobal("whileConfigLoads", async () => {
    await Promise.all(exits);
    result.write({ content: null });
  });
  onTestFinished(() => vi.unstubAllGlobals());
  return result;
}

test("the parsing thread reads each file whole", async () => {
  expect(titlesAndTexts(await readOnlyByThread(LARGE).load())).toEqual(EXPECTED);
});

test("the parsing thread reports mistakes at their lines", async () => {
  const errors = await readOnlyByThread({
    ...LARGE,
    "content/p700.md": "---\ntitle: 'open\n---",
    "content/p1499.md": md({ type: "nothing" }),
  }).errors();
  expect(errors.map(({ file, line }) => `${file}:${line}`).sort()).toEqual([
    "content/p1499.md:2",
    "content/p700.md:2",
  ]);
});

test("no file is lost or read twice when the main thread races the parsing thread", async () => {
  const exits = [];
  onThread((thread) => exits.push(once(thread, "exit")));
  expect(titlesAndTexts(await site(LARGE).load())).toEqual(EXPECTED);
  expect(await Promise.all(exits)).toEqual([[0]]);
});

test("the writing thread writes each page whole, and skips unchanged pages", async () => {
  let batches = [];
  onThread((thread) => thread.on("message", (batch) => batches.push(batch)));
  const writtenByThread = () => batches.reduce((sum, { staged }) => sum + staged, 0);

  const result = await built({ "templates/page.eta": "<%= it.post.slug %>", ...pages(2500, () => "") });
  expect(writtenByThread()).toBeGreaterThan(500);
  const written = Object.entries(result.output()).filter(([name]) => /^p\d/.test(name));
  expect(written).toHaveLength(2500);
  expect(written.filter(([name, text]) => text !== name.replace("/index.html", ""))).toEqual([]);

  batches = [];
  expect((await result.build()).result.written).toBe(0);
  expect(batches.length).toBeGreaterThan(0);
});

test("remark's threads run the site's plugins with their options", async () => {
  const long = "word ".repeat(10_000).trim();
  const result = await built({
    "site.config.ts": `import { isMainThread } from "node:worker_threads";
      import { word } from "./word.js";
      const plugin = (options) => async (tree) => {
        tree.children.push({ type: "text", value: options.word + (isMainThread ? " on the main thread" : " in a worker") });
      };
      export default { url: "https://example.com", markdown: { plugins: [[plugin, { word }]] } };`,
    "word.js": 'export const word = "converted";',
    "templates/page.eta": "<%~ it.post.content %>",
    ...pages(25, (index) => `${index} ${long}`),
  });
  for (let index = 0; index < 25; index++)
    expect(result.page(`/p${index}/`)).toBe(`<p>${index} ${long}</p>\nconverted in a worker\n`);
});
