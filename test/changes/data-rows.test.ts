import fs from "node:fs";
import { expect, test } from "vitest";
import { editorOf } from "../helpers/editor.ts";
import { config, readTree, site } from "../helpers/site.ts";

const venue = (from) => ({
  from,
  parent: "page",
  fields: {
    hosts: { type: "reference", to: "page", list: true },
    photo: "image",
    acts: { type: "group", list: true, fields: { who: { type: "reference", to: "page" }, site: "url" } },
  },
});
const PAGES = {
  "content/ann.md": "# Ann\n",
  "content/ann/face.svg": "<svg/>",
  "content/bob.md": "# Bob\n",
};
const siteWith = (file, text, more) => ({
  "site.config.ts": config({ languages: { en: {}, de: {} }, postTypes: { venue: venue(file) }, ...more }),
  ...PAGES,
  [file]: text,
});

const CSV =
  'Title;Parent;Hosts;Photo;Content\r\n\r\n"Café ""Ebb""" ; NAME ;"bob ;NAME";NAME/face.svg;"annual\nSee ""[her](NAME.md)"""\r\nHall;bob;;;[x](/NAME/)';

test.each([
  ["v.csv", CSV, "utf8"],
  ["v.csv", `\ufeff${CSV}`, "utf8"],
  ["v.csv", `\ufeff${CSV}`, "utf16le"],
  ["v.csv", CSV, "latin1"],
  ["v.tsv", "title\timage\thosts\nÄ\tNAME/face.svg\tNAME|bob\n", "utf8"],
  [
    "v.yaml",
    "# Venues\n- title: A  # first\n  hosts: [bob, 'NAME']\n  acts:\n    - { who: NAME, site: /NAME/ }\n  content: |\n    ![](NAME/face.svg)\n",
    "utf8",
  ],
  ["v.json", '{\r\n\t"a": {"title": "A", "Parent":"NAME", "photo": "NAME/face.svg"}\r\n}', "utf8"],
  ["v.toml", '# Venues\n[[venue]]\ntitle = "A"\nparent = "NAME" # host\nphoto = "NAME/face.svg"\n', "utf8"],
])("a move rewrites only the mentions in %s (case %#)", async (name, text, encoding) => {
  const bytesWith = (slug) => Buffer.from(text.replaceAll("NAME", slug), encoding);
  const made = site(siteWith(`data/${name}`, bytesWith("ann")));
  expect(made.cli("move", "ann.md", "anne.md")).toMatchObject({
    stderr: "",
    stdout: expect.stringContaining(`Updated data/${name}`),
  });
  expect(fs.readFileSync(made.path(`data/${name}`)).toString("latin1")).toBe(
    bytesWith("anne").toString("latin1"),
  );
  await made.build({ strict: encoding !== "latin1", frozen: true });
});

test("a row that is known by its parent keeps its old URL", async () => {
  const postTypes = { venue: { ...venue("data/v.csv"), permalink: "/v/%page%/%postname%/" } };
  const made = site(siteWith("data/v.csv", "title,parent\nHall,ann\nHall,bob\n", { postTypes }));
  expect(made.cli("move", "ann.md", "anne.md").stderr).toBe("");
  await made.build({ strict: true, frozen: true });
  expect(made.page("/v/ann/hall/")).toContain("url=/v/anne/hall/");
});

test("a cell gets quotes if its new text has the delimiter", () => {
  const made = site(siteWith("data/v.csv", "title,photo\nA,ann/face.svg\n"));
  made.cli("move", "ann/face.svg", "a,b.svg");
  expect(made.source("data/v.csv")).toBe('title,photo\nA,"a,b.svg"\n');
});

test("a new slug in the editor rewrites rows", async () => {
  const made = await editorOf(siteWith("data/v.csv", "title,content\nA,[x](/ann/) ![](/ann/face.svg)\n"));
  expect((await made.edit("content/ann.md", { slug: "anne" })).report.updated).toEqual(["data/v.csv"]);
  expect(made.source("data/v.csv")).toBe("title,content\nA,[x](/anne/) ![](/ann/face.svg)\n");
});

const withPluginRow = (content) =>
  site({
    ...PAGES,
    "site.config.ts": `export default { url: "https://example.com", plugins: [{ name: "feed", load: () => [{ type: "post", title: "News", content: "${content}" }] }] };`,
  });

test("a move that would break a plugin's row is refused, and names the row", () => {
  const made = withPluginRow("![](ann/face.svg)");
  const before = readTree(made.root);
  expect(made.cli("move", "ann.md", "anne.md").stderr).toContain('"News", of the plugin "feed"');
  expect(readTree(made.root)).toEqual(before);
});

test("a plugin's row may link to URLs that keep working", async () => {
  const made = withPluginRow("[Ann](/ann/) ![](/ann/face.svg)");
  expect(made.cli("move", "ann.md", "anne.md").stderr).toBe("");
  await made.build({ strict: true });
});

test("a move rewrites each of 1,000 repeater rows", () => {
  const rows = (slug) =>
    Array.from({ length: 1000 }, (_, n) => `  - who: ${slug} # ${n}\n    site: /${slug}/\n`).join("");
  const made = site({
    ...siteWith("data/v.csv", "title\nA\n"),
    "content/venues/b.md": `---\nacts:\n${rows("ann")}---\n`,
  });
  expect(made.cli("move", "ann.md", "anne.md").stderr).toBe("");
  expect(made.source("content/venues/b.md")).toBe(`---\nacts:\n${rows("anne")}---\n`);
});
