import { describe, expect, test } from "vitest";
import { built, config, md, site } from "../helpers/site.ts";

const withFields = (fields, frontMatter, files = {}) =>
  site({
    "site.config.ts": config({ postTypes: { item: { fields } } }),
    "content/items/a.md": `---\n${frontMatter}\n---\n`,
    ...files,
  });
const fieldsOf = async (...args) =>
  (await withFields(...args).load()).posts.find(({ slug }) => slug === "a").fields;

describe("a declared type", () => {
  test.each([
    ["string", "0120", "0120"],
    ["string", "3.10", "3.10"],
    ["string", "42", "42"],
    ["string", "true", "true"],
    ["string", "2024-03-01", "2024-03-01"],
    ["number", "010", 10],
    ["number", '"19.90"', 19.9],
    ["boolean", "no", false],
    ["boolean", "Yes", true],
    ["markdown", "A *b* [c](./a.md)", '<p>A <em>b</em> <a href="/item/a/">c</a></p>\n'],
    ["url", "https://example.org/a?b", "https://example.org/a?b"],
    ["email", "ann@example.org", "ann@example.org"],
    [{ type: "select", options: ["Low", 2] }, "low", "Low"],
    [{ type: "select", options: ["Low", 2] }, "2", "2"],
    [{ type: "number", list: true }, "[1, '02']", [1, 2]],
    [{ type: "string", list: true }, "one, whole", ["one, whole"]],
    [{ type: "string", list: true }, "", []],
    [{ type: "number", default: 3 }, "", 3],
    [{ type: "boolean", default: true, required: true }, "false", false],
  ])("%j reads %j", async (type, written, expected) => {
    expect((await fieldsOf({ value: type }, `value: ${written}`)).value).toEqual(expected);
  });

  test("date gives a Date, and image a URL with a description", async () => {
    const fields = await fieldsOf(
      { due: "date", photo: "image" },
      "due: 5 May 2024\nphoto: { src: p.svg, alt: A dot }",
      {
        "content/items/p.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="2"/>',
      },
    );
    expect(fields.due.toISOString()).toBe("2024-05-05T00:00:00.000Z");
    expect([String(fields.photo), fields.photo.alt, fields.photo.width]).toEqual([
      "/items/p.svg",
      "A dot",
      4,
    ]);
  });

  test.each([
    ["number", "1,5", /"1,5" is not a number/],
    ["boolean", "maybe", /not a boolean/],
    ["date", "2023-02-29", /February 2023 has 28 days/],
    ["url", "javascript:alert(1)", /not a URL/],
    ["email", "ann at home", /not an email address/],
    ["string", "[a, b]", /a list is not a single string/],
    ["image", "{ a: b }", /not an image/],
    [{ type: "select", options: ["low", "high"] }, "hihg", /not one of low or high/],
    [{ type: "string", required: true }, "", /is required/],
    [{ type: "reference", to: "page" }, "nobody", /matches no post of the type "page"/],
  ])("%j refuses %j", async (type, written, message) => {
    const errors = await withFields({ value: type }, `title: A\nvalue: ${written}`).errors();
    expect(errors).toMatchObject([
      { file: "content/items/a.md", line: 3, message: expect.stringMatching(message) },
    ]);
    expect(errors[0].message).toContain('"value"');
  });

  test("holds for its default, too", async () => {
    const errors = await withFields({ size: { type: "number", default: "big" } }, "").errors();
    expect(errors).toMatchObject([
      { file: "site.config.ts", excerpt: expect.stringMatching(/>.*"default": "big"/) },
    ]);
  });
});

test("an undeclared key is kept, with a warning where it is a near miss", async () => {
  const loaded = await withFields(
    { colour: "string" },
    "color: red\nprice: 4\nsku: 007\nsize: { w: 1 }\nfields:\n  status: sold",
  ).load();
  expect({ ...loaded.posts[0].fields }).toEqual({
    color: "red",
    price: 4,
    sku: "007",
    size: { w: 1 },
    status: "sold",
  });
  expect(loaded.warnings).toMatchObject([{ line: 2, hint: 'Did you mean "colour"?' }]);
});

test("a slip in a key that guards publishing is pointed out", async () => {
  const { warnings } = await built({ "content/a.md": md({ stauts: "draft", state: "Ohio" }) });
  expect(warnings).toMatchObject([{ line: 2, hint: expect.stringContaining('"status"') }]);
});

test("so is a slip in a taxonomy's key", async () => {
  const { warnings } = await built({
    "site.config.ts": config({ taxonomies: { genre: { postTypes: ["page"] } } }),
    "content/a.md": md({ genres: ["Crime"] }),
  });
  expect(warnings).toMatchObject([{ hint: expect.stringContaining('"genre"') }]);
});

test("a wrong item of a list is placed at its own line", async () => {
  const errors = await withFields(
    { sizes: { type: "number", list: true } },
    "sizes:\n  - 1\n  - big",
  ).errors();
  expect(errors).toMatchObject([{ line: 4 }]);
});

test("a required reference to an unpublished post is pointed out", async () => {
  const fields = { book: { type: "reference", required: true } };
  const { warnings } = await withFields(fields, "book: b", { "content/b.md": md({ draft: true }) }).load();
  expect(warnings).toMatchObject([{ code: "unpublished-reference", line: 2 }]);
});
