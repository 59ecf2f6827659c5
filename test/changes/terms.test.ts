import { describe, expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { editorOf } from "../helpers/editor.ts";
import { repositoryAt } from "../helpers/git.ts";
import { config, md, readTree } from "../helpers/site.ts";

const OPTIONS = {
  languages: { en: {}, de: {} },
  markdown: { wikilinks: true },
  postTypes: {
    walk: {
      hasArchive: true,
      taxonomies: ["place"],
      fields: {
        start: { type: "term", to: "category" },
        stops: { type: "group", list: true, fields: { at: { type: "term", to: "category" } } },
      },
    },
  },
  taxonomies: { place: { hierarchical: true } },
};
const post = (title, categories, more = {}, body = "") =>
  md({ title, date: "2020-01-01", categories, ...more }, body);
const term = (title, more = {}) => md({ taxonomy: "category", title, ...more });

/** Town > Harbour > Docks, and Library. No term has a file, except for Town's translation. */
const WITHOUT_FILES = {
  "site.config.ts": config(OPTIONS),
  "content/posts/fair.md": post("Fair", ["Town"]),
  "content/posts/fair.de.md": md({ title: "Markt" }),
  "content/posts/boats.md": post("Boats", ["Town > Harbour"]),
  "content/posts/boats.de.md": md({ title: "Boote", categories: ["Stadt > Harbour"] }),
  "content/posts/nets.md": post("Nets", ["harbour"]),
  "content/posts/crane.md": post("Crane", ["Harbour > Docks"]),
  "content/posts/books.md": post("Books", ["Library"]),
  "content/posts/plan.md": post("Plan", ["Town > Harbour"], { status: "draft" }),
  "content/posts/diary.md": post("Diary", ["Town > Attic"], { status: "private" }),
  "content/walks/loop.md": md({ title: "Loop", start: "Town", stops: [{ at: "Harbour" }] }),
  "content/topics/town.de.md": term("Stadt", { slug: "stadt" }),
};
const WITH_FILES = {
  ...WITHOUT_FILES,
  "content/topics/town.md": term("Town"),
  "content/topics/harbour.md": term("Harbour", { parent: "town" }),
  "content/topics/library.md": term("Library"),
};
/** The terms of each post and field in both sites. */
const FILED = {
  Fair: "Town",
  Markt: "Stadt",
  Boats: "Town > Harbour",
  Boote: "Stadt > Harbour",
  Nets: "Town > Harbour",
  Crane: "Town > Harbour > Docks",
  Books: "Library",
  Plan: "Town > Harbour",
  Loop: "Town, Town > Harbour",
};
const filedWith = (...replacements) =>
  Object.fromEntries(
    Object.entries(FILED).map(([title, terms]) => [
      title,
      replacements.reduce((text, [from, to]) => text.replaceAll(from, to), terms),
    ]),
  );

async function townOf(files) {
  const site = await editorOf(files);
  await site.build({ strict: true });
  site.addressOf = async (title, language, list = "category") =>
    (await site.call("list", { list, language })).items.find((row) => row.title === title).address;
  site.saveTerm = async (address, keys) => {
    const opened = await site.call("open", address);
    return site.call("save", { ...opened, data: { ...opened.data, ...keys } });
  };
  site.editTerm = async (title, keys, language) => site.saveTerm(await site.addressOf(title, language), keys);
  site.files = () => ({ ...readTree(site.path("content")), permalinks: site.source("permalinks.json") });
  site.redirectOf = (path) => /url=(?:https?:\/\/[^/]+)?([^"]+)"/.exec(site.page(path))?.[1];
  /** Builds as a host would, and returns the terms of each post. */
  site.filed = async () => {
    await site.build({ frozen: true, strict: true });
    const loaded = await site.load({ drafts: true });
    const posts = loaded.query({ type: ["post", "walk"], language: "*" });
    const termsOf = ({ type, terms, fields }) =>
      type === "post" ? terms.category : [fields.start, ...(fields.stops ?? []).map(({ at }) => at)];
    const pathOf = (each) => [...each.ancestors, each].map(({ name }) => name).join(" > ");
    return Object.fromEntries(
      [...posts].map((each) => [each.title, termsOf(each).filter(Boolean).map(pathOf).join(", ")]),
    );
  };
  return site;
}

const eventually = (read) => expect.poll(read, { timeout: 10_000 });
const succeeds = (result) => expect(result.problems).toBeUndefined();

async function expectRefusal(site, work, message) {
  const before = site.files();
  expect((await work()).problems?.[0].message).toMatch(message);
  expect(site.files()).toEqual(before);
}

describe.each([
  ["without files", WITHOUT_FILES],
  ["with files", WITH_FILES],
])("terms %s", (_, files) => {
  test("a new title, slug and parent keep posts, fields, children, the translation and URLs", async () => {
    const site = await townOf(files);
    succeeds(await site.editTerm("Town", { title: "City", slug: "city", parent: "Library" }));
    expect(await site.filed()).toEqual(filedWith(["Town", "Library > City"], ["Stadt", "Library > Stadt"]));
    expect(site.source("content/posts/diary.md")).toContain("Library > City > Attic");
    expect(site.redirectOf("/category/town/")).toBe("/category/library/city/");
    expect(site.redirectOf("/category/town/harbour/docks/")).toBe("/category/library/city/harbour/docks/");
    expect(site.redirectOf("/de/category/stadt/")).toBe("/de/category/library/stadt/");
    expect(site.page("/category/library/city/")).toContain("/de/category/library/stadt/");
  });

  test("a child moves to the top level, and its translation is renamed", async () => {
    const site = await townOf(files);
    succeeds(await site.editTerm("Harbour", { parent: undefined }));
    succeeds(await site.editTerm("Harbour", { title: "Hafen", slug: "hafen" }, "de"));
    expect(await site.filed()).toEqual(filedWith(["Town > ", ""], ["Stadt > Harbour", "Hafen"]));
    expect(site.redirectOf("/de/category/stadt/harbour/")).toBe("/de/category/hafen/");
  });

  test.each([
    [
      "its form",
      (site) => site.saveTerm({ new: "category" }, { title: "Harbour", parent: "Library" }),
      "Library",
    ],
    ["its form, at the top", (site) => site.saveTerm({ new: "category" }, { title: "Harbour" }), "Library"],
    [
      "its form in German",
      (site) => site.saveTerm({ new: "category", language: "de" }, { title: "Harbour", parent: "Library" }),
      "Library",
    ],
    [
      "a post's form",
      (site) => site.edit("content/posts/books.md", { categories: ["Library > Harbour"] }),
      "Library > Harbour",
    ],
    [
      "bulk",
      (site) =>
        site.call("bulk", {
          files: ["content/posts/books.md"],
          taxonomy: "category",
          add: "Library > Harbour",
        }),
      "Library, Library > Harbour",
    ],
  ])("a namesake from %s takes no posts", async (_, make, Books) => {
    const site = await townOf(files);
    succeeds(await make(site));
    expect(await site.filed()).toEqual({ ...FILED, Books });
    expect(site.page("/category/town/harbour/")).toContain("Nets");
  });

  test("a path that ends in a top-level term's name does not move that term", async () => {
    const site = await townOf(files);
    succeeds(await site.edit("content/posts/nets.md", { categories: ["Town > Library"] }));
    expect(await site.filed()).toEqual({ ...FILED, Nets: "Town > Library" });
  });

  test("saving a translated term asks nothing about its translations", async () => {
    const site = await townOf(files);
    succeeds(await site.editTerm("Town", { excerpt: "By the sea" }));
    expect(site.notices).toEqual([]);
    expect(await site.filed()).toEqual(FILED);
  });

  test("a new term may have the name of its ancestor", async () => {
    const site = await townOf(files);
    succeeds(await site.saveTerm({ new: "category" }, { title: "Town", parent: "Town > Harbour" }));
    expect(await site.filed()).toEqual(FILED);
  });

  test("Delete asks first, takes the term off posts and fields, and moves its children up", async () => {
    const site = await townOf(files);
    const [address, before] = [await site.addressOf("Stadt", "de"), site.files()];
    const { notices } = await (await site.post("deleteTerm", { address })).json();
    expect(notices.slice(0, 3)).toEqual([
      "This deletes “Town”, and takes it off 2 posts. No post is deleted.",
      "That includes “Stadt” (de).",
      "“Harbour” moves to the top level.",
    ]);
    expect(notices).toContain("Visitors are sent from /category/town/ to / and /de/category/stadt/ to /de/.");
    expect(site.files()).toEqual(before);
    succeeds(await site.call("deleteTerm", { address }));
    expect(await site.filed()).toEqual({
      ...filedWith(["Town > ", ""], ["Stadt > ", ""]),
      Fair: "Uncategorized",
      Markt: expect.not.stringContaining("Stadt"),
      Loop: "Harbour",
    });
    expect(Object.keys(site.files()).filter((name) => name.includes("town"))).toEqual([]);
    expect(site.source("content/posts/diary.md")).not.toContain("Town");
    expect(
      ["/category/town/", "/de/category/stadt/", "/category/town/harbour/"].map(site.redirectOf),
    ).toEqual(["/", "/de/", "/category/harbour/"]);
    await expectRefusal(site, () => site.call("deleteTerm", { address }), /no term/);
  });

  test("Delete and Merge into count no posts for a term that only has children", async () => {
    const site = await townOf({ ...files, "content/posts/atlas.md": post("Atlas", ["Maps > Sea"]) });
    const address = await site.addressOf("Maps");
    const firstNotice = async (name) =>
      (await (await site.post(name, { address, into: "Library" })).json()).notices[0];
    expect(await firstNotice("deleteTerm")).toBe("This deletes “Maps”. No post is deleted.");
    expect(await firstNotice("mergeTerm")).toBe("This merges “Maps” into “Library”.");
  });

  test("a deleted child redirects to its parent", async () => {
    const site = await townOf(files);
    succeeds(await site.call("deleteTerm", { address: await site.addressOf("Harbour") }));
    expect(await site.filed()).toMatchObject({ Crane: "Town > Docks", Nets: "Uncategorized", Loop: "Town" });
    expect(site.redirectOf("/category/town/harbour/")).toBe("/category/town/");
    expect(site.redirectOf("/de/category/stadt/harbour/")).toBe("/de/category/stadt/");
  });

  test("Merge gives posts, fields, children and URLs to the other term, and keeps namesakes apart", async () => {
    const site = await townOf({
      ...files,
      "content/posts/both.md": post("Both", ["Town", "Library"]),
      "content/posts/maps.md": post("Maps", ["Library > Hall"]),
      "content/posts/mayor.md": post("Mayor", ["Town > Hall"]),
    });
    const address = await site.addressOf("Town");
    await expectRefusal(site, () => site.call("mergeTerm", { address, into: "Town" }), /into itself/);
    await expectRefusal(site, () => site.call("mergeTerm", { address, into: "Docks" }), /lies under it/);
    succeeds(await site.call("mergeTerm", { address, into: "Library" }));
    expect(await site.filed()).toEqual({
      ...filedWith(["Town", "Library"], ["Stadt", "Library"]),
      Both: "Library",
      Maps: "Library > Hall",
      Mayor: "Library > Hall",
    });
    expect(["/category/town/", "/de/category/stadt/", "/category/town/hall/"].map(site.redirectOf)).toEqual([
      "/category/library/",
      "/de/category/library/",
      "/category/library/hall-town/",
    ]);
    expect(site.page("/category/library/hall/")).not.toContain("Mayor");
  });

  test("a term cannot be given its sibling's name, or lie under its own child", async () => {
    const site = await townOf(files);
    await expectRefusal(site, () => site.editTerm("Town", { title: "Library" }), /“Library” exists already/);
    await expectRefusal(
      site,
      () => site.saveTerm({ new: "category" }, { title: "Town" }),
      /“Town” exists already/,
    );
    await expectRefusal(site, () => site.editTerm("Town", { parent: "Docks" }), /under itself/);
  });

  test.each([
    ["a menu", { menus: { main: [{ term: "category/town" }] } }, /The menu “main” links to “Town”/],
    [
      "the default term",
      { taxonomies: { ...OPTIONS.taxonomies, category: { defaultTerm: "Town" } } },
      /“Town” is the default/,
    ],
    [
      "a row",
      { postTypes: { ...OPTIONS.postTypes, boat: { from: "data/boats.csv", taxonomies: ["category"] } } },
      /“Gull” comes from data\/boats.csv and says “Town > Harbour”/,
    ],
  ])("a change that %s could not follow is refused", async (_, options, message) => {
    const site = await townOf({
      ...files,
      "site.config.ts": config({ ...OPTIONS, ...options }),
      "data/boats.csv": "title,category\nGull,Town > Harbour\n",
    });
    const address = await site.addressOf("Town");
    await expectRefusal(site, () => site.editTerm("Town", { title: "City", slug: "city" }), message);
    await expectRefusal(site, () => site.call("deleteTerm", { address }), message);
    await expectRefusal(site, () => site.call("mergeTerm", { address, into: "Library" }), message);
    succeeds(await site.editTerm("Town", { title: "City" }));
    expect(await site.filed()).toEqual(filedWith(["Town", "City"]));
  });
});

test("a trashed term file leaves one term on the same posts, and comes back whole", async () => {
  const site = await townOf({ ...WITH_FILES, "content/topics/town.md": term("Old Town", { slug: "town" }) });
  const files = ["content/topics/town.md"];
  const untranslated = filedWith(["Town", "Old Town"], ["Stadt", "Old Town"]);
  succeeds(await site.call("bulk", { files, status: "trash" }));
  expect(site.notices[0]).toMatch(/“Old Town” stays on its posts/);
  expect(await site.filed()).toEqual(untranslated);
  expect(site.redirectOf("/category/town/harbour/")).toBe("/category/old-town/harbour/");
  for (const status of ["draft", "publish"]) {
    succeeds(await site.call("bulk", { files, status }));
    expect(await site.filed()).toEqual(filedWith(["Town", "Old Town"]));
  }
  expect(site.redirectOf("/category/old-town/harbour/")).toBe("/category/town/harbour/");
});

test("a duplicate takes no posts, and can be deleted from the trash", async () => {
  const site = await townOf(WITH_FILES);
  const before = site.files();
  const { file } = await site.call("duplicate", { file: "content/topics/harbour.md" });
  succeeds(await site.edit(file, { status: "publish" }));
  expect(await site.filed()).toEqual(FILED);
  succeeds(await site.edit(file, { status: "trash" }));
  succeeds(await site.call("deleteTerm", { address: { file } }));
  expect(site.files()).toEqual(before);
});

test("links to a removed term lead to the page that takes over", async () => {
  const links = "[a](../topics/town.md) [b](/category/town/) [[Town]]";
  const site = await townOf({
    ...WITH_FILES,
    "content/posts/books.md": post("Books", ["Library"], {}, links),
  });
  succeeds(await site.call("mergeTerm", { address: await site.addressOf("Town"), into: "Library" }));
  await site.filed();
  expect(site.source("content/posts/books.md")).toContain(
    "[a](/category/library/) [b](/category/library/) [Town](/category/library/)",
  );
});

test("where URLs do not nest, a namesake gets another slug, and a deleted term leads to its type's list", async () => {
  const walk = (title, place) => md({ title, place: [place] });
  const site = await townOf({
    "site.config.ts": config(OPTIONS),
    "content/walks/a.md": walk("A", "South > Pier"),
    "content/walks/z.md": walk("Z", "North > Bay"),
  });
  succeeds(await site.edit("content/walks/a.md", { place: ["South > Pier", "South > Bay"] }));
  await site.filed();
  expect(site.page("/place/bay/")).toContain("/z/");
  expect(site.page("/place/bay-south/")).toContain("/a/");
  succeeds(await site.call("deleteTerm", { address: { new: "place", term: "North > Bay" } }));
  await site.filed();
  expect(site.redirectOf("/place/north/")).toBe("/walk/");
  expect(site.redirectOf("/place/bay/")).toBe("/walk/");
});

test("a term keeps its parent when the only post that wrote its path is trashed", async () => {
  const site = await townOf({
    "content/posts/boats.md": post("Boats", ["Town > Harbour"]),
    "content/posts/nets.md": post("Nets", ["Harbour"]),
  });
  succeeds(await site.edit("content/posts/boats.md", { status: "trash" }));
  await site.build({ frozen: true, strict: true });
  expect(site.page("/category/town/harbour/")).toContain("Nets");
});

describe("restoring a revision", () => {
  async function restoreFirst(site, file) {
    const { id } = (await site.call("history", { file })).at(-1);
    const [opened, revision] = [await site.call("open", { file }), await site.call("revision", { file, id })];
    succeeds(revision);
    succeeds(await site.call("save", { ...opened, ...revision }));
  }
  const merge = async (site, title, into) =>
    site.call("mergeTerm", { address: await site.addressOf(title), into });

  describe.each([
    ["without files", WITHOUT_FILES],
    ["with files", WITH_FILES],
  ])("%s", (_, files) => {
    test.each([
      ["renamed", (site) => site.editTerm("Town", { title: "City", slug: "city" }), "City > Harbour"],
      ["merged", (site) => merge(site, "Harbour", "Library"), "Library"],
      ["merged into its parent", (site) => merge(site, "Harbour", "Town"), "Town"],
      [
        "deleted",
        async (site) => site.call("deleteTerm", { address: await site.addressOf("Harbour") }),
        "Uncategorized",
      ],
    ])("does not bring back a term that was %s", async (_, change, Boats) => {
      const site = await townOf(files);
      repositoryAt(site.root);
      succeeds(await change(site));
      succeeds(await site.edit("content/posts/boats.md", { title: "Ships" }));
      await restoreFirst(site, "content/posts/boats.md");
      expect(await site.filed()).toMatchObject({ Boats });
    });
  });

  test("brings back a term that its author took off, and follows a moved parent, reference, link and image", async () => {
    const site = await townOf({
      "site.config.ts": config({ postTypes: { page: { fields: { see: "reference" } } } }),
      "content/about.md": md({ title: "About" }),
      "content/map.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
      "content/team.md": md(
        { title: "Team", parent: "about", see: "about" },
        "[a](about.md) [b](/about/) [c](map.svg)",
      ),
      "content/posts/tide.md": post("Tide", ["Sea"]),
    });
    const git = repositoryAt(site.root);
    succeeds(await site.edit("content/posts/tide.md", { categories: ["Sky"] }));
    succeeds(await site.edit("content/about.md", { slug: "us" }));
    git.commit("Rename", "2020-02-01T10:00:00+01:00");
    await site.cli("move", "content/about.md", "content/who.md");
    await site.cli("move", "content/map.svg", "content/art/map.svg");
    await expect
      .poll(async () => (await site.call("open", { file: "content/team.md" })).facts.problems)
      .toEqual([]);
    await eventually(async () => JSON.stringify(await site.call("media", {}))).toContain("art/map.svg");
    const moved = site.source("content/team.md");
    succeeds(await site.edit("content/team.md", { title: "Crew" }));
    for (const name of ["team.md", "posts/tide.md"]) await restoreFirst(site, `content/${name}`);
    expect(site.source("content/team.md")).toBe(moved);
    expect(moved).toContain("[a](who.md) [b](/us/) [c](art/map.svg)");
    expect(site.source("content/posts/tide.md")).toContain("Sea");
  });
});

describeInBrowser("terms in the browser", (open) => {
  test("merges from a row, and deletes from the form", async () => {
    const site = await townOf(WITHOUT_FILES);
    const page = await open(`${site.server.editorUrl}?list=category`);
    const press = (name, within = page) => within.getByRole("button", { name, exact: true }).click();
    await press("Merge into", page.getByRole("row", { name: /^Harbour/ }));
    await page.getByLabel("Merge into").click();
    await page.getByRole("option", { name: "Library" }).waitFor();
    expect(await page.getByRole("dialog").getByRole("option").allTextContents()).toEqual(["Library", "Town"]);
    await page.getByRole("option", { name: "Library" }).click();
    await press("Merge");
    await page.getByText("Before you go on").waitFor();
    await press("Continue");
    await page.getByText("Harbour is merged into Library.").waitFor();

    await page.getByRole("link", { name: "Docks" }).click();
    await page.getByRole("heading", { name: "Edit category" }).waitFor();
    await press("Delete");
    await press("Cancel");
    await page.getByText("Nothing was changed.").waitFor();
    await press("Delete");
    await press("Continue");
    await page.getByText("Docks is deleted.").waitFor();
    expect(page.url()).toContain("list=category");
    expect(await site.filed()).toMatchObject({ Boats: "Library", Crane: "Uncategorized" });
  });
});
