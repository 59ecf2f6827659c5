import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY, readTree, scratchFolder, TestSite } from "../helpers/site.ts";

const RELEASES = path.join(REPOSITORY, "test/fixtures/releases");

function copyOf(folder) {
  const site = new TestSite(scratchFolder());
  fs.cpSync(path.join(RELEASES, folder), site.root, { recursive: true });
  return site;
}

/** Builds the release's site cold and then warm, and compares each file with the recorded one. */
async function buildAsRecorded(version) {
  const site = copyOf(`${version}/site`);
  const recorded = JSON.parse(fs.readFileSync(path.join(RELEASES, version, "output.json"), "utf8"));
  const before = site.source("permalinks.json");
  expect(Object.keys(recorded)).toContain("index.html");

  for (const options of [{ frozen: true }, {}, {}]) {
    await site.build({ strict: true, ...options });
    expect(readTree(site.out, "utf8")).toMatchObject(recorded);
  }
  return { site, before, after: site.source("permalinks.json") };
}

test("a site made with 0.1.0 builds as it did, and its permalinks.json loses nothing", async () => {
  const files = await buildAsRecorded("0.1.0");
  const [before, after] = [JSON.parse(files.before), JSON.parse(files.after)];
  expect([before.version, after.version]).toEqual([1, 2]);
  expect(after.entries.filter(({ kind }) => kind !== "archive")).toMatchObject(before.entries);
});

test("a site made with 0.2.0 builds as it did, and its permalinks.json is unchanged", async () => {
  const { site, before, after } = await buildAsRecorded("0.2.0");
  expect(after).toBe(before);
  expect(site.has("/news/programme/opening/flag.png")).toBe(true);
  expect(site.has("/news/programme/opening/flag.png.40w.webp")).toBe(true);
});

/** Runs `import --update` on the site that 0.2.0 imported, and returns the content files that changed. */
function updateImported(exportName) {
  const site = copyOf("0.2.0/import/site");
  const before = readTree(site.path("content"));
  const run = site.cli("import", path.join(RELEASES, "0.2.0/import", exportName), "--into", ".", "--update");
  expect(run.status, run.stderr).toBe(0);
  const after = readTree(site.path("content"));
  const changed = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  return { site, changed: changed.sort() };
}

test("a site imported with 0.2.0 is unchanged by an update from the same export", () => {
  const { site, changed } = updateImported("export.xml");
  expect(changed).toEqual([]);
  expect(fs.existsSync(site.path(".typecase/conflicts"))).toBe(false);
});

test("a site imported with 0.2.0 takes WordPress's later changes, and keeps its own", async () => {
  const { site, changed } = updateImported("later-export.xml");
  expect(changed).toEqual([
    "memos/9.md",
    "posts/added.md",
    "posts/archive/moved-here.md",
    "posts/changed-in-wordpress.md",
    "posts/old-slug.md",
    "terms/category/notices.md",
  ]);
  expect(Object.keys(readTree(site.path(".typecase/conflicts")))).toEqual([
    "content/posts/changed-in-both.md",
  ]);

  await site.build();
  for (const url of ["/added/", "/changed-in-wordpress/", "/moved-here/"])
    expect(site.page(url)).toContain("Second text.");
  for (const url of ["/changed-here/", "/changed-in-both/"]) expect(site.page(url)).toContain("Edited here.");
  expect(site.page("/category/notices/")).toContain("Second description.");
  expect(site.page("/old-slug/")).toContain("url=/new-slug/");
  expect([site.has("/deleted-here/"), site.has("/memo/order/")]).toEqual([false, false]);
});
