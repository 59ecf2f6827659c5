import { expect, test } from "vitest";
import { readTree, scratchFolder } from "../helpers/site.ts";
import { imported, item, wxr } from "../helpers/wxr.ts";

const post = (id, slug, rest = {}) =>
  item({ id, slug, guid: `https://old.example/?p=${id}`, body: `First ${id}`, ...rest });
const FIRST = ["theirs", "ours", "both", "gone", "moved", "deleted", "renamed"].map((slug, index) =>
  post(index + 1, slug),
);
const edit = (site, name) => site.write({ [name]: `${site.source(name)}\nEdited here\n` });

test("an update applies WordPress's changes, and keeps the owner's edits", async () => {
  const site = await imported(wxr(FIRST));
  for (const name of ["ours", "both"]) edit(site, `content/posts/${name}.md`);
  site.write({ "content/posts/deleted.md": null, "content/posts/new.md": "---\nslug: mine\n---\n" });
  site.move("content/posts/renamed.md", "content/posts/old/renamed.md");
  const config = site.source("site.config.ts");
  const later = wxr([
    post(1, "theirs", { body: "Second" }),
    post(2, "ours"),
    post(3, "both", { body: "Second" }),
    post(5, "moved-on"),
    post(6, "deleted", { body: "Second" }),
    post(7, "renamed", { body: "Second" }),
    post(8, "new", { body: '<a href="/renamed/">See</a>' }),
  ]);
  await (await site.update(later)).build();
  const said = (path) =>
    /First|Second/.exec(site.page(path))?.[0] + (site.page(path).includes("Edited here") ? ", edited" : "");
  expect(["/theirs/", "/ours/", "/both/", "/gone/", "/moved-on/", "/renamed/"].map(said)).toEqual([
    "Second",
    "First, edited",
    "First, edited",
    "First",
    "First",
    "Second",
  ]);
  expect([site.has("/deleted/"), site.has("/mine/"), site.source("site.config.ts")]).toEqual([
    false,
    true,
    config,
  ]);
  expect(site.page("/moved/")).toContain("url=/moved-on/");
  expect(site.source("content/posts/new-2.md")).toContain("(old/renamed.md)");
  expect(site.report).toMatch(
    /Changed both.*\(1\): content\/posts\/both\.md\n- No longer.*\(1\): content\/posts\/gone\.md/,
  );
  expect(site.source(".typecase/conflicts/content/posts/both.md")).toContain("Second");

  const before = readTree(site.path("content"));
  await site.update(later);
  expect([readTree(site.path("content")), site.outcome.update]).toEqual([before, { added: 0, updated: 0 }]);
});

test("an update prints the config that a new type needs, and imports its posts once that is added", async () => {
  const site = await imported(wxr([post(1, "a"), post(2, "memo", { type: "memo" })]), { private: ["memo"] });
  site.write({ "site.config.ts": site.source("site.config.ts").replace('"Old"', '"Mine"') });
  const later = wxr([
    post(1, "a"),
    post(2, "memo", { type: "memo" }),
    post(3, "skiff", { type: "boat", link: "/boats/skiff/" }),
  ]);
  await (await site.update(later, { private: undefined })).build();
  expect(site.outcome.update.additions).toEqual({
    postTypes: { boat: { rewrite: { slug: "boats" }, hasArchive: true } },
  });
  expect(site.report).toMatch(
    /Add this to the config[\s\S]*boat: \{ rewrite[\s\S]*Not taken over yet.*boats\/skiff\.md/,
  );

  site.write({
    "site.config.ts": site
      .source("site.config.ts")
      .replace("postTypes: {", '$& boat: { rewrite: { slug: "boats" }, hasArchive: true },'),
  });
  await (await site.update(later)).build();
  expect([site.has("/boats/skiff/"), site.outcome.update.additions]).toEqual([true, undefined]);
});

test("an update makes a post private when it has become restricted", async () => {
  const site = await imported(wxr([post(1, "a"), post(2, "b")]));
  await (await site.update(wxr([post(1, "a", { meta: [["_wpmem_block", "1"]] }), post(2, "b")]))).build();
  expect([site.has("/a/"), site.has("/b/")]).toEqual([false, true]);
  expect(site.source("content/posts/a.md")).toContain("status: private");
});

test("without import-state.json, every difference is a conflict", async () => {
  const site = await imported(wxr(FIRST.slice(0, 2)));
  site.write({ "import-state.json": null });
  await site.update(wxr([post(1, "theirs", { body: "Second" }), post(2, "ours"), post(9, "new")]));
  expect(site.source("content/posts/theirs.md")).toContain("First");
  expect([site.outcome.notes.tasks.get("conflict"), site.outcome.update.added]).toEqual([
    ["content/posts/theirs.md"],
    1,
  ]);
  await site.update(wxr([post(1, "theirs", { body: "Second" }), post(2, "ours", { body: "Third" })]));
  expect(site.source("content/posts/ours.md")).toContain("Third");
});

test("an update fails if the site is missing or has errors, or if import-state.json is damaged", async () => {
  const site = await imported(wxr(FIRST));
  await expect(site.again({ update: true, into: scratchFolder() })).rejects.toThrow("no site to update");
  await expect(site.write({ "content/bad.md": "---\n[\n" }).again({ update: true })).rejects.toThrow(
    "content/bad.md",
  );
  await expect(site.write({ "import-state.json": "<<<" }).again({ update: true })).rejects.toThrow("damaged");
});

test("an update rolls back files that break the site, and reports an edited post that WordPress made private", async () => {
  const page = (id, slug, rest) => post(id, slug, { type: "page", ...rest });
  const site = await imported(
    wxr([post(1, "a"), post(2, "b", { meta: [["days", "5"]] }), page(3, "top"), post(4, "edited")]),
  );
  edit(site, "content/posts/edited.md");
  site.write({ "content/pages/top.md": null });
  const later = [
    post(9, "a"),
    post(2, "b", { meta: [["days", "5 to 7"]] }),
    page(3, "top"),
    page(5, "under", { parent: 3 }),
    post(4, "edited", { status: "private" }),
  ];
  await (await site.update(wxr(later))).build();
  expect([
    site.outcome.diagnostics,
    site.outcome.notes.tasks.get("waiting").length,
    site.outcome.update.added,
  ]).toEqual([[], 3, 0]);
  expect(site.report).toMatch(/- Not public in WordPress.*content\/posts\/edited\.md/);
  site.write({ "site.config.ts": site.source("site.config.ts").replace('"number"', '"string"') });
  expect((await site.update(wxr(later))).source("content/posts/b.md")).toContain("5 to 7");
});
