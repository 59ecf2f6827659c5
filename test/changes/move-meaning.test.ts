import { describe, expect, test } from "vitest";
import { CAMPUSES } from "../helpers/campuses.ts";
import { config, readTree, site } from "../helpers/site.ts";

/** Moves, checks that the site builds without a warning, and returns the files and what was printed. */
async function moved(from, to, more = {}) {
  const made = site({ ...CAMPUSES, ...more });
  const { stdout, stderr } = made.cli("move", from, to);
  expect(stderr).toBe("");
  await made.build({ strict: true });
  return { made, stdout, files: readTree(made.path("content"), "utf8") };
}

describe("a move keeps what the old path implied", () => {
  test("the parent and the type, in each language", async () => {
    const { made, stdout, files } = await moved("unis/north/tides.md", "archive/");
    expect(files["archive/tides.md"]).toBe("---\ntype: study\ntitle: Tides\nparent: north\n---\n");
    expect(files["archive/tides.de.md"]).toBe(CAMPUSES["content/unis/north/tides.de.md"]);
    expect(stdout).toContain("Wrote parent into content/archive/tides.md");
    expect(made.page("/de/unis/north/tides/")).toContain("Gezeiten");
  });

  test("the title and the date from the file's name", async () => {
    const { files } = await moved("posts/2020-01-02-old-name.md", "posts/new.md", {
      "content/posts/2020-01-02-old-name.md": "Text\n",
      "content/posts/2020-01-02-old-name.de.md": "Wort\n",
    });
    expect(files["posts/new.md"]).toBe("---\ndate: 2020-01-02\ntitle: Old name\n---\nText\n");
    expect(files["posts/new.de.md"]).toBe("Wort\n");
  });

  test("the parent of children that stay behind, or that leave without it", async () => {
    const pages = { "content/about.md": "# About\n", "content/about/team.md": "# Team\n" };
    expect((await moved("about.md", "index.md", pages)).files["about/team.md"]).toContain("parent: index");
    const { made, files } = await moved("about", "people", pages);
    expect(files["people/team.md"]).toContain("parent: about");
    expect(made.page("/about/team/")).toContain("Team");
  });

  test("the language, and the link between translations", async () => {
    const guides = { "content/guide/a.md": "# A\n", "content/de/guide/a.md": "# Ä\n" };
    const { made, files } = await moved("de/guide", "anleitung", guides);
    expect(files["anleitung/a.md"]).toBe("---\nlang: de\ntranslationKey: guide/a\n---\n# Ä\n");
    expect(made.page("/a/")).toContain('href="/de/a/"');
  });

  test("the suffix of a translation that is moved by its own name", async () => {
    const { files } = await moved("unis/north/tides.de.md", "unis/north/waves.md");
    expect(files["unis/north/waves.de.md"]).toContain("Gezeiten");
    expect(files["unis/north/waves.md"]).toContain("Tides");
  });

  test("the type of subpages, whose parent takes a type's name", async () => {
    const pages = { "content/about.md": "# About\n", "content/about/team.md": "# Team\n" };
    expect((await moved("about.md", "post.md", pages)).made.page("/post/team/")).toContain("Team");
  });

  test("an archive's introduction", async () => {
    const { stdout, files } = await moved("unis", "schools", { "content/unis/index.md": "All of them\n" });
    expect(stdout).toContain("content/unis/index.md stays where it is");
    expect(files["schools/north/index.md"]).toContain("type: uni");
  });

  test("the meaning of relative links, also where a file of that name lies in the own folder", async () => {
    const { files } = await moved("team.md", "about/team.md", {
      "content/about.md": "# About\n[Team](team.md)\n",
      "content/team.md": "# Team\n[About](../about/) ![](../static/a.svg)\n",
      "static/a.svg": "<svg/>",
    });
    expect(files["about.md"]).toContain("[Team](about/team.md)");
    expect(files["about/team.md"]).toContain("[About](/about/) ![](/a.svg)");
  });
});

describe("a move does what its destination asks for, and says so", () => {
  test("another parent", async () => {
    const { made, stdout } = await moved("unis/north/tides.md", "unis/south/");
    expect(stdout).toContain("“Tides” now has the parent “South”.");
    expect(made.page("/de/unis/south/tides/")).toContain("Gezeiten");
    expect(made.page("/unis/north/tides/")).toContain("url=/unis/south/tides/");
  });

  test("a parent, but not the parent's type", async () => {
    const { made } = await moved("studies/fog.md", "unis/south/", { "content/studies/fog.md": "# Fog\n" });
    expect(made.page("/unis/south/fog/")).toContain("Fog");
  });

  test("a draft, but not a blog post", async () => {
    const { stdout, files } = await moved("unis/north/tides.md", "_drafts/");
    expect(stdout).toContain("“Tides” is now a draft.");
    expect(files["_drafts/tides.md"]).toContain("parent: north");
    expect((await moved("a.md", "_drafts/", { "content/a.md": "# A\n" })).files["_drafts/a.md"]).toContain(
      "type: page",
    );
  });

  test.each([
    ["a.md", "posts/", '“A” now has the type "post".'],
    ["a.md", "2021-03-04-a.md", "“A” now has the date 2021-03-04."],
    ["a.md", "a.de.md", '“A” is now in the language "de".'],
    ["b.de.md", "a.de.md", "“B” (de) is now linked with"],
    ["c.md", "unis/south/", "“C” keeps the parent “North”, because its front matter"],
  ])("%s to %s", async (from, to, sentence) => {
    const { stdout } = await moved(from, to, {
      "content/a.md": "# A\n",
      "content/b.de.md": "# B\n",
      "content/c.md": "---\ntype: study\nparent: north\n---\n# C\n",
    });
    expect(stdout).toContain(sentence);
  });
});

test.each([
  ["a.md", "team.md", { "content/team/ann.md": "# Ann\n" }, /make “Ann” a child of “A”/],
  ["a.md", "x/", { "content/x/a.de.md": "# Other\n" }, /changes the translations/],
  ["unis/index.md", "all.md", { "content/unis/index.md": "" }, /introduces an archive/],
  [
    "a.md",
    "b.md",
    { "site.config.ts": config({ frontPage: "a" }) },
    /site\.config\.ts:\d+[\s\S]*frontPage|frontPage[\s\S]*site\.config\.ts:\d+/,
  ],
  [
    "a.svg",
    "b.svg",
    { "content/a.svg": "<svg/>", "templates/page.eta": '<%= it.url("/a.svg") %><%~ it.image("/a.svg") %>' },
    /templates\/page\.eta/,
  ],
])("a move of %s to %s that would change more is refused", (from, to, more, message) => {
  const base = more["site.config.ts"] ? {} : CAMPUSES;
  const made = site({ ...base, "content/a.md": "# A\n", ...more });
  const before = readTree(made.root);
  expect(made.cli("move", from, to)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(readTree(made.root)).toEqual(before);
});
