import { describe, expect, test } from "vitest";
import { editorOf } from "../helpers/editor.ts";
import { config, md, readTree } from "../helpers/site.ts";

const contentOf = (made) => Object.keys(readTree(made.path("content"))).sort();

describe("a new post", () => {
  test("is created once, however often its first save is repeated, and takes its uploads along", async () => {
    const made = await editorOf({ "content/a.md": "" });
    const opened = await made.call("open", { new: "post" });
    const { href } = await made.call("upload?name=Map.svg&from=unsaved", Buffer.from("<svg/>"));
    expect(contentOf(made).filter((name) => name.endsWith(".md"))).toEqual(["a.md"]);
    expect((await made.build()).has(href.replace("/content", ""))).toBe(false);

    const data = { ...opened.data, title: "2024-03-01 Tide", status: "publish", image: href };
    const form = { ...opened, data, body: `![](${href})\n` };
    const { file } = await made.call("save", form);
    expect(await made.call("save", form)).toMatchObject({ file });
    await made.server.close();
    await made.start(made.server.port);
    expect(await made.call("save", { ...form, body: `${form.body}More` })).toMatchObject({ file });
    expect(contentOf(made)).toEqual(["a.md", "posts/2024-03-01-tide.md", "posts/2024-03-01-tide/map.svg"]);
    expect(made.source(file)).toMatch(
      /image: 2024-03-01-tide\/map.svg\n.*\(2024-03-01-tide\/map.svg\)\nMore$/s,
    );
    expect((await made.build({ strict: true })).has("/2024-03-01-tide/map.svg")).toBe(true);
    expect(made.notices).toEqual([]);
  });

  test("whose save was refused does not take over another post of that name", async () => {
    const made = await editorOf({ "content/a.md": "" });
    const [first, second] = [
      await made.call("open", { new: "post" }),
      await made.call("open", { new: "post" }),
    ];
    const data = { title: "Tide", type: "post", status: "draft" };
    expect(
      await made.call("save", { ...first, data: { ...data, status: "publish", order: "x" } }),
    ).toHaveProperty("problems");
    await made.call("save", { ...second, data, body: "Second" });
    expect(await made.call("save", { ...first, data, body: "First" })).toMatchObject({
      file: "content/posts/tide-2.md",
    });
  });
});

describe("a translation", () => {
  const [ORIGINAL, GERMAN] = ["content/books/a.md", "content/books/a.de.md"];
  const siteWith = (original, german) =>
    editorOf({
      "site.config.ts": config({
        languages: { en: {}, de: {} },
        postTypes: { book: { fields: { pages: { type: "number", required: true } } } },
      }),
      [ORIGINAL]: md({ title: "A", pages: 3, ...original }),
      [GERMAN]: md({ title: "Ah", ...german }),
    });
  const statusOf = async (made, file) => (await made.call("open", { file })).facts.status;

  test.each([
    ["in the form", {}, (made) => made.edit(GERMAN, { status: "publish" })],
    ["in bulk", {}, (made) => made.call("bulk", { files: [GERMAN], status: "publish" })],
    [
      "with its original",
      { status: "draft" },
      (made) => made.call("bulk", { files: [GERMAN, ORIGINAL], status: "publish" }),
    ],
  ])("that is published %s follows its original", async (_, original, publish) => {
    const made = await siteWith(original, { status: "draft" });
    await publish(made);
    expect(made.source(GERMAN)).not.toContain("status");
    expect(await statusOf(made, GERMAN)).toBe("publish");
  });

  test.each([
    [{ status: "publish" }, "trash"],
    [{ draft: false }, "draft"],
  ])("with %j goes with its original to %s, and comes back", async (german, status) => {
    const made = await siteWith({}, german);
    expect(await made.edit(ORIGINAL, { status })).not.toHaveProperty("problems");
    expect(made.notices.join()).toContain("“Ah” (de)");
    expect(await statusOf(made, GERMAN)).toBe(status);
    await made.call("bulk", { files: [ORIGINAL], status: "publish" });
    expect(await statusOf(made, GERMAN)).toBe("publish");
  });

  test("that is a draft stays one, and one that is published first stays published", async () => {
    const made = await siteWith({}, { status: "draft", pages: 3 });
    await made.edit(ORIGINAL, { status: "trash" });
    await made.edit(ORIGINAL, { status: "draft" });
    expect(await statusOf(made, GERMAN)).toBe("draft");
    await made.edit(GERMAN, { status: "publish" });
    await made.edit(ORIGINAL, { title: "B" });
    expect(await statusOf(made, GERMAN)).toBe("publish");
  });
});

test("refusals use labels, name their control, and say nothing of the config or YAML", async () => {
  const home = "content/homes/loft.md";
  const made = await editorOf({
    "site.config.ts": config({
      taxonomies: { neighbourhood: {} },
      postTypes: {
        agency: {},
        home: {
          parent: "agency",
          taxonomies: ["neighbourhood", "tag"],
          permalink: "/%agency%/%neighbourhood%/%year%/%post_id%/",
          fields: {
            price: { type: "number", label: "Asking price", required: true },
            seller: { type: "reference", to: "agency" },
            rooms: { list: true, fields: { size: { type: "number", min: 1 } } },
          },
        },
      },
      menus: { main: [{ post: "who" }, { term: "sunny" }] },
    }),
    "content/about.md": md({ title: "About", slug: "who" }),
    "content/team.md": md({ title: "Team" }),
    "content/agencies/keys.md": md({ title: "Keys" }),
    [home]: md({
      title: "Loft",
      parent: "keys",
      neighbourhood: "Docks",
      tags: ["sunny"],
      date: "2020-01-01",
      id: 1,
      price: 5,
    }),
  });
  const cases = [
    [home, { neighbourhood: undefined }, ["neighbourhood"], "Choose a neighbourhood."],
    [home, { parent: undefined }, ["parent"], "Choose an agency as the parent."],
    [home, { parent: "nobody" }, ["parent"], "Parent: “nobody” was not found."],
    [home, { date: undefined }, ["date"], "Choose a date."],
    [home, { id: undefined }, ["id"], "Enter an ID, such as 42."],
    [home, { price: undefined }, ["price"], "Fill in Asking price."],
    [home, { seller: "team" }, ["seller"], "Seller: “team” cannot be chosen here."],
    [
      home,
      { rooms: [{ size: 2 }, { size: 0 }] },
      ["rooms", 1, "size"],
      'Size (Rooms, row 2): "0" is below 1.',
    ],
    ["content/team.md", { permalink: "/who/" }, ["slug"], "The address /who/ is taken by “About”."],
    ["content/about.md", { slug: "us" }, ["slug"], "A menu links to “who”, so that must keep its address."],
    [
      home,
      { tags: [] },
      undefined,
      "A menu links to “sunny”, so that must keep its name and at least one post.",
    ],
  ];
  for (const [file, change, keys, message] of cases) {
    const { problems } = await made.edit(file, change);
    expect.soft(problems.map((problem) => [problem.keys, problem.message])).toContainEqual([keys, message]);
    expect.soft(JSON.stringify(problems)).not.toMatch(/config|%|\.md|"line"/);
  }
  await made.edit(home, { price: undefined, status: "draft" });
  expect((await made.call("bulk", { files: [home], status: "publish" })).problems).toMatchObject([
    { file: home, message: "In “Loft”: Fill in Asking price." },
  ]);
});
