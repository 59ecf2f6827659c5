import { describe, expect, test } from "vitest";
import { built, config, md, site } from "../helpers/site.ts";

const FIELDS = {
  start: { type: "date", min: "2020-01-01", max: "2030-12-31" },
  doors: "time",
  notes: "text",
  code: { type: "string", pattern: "[A-Z]{2}", description: "Two capitals." },
  level: { type: "select", options: { ba: "Bachelor" } },
  genre: { type: "term", to: "tag" },
  plan: "file",
  secret: { type: "string", show: false },
  seats: { type: "number", show: "lists" },
  tiers: {
    type: "group",
    list: true,
    max: 2,
    fields: {
      name: { type: "string", required: true },
      price: { type: "number", min: 0, default: 5 },
      _cost: "number",
    },
  },
  sections: {
    layouts: {
      act: { fields: { who: { type: "reference", to: "page", reverseLabel: "Plays at" } } },
      words: { fields: { body: "markdown", more: { fields: { at: "time" } } } },
    },
  },
};
const settings = (more = {}) => ({
  "site.config.ts": config({
    api: true,
    postTypes: { event: { hasArchive: true, orderBy: "start", fields: FIELDS } },
    ...more,
  }),
  "content/band.md": "",
});
const EVENT = `---
id: 1
start: 2027-07-10
doors: 7:30 pm
level: bachelor
genre: Folk
plan: plan.pdf
secret: hush
seats: 12000.5
tiers:
  - { name: Day, price: 25, _cost: 1 }
  - Name: Child
sections:
  - { layout: act, who: band }
  - { layout: words, body: "*Hi*", more: { at: "9.05" } }
---`;
const files = (more) => ({
  ...settings(more),
  "content/events/a.md": EVENT,
  "content/events/plan.pdf": "plan",
  "content/events/b.md": md({
    start: "2026-01-01",
    tiers: [{ name: "All", price: 90 }],
    sections: [{ layout: "act", who: "band" }],
  }),
});

test.each(["satteri", "remark"])(
  "groups and the further types reach templates and the API, with %s",
  async (engine) => {
    const result = await built(files({ markdown: { engine } }), { strict: true });
    const { fields } = (await result.load()).query({ where: { slug: "a" } })[0];
    expect(fields).toMatchObject({
      doors: "19:30",
      level: "ba",
      genre: { name: "Folk", taxonomy: "tag" },
      plan: { url: "/events/plan.pdf", size: 4, mediaType: "application/pdf" },
      tiers: [
        { name: "Day", price: 25 },
        { name: "Child", price: 5 },
      ],
      sections: [
        { layout: "act", who: { title: "Band" } },
        { layout: "words", body: "<p><em>Hi</em></p>\n", more: { at: "09:05" } },
      ],
    });
    const { meta } = result.json("/wp-json/wp/v2/event/1/index.json");
    expect(meta.tiers).toEqual([
      { name: "Day", price: 25 },
      { name: "Child", price: 5 },
    ]);
    expect(meta).toMatchObject({
      plan: { source_url: "https://example.com/events/plan.pdf" },
      sections: [{ layout: "act", who: expect.any(Number) }, {}],
    });
  },
);

test("queries reach into groups and term fields", async () => {
  const { query } = await site(files()).load();
  const slugs = (options) =>
    query({ type: "event", orderBy: "slug", ...options })
      .map(({ slug }) => slug)
      .join();
  expect([
    slugs({ where: { "tiers.price": { lt: 10 } } }),
    slugs({ where: { "tiers.name": "all" } }),
    slugs({ where: { "sections.who": "band" } }),
    slugs({ where: { "sections.more.at": { exists: true } } }),
    slugs({ where: { genre: "folk" } }),
    slugs({ orderBy: "-tiers.price" }),
  ]).toEqual(["a", "b", "a,b", "a", "a", "b,a"]);
});

test("the theme shows them in the site's language, in lists, and on what they point at", async () => {
  const result = await built(files({ language: "de" }));
  const page = result.page("/event/a/");
  expect(page).toMatch(
    /19:30.*Bachelor.*Folk.*href="\/events\/plan.pdf".*12\.000,5.*<th[^>]*>Price.*Child.*href="\/band\/"/s,
  );
  expect(page).not.toMatch(/hush|Cost/i);
  expect(result.page("/event/")).toMatch(/1\. Januar 2026.*10\. Juli 2027.*12\.000,5/s);
  expect(result.page("/band/")).toMatch(/Plays at.*\/event\/b\/.*\/event\/a\//s);
});

describe("a fault names its own line", () => {
  test.each([
    ["tiers:\n  - name: A\n  - name: B\n    price: -1", 5, /"tiers\[2\]\.price", "-1" is below 0/],
    ["tiers:\n  - name: A\n  - price: 1", 4, /"tiers\[2\]\.name" is required/],
    ["tiers: [{ name: A }, { name: B }, { name: C }]", 2, /3 rows, which is too many/],
    ["tiers:\n  - name: A\n  - Day", 4, /not a set of keys/],
    ["sections:\n  - layout: act\n  - who: band\n    layout: akt", 5, /Did you mean "act"/],
    ["sections:\n  - who: band", 3, /names no layout/],
    ["sections:\n  - layout: act\n    who: band\n  - layout: act\n    who: bnad", 6, /Did you mean "band"/],
    ["a: 1\ndoors: 25:00", 3, /no time of day/],
    ["code: abc", 2, /pattern.*Two capitals/],
    ["start: 2031-01-01", 2, /after 2030-12-31/],
    ['+++\n[[tiers]]\nname = "A"\nprice = 1\n[[tiers]]\nname = "B"\nprice = -1\n+++', 7, /below 0/],
    ['{\n"tiers": [\n{ "name": "A" },\n{ "name": "B",\n"price": "x" }] }', 5, /not a number/],
  ])("%j", async (text, line, message) => {
    const errors = await site({
      ...settings(),
      "content/events/a.md": /^[+{]/.test(text) ? text : `---\n${text}\n---`,
    }).errors();
    expect(errors.map((error) => [error.line, `${error.message} ${error.hint}`])).toEqual([
      [line, expect.stringMatching(message)],
    ]);
  });
});

test.each([
  ["relationship", /"reference", list: true/],
  ["wysiwyg", /"markdown"/],
  [{ type: "repeater" }, /"group", list: true/],
  [{ type: "image", multiple: true }, /"list"/],
  ["term", /to: "category"/],
  ["group", /Add fields/],
  [{ type: "string", pattern: "(" }, /regular expression/],
  [{ type: "number", format: { style: "currency" } }, /options for Intl/],
  [{ type: "date", min: "soon" }, /year first/],
  [{ fields: { inner: { type: "reference", to: "pgae" } } }, /"page"/],
])("the field %j gets a hint", async (field, hint) => {
  const errors = await site({
    "site.config.ts": config({ postTypes: { page: { fields: { field } } } }),
  }).errors();
  expect(errors).toMatchObject([{ file: "site.config.ts", hint: expect.stringMatching(hint) }]);
});

test("new writes groups that build as they are", async () => {
  const result = site(settings());
  result.cli("new", "event", "Gala");
  expect(result.source("content/events/gala.md")).toMatch(
    /tiers: # list of group, max 2\n {2}- name: # string, required\n {4}price:.*# - layout: act/s,
  );
  await result.build({ strict: true });
  expect((await result.load()).query({ type: "event" })[0].fields.tiers).toEqual([]);
});
