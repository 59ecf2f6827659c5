import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { LIBRARY } from "../helpers/library.ts";
import { config, readTree, site } from "../helpers/site.ts";

describe("typecase move", () => {
  test("moves a post's folder too, and updates every link and reference to the post", async () => {
    const made = site({
      ...LIBRARY,
      "content/authors/ann.md": LIBRARY["content/authors/ann.md"].replace("slug: a-ebb # short\n", ""),
      "content/books/tide.md": LIBRARY["content/books/tide.md"].replaceAll("a-ebb", "ann"),
    });
    expect(made.cli("move", "content/authors/ann.md", "content/people/old/anne.md").stderr).toBe("");
    expect(readTree(made.path("content"), "utf8")).toMatchObject({
      "about.md": "![](people/old/anne/face.svg)\n",
      "people/old/anne.md":
        "---\ntitle: Ann\nimage: anne/face.svg\ntype: authors\n---\n[Tide](../../books/tide.md)\n",
      "books/tide.md":
        "---\r\nparent: anne\r\nsee: [anne, 'about']\r\n---\r\n[1](../people/old/anne.md#top) [2](/authors/anne/) [[ann]] `[4](/authors/ann/)`\r\n",
    });
    await made.build({ strict: true });
    expect([
      made.page("/authors/ann/tide/").includes("url=/authors/anne/tide/"),
      fs.existsSync(made.path("content/authors")),
    ]).toEqual([true, false]);
  });

  test("moves a post's translations too", () => {
    const made = site({
      "site.config.ts": config({ languages: { en: {}, de: {}, fr: {} } }),
      "content/a.md": "",
      "content/a.de.md": "",
      "content/fr/a.md": "",
    });
    made.cli("move", "a.md", "b.md");
    expect(Object.keys(readTree(made.path("content")))).toEqual(["b.de.md", "b.md", "fr/b.md"]);
  });

  test.each([
    ["about.md", "books/tide.md", /exists already/],
    ["abuot.md", "b.md", /Did you mean "about.md"/],
    ["about.md", "../templates/b.md", /not a file within content/],
    ["about.md", "b.txt", /another kind of file/],
  ])("refuses %s to %s, and changes nothing", (from, to, message) => {
    const made = site(LIBRARY);
    const before = readTree(made.root);
    expect(made.cli("move", from, to)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    expect(readTree(made.root)).toEqual(before);
  });
});
