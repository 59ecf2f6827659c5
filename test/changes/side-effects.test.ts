import { expect, onTestFinished, test, vi } from "vitest";
import { editorOf } from "../helpers/editor.ts";
import { md } from "../helpers/site.ts";
import { publish, TOWN } from "../helpers/town.ts";

const BOOKS = "content/posts/books.md";

/** The town in the editor, with the `permalinks.json` of an earlier build. */
async function town(more = {}) {
  const site = await editorOf({ ...TOWN, ...more });
  await site.server.close();
  await site.build();
  await site.start(0);
  return site;
}

test.each([
  ["trash", { tags: [] }],
  ["draft", { tags: [] }],
  ["trash", { status: "publish", tags: [] }],
])("a frozen build passes after a post goes to %s, and then gets %j", async (status, keys) => {
  const site = await town();
  await site.edit(BOOKS, { status });
  await site.edit(BOOKS, keys);
  expect((await publish(site)).follow("/tag/old/")).toBeUndefined();
});

test("trashing a post and restoring it leaves permalinks.json alone", async () => {
  const site = await town();
  const recorded = site.source("permalinks.json");
  for (const status of ["trash", "publish"]) {
    await site.edit(BOOKS, { status });
    expect(site.source("permalinks.json")).toBe(recorded);
  }
});

test.each([
  ["a term on a private post", BOOKS, { taxonomy: "category", add: "Town" }],
  ["a term file's status", "content/terms/library.md", { status: "draft" }],
])("a bulk action counts %s as a change, but not its repeat", async (_, file, action) => {
  const site = await town({ [BOOKS]: md({ title: "Books", status: "private", categories: ["Sea"] }) });
  expect(await site.call("bulk", { files: [file], ...action })).toMatchObject({ changed: 1 });
  expect(await site.call("bulk", { files: [file], ...action })).toMatchObject({ changed: 0 });
});

test("a scheduled post whose time has come is no side effect of another post's save", async () => {
  const site = await town({ "content/posts/soon.md": md({ title: "Soon", date: "2999-01-01" }) });
  vi.useFakeTimers({ toFake: ["Date"], now: new Date("2999-01-03") });
  onTestFinished(() => vi.useRealTimers());
  expect(await site.edit("content/about.md", { title: "Us" })).toMatchObject({ report: { changed: 1 } });
  expect(site.notices).toEqual([]);
});

test("publishing a translation asks first while its original is off the site", async () => {
  const site = await town();
  const [law, recht] = ["law.md", "law.de.md"].map((name) => `content/unis/ebb/studies/${name}`);
  await site.edit(law, { status: "draft" });
  site.notices.length = 0;
  await site.edit(recht, { status: "publish" });
  expect(site.notices).toEqual([expect.stringMatching(/without its date, terms and fields: “Recht” \(de\)/)]);
  await site.edit(recht, { status: "draft" });
  site.notices.length = 0;
  await site.call("bulk", { files: [law, recht], status: "publish" });
  expect(site.notices).toEqual([]);
});

test("a new heading that retitles a post updates the wiki links to it", async () => {
  const site = await town({
    "content/posts/plain.md": "# Old name\n",
    "content/maps.md": md({ title: "Maps" }, "[[Old name]]"),
    "site.config.ts": TOWN["site.config.ts"].replace("{", "{ markdown: { wikilinks: true },"),
  });
  const opened = await site.call("open", { file: "content/posts/plain.md" });
  const { report } = await site.call("save", { ...opened, body: "# New name\n" });
  expect(report.updated).toEqual(["content/maps.md"]);
});
