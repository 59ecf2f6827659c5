import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { loadSite } from "../../src/index.ts";
import { ValueIndex } from "../../src/resolve/model/query/value-index.ts";
import { config, md, site } from "../helpers/site.ts";

const TYPES = ["post", "boat", "note"];
const TERMS = {
  sea: ["sea", "bay", "cove"],
  bay: ["bay", "cove"],
  cove: ["cove"],
  land: ["land"],
  unknown: [],
};
const COLOURS = ["red", "Red", "green 2", "Green 10", "blue"];
const DAYS = ["2023-12-31", "2024-03-01", "2024-03-02", "2024-11-30"];

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const termName = fc.constantFrom(...Object.keys(TERMS));
const drafts = fc.sample(
  fc.record({
    type: fc.constantFrom(...TYPES),
    day: maybe(fc.constantFrom(...DAYS)),
    place: fc.subarray(["sea", "bay", "cove", "land"], { maxLength: 2 }),
    parent: maybe(fc.nat(4)),
    order: fc.nat(3),
    size: maybe(fc.nat(12)),
    colour: maybe(fc.constantFrom(...COLOURS)),
    draft: fc.constantFrom(false, false, false, false, true),
  }),
  { seed: 11, numRuns: 700 },
);
const POSTS = drafts.map((post, index) => ({
  ...post,
  slug: `p${index}`,
  title: `Post ${index}`,
  date: post.day && `${post.day} ${10 + (index % 3)}:00`,
  parent: index < 5 || post.parent === undefined ? undefined : `p${post.parent}`,
  draft: index >= 5 && post.draft,
}));

const comparison = (operand) =>
  fc.oneof(
    fc.dictionary(fc.constantFrom("eq", "ne", "gt", "gte", "lt", "lte"), operand, { minKeys: 1, maxKeys: 2 }),
    fc.dictionary(fc.constantFrom("in", "notIn"), fc.array(operand, { maxLength: 3 }), {
      minKeys: 1,
      maxKeys: 1,
    }),
    fc.record({ exists: fc.boolean() }),
  );
const some = (keys) => fc.record(keys, { requiredKeys: [] });
const termList = fc.array(termName, { maxLength: 2 });
const { filter } = fc.letrec((tie) => ({
  leaf: fc.oneof(
    fc.record({ type: fc.subarray(TYPES, { minLength: 1 }) }),
    fc.record({ parent: fc.subarray([null, "p0", "p1", "p2"], { minLength: 1 }) }),
    fc.record({
      terms: fc.record({
        place: some({
          any: termList,
          all: termList,
          none: termList,
          exists: fc.boolean(),
          children: fc.boolean(),
        }),
      }),
    }),
    fc.record({ where: fc.record({ size: comparison(fc.nat(12)) }) }),
    fc.record({
      where: fc.record({
        colour: fc.oneof(
          comparison(fc.constantFrom(...COLOURS)),
          fc.record({ contains: fc.constantFrom("RE", "n 1") }),
        ),
      }),
    }),
    fc.record({ where: fc.record({ date: comparison(fc.constantFrom("2024", "2024-03", ...DAYS)) }) }),
  ),
  filter: fc.oneof(
    { maxDepth: 3, depthSize: "small" },
    tie("leaf"),
    fc.record({ all: fc.array(tie("filter"), { maxLength: 3 }) }),
    fc.record({ any: fc.array(tie("filter"), { maxLength: 3 }) }),
    fc.record({ not: tie("filter") }),
  ),
}));
const orderKey = fc
  .constantFrom("date", "title", "order", "size", "colour")
  .chain((key) => fc.constantFrom(key, `-${key}`));
const listing = some({
  type: fc.subarray(TYPES, { minLength: 1 }),
  orderBy: fc.array(orderKey, { minLength: 1, maxLength: 2 }),
  offset: fc.nat(5),
  limit: fc.nat(30),
});

// A naive implementation of docs/queries.md: filter every post, then sort.
const collator = new Intl.Collator("en", { numeric: true, sensitivity: "accent" });
const compare = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));

function passesComparison(key, value, [operator, operand]) {
  if (operator === "exists") return operand === (value !== undefined);
  if (value === undefined) return operator === "ne" || operator === "notIn";
  if (operator === "contains") return value.toLowerCase().includes(operand.toLowerCase());
  const against = (other) => compare(key === "date" ? value.slice(0, other.length) : value, other);
  if (Array.isArray(operand)) return operand.some((other) => against(other) === 0) === (operator === "in");
  const order = against(operand);
  return { eq: order === 0, ne: order !== 0, gt: order > 0, gte: order >= 0, lt: order < 0, lte: order <= 0 }[
    operator
  ];
}

function passesTerms(post, { any, all = [], none = [], exists, children = true }) {
  const has = (term) => (children ? TERMS[term] : [term]).some((slug) => post.place.includes(slug));
  return (
    (!any || any.some(has)) &&
    all.every(has) &&
    !none.some(has) &&
    (exists === undefined || exists === post.place.length > 0)
  );
}

function passes(post, { type, parent, terms, where = {}, all = [], any = [], not }) {
  return (
    (!type || type.includes(post.type)) &&
    (!parent || parent.includes(post.parent ?? null)) &&
    (!terms || passesTerms(post, terms.place)) &&
    Object.entries(where).every(([key, tests]) =>
      Object.entries(tests).every((pair) => passesComparison(key, post[key], pair)),
    ) &&
    all.every((inner) => passes(post, inner)) &&
    (any.length === 0 || any.some((inner) => passes(post, inner))) &&
    !(not && passes(post, not))
  );
}

function naiveQuery({ type = ["post", "boat"], orderBy = [], offset = 0, limit = POSTS.length, ...rest }) {
  const byKeys = (a, b) => {
    for (const written of [...orderBy, "-date", "order", "title"]) {
      const [x, y] = [a, b].map((post) => post[written.replace("-", "")]);
      const order =
        x === undefined || y === undefined
          ? (x === undefined) - (y === undefined)
          : compare(x, y) * (written[0] === "-" ? -1 : 1);
      if (order !== 0) return order;
    }
    return 0;
  };
  return POSTS.filter((post) => !post.draft && passes(post, { type, ...rest }))
    .sort(byKeys)
    .slice(offset, offset + limit);
}

test("the indexed query equals a naive filter and sort", async () => {
  const nesting = { parent: TYPES };
  const { root } = site({
    "site.config.ts": config({
      postTypes: { post: nesting, boat: nesting, note: { ...nesting, public: false } },
      taxonomies: { place: { hierarchical: true, postTypes: TYPES } },
    }),
    "content/terms/sea.md": md({ taxonomy: "place" }),
    "content/terms/bay.md": md({ taxonomy: "place", parent: "sea" }),
    "content/terms/cove.md": md({ taxonomy: "place", parent: "bay" }),
    ...Object.fromEntries(POSTS.map(({ day: _, ...post }) => [`content/${post.slug}.md`, md(post)])),
  });
  // This test runs src/ and not the bundle, so that it can watch the index of values.
  const loaded = await loadSite(root);
  const lookUps = vi.spyOn(ValueIndex.prototype, "candidates");

  let answersWithPosts = 0;
  const agrees = (chosen, options) => {
    const query = { ...chosen, ...options };
    const expected = naiveQuery(query).map(({ slug }) => slug);
    // The second answer may come from the cache of recent queries.
    for (const _ of ["first", "second"])
      expect(loaded.query(query).map(({ slug }) => slug)).toEqual(expected);
    if (expected.length > 0) answersWithPosts++;
  };
  fc.assert(fc.property(filter, listing, agrees), { seed: 7, numRuns: 1000 });
  expect(answersWithPosts).toBeGreaterThan(500);
  expect(lookUps.mock.results.filter(({ value }) => value?.length > 0).length).toBeGreaterThan(50);
});

test("queries accept short forms, lists, and numbers that are stored as text", async () => {
  const { query } = await site({
    "content/a.md": "---\nprice: 19.90\nsizes: [s, m]\nfields: { title: Inner }\n---",
    "content/b.md": "---\nprice: 100\nsizes: [xs]\nsince: 2024-03-01\n---",
    "content/c.md": "---\nprice: 3.5\n---",
  }).load();
  const slugs = (options) =>
    query(options)
      .map(({ slug }) => slug)
      .join("");
  expect(slugs({ orderBy: "price" })).toBe("cab");
  expect(slugs({ where: { price: 19.9 } })).toBe("a");
  expect(slugs({ where: { price: [100, 3.5] } })).toBe("bc");
  expect(slugs({ where: { sizes: { contains: "s" } } })).toBe("a");
  expect(slugs({ where: { sizes: null } })).toBe("c");
  expect(slugs({ where: { since: "2024" } })).toBe("b");
  expect(slugs({ where: { "fields.title": "inner" } })).toBe("a");
  expect(slugs({ exclude: ["a", "c.md"], terms: {}, all: [], any: [], not: undefined })).toBe("b");
  expect(slugs({ where: { since: new Date("2024-03-01") } })).toBe("b");
  expect(slugs({ exclude: "a", offset: 1, limit: 1 })).toBe("c");
  expect(slugs({ where: { sticky: false } })).toBe("abc");
  expect(slugs({ terms: { tag: [] } })).toBe("");
});

test.each([
  [{ type: "pots" }, /Unknown type "pots".*"post"/],
  [{ terms: { tga: "a" } }, /Unknown taxonomy "tga".*"tag"/],
  [{ where: { a: { greater: 1 } } }, /Unknown operator "greater"/],
  [{ any: [{ terms: { tag: { some: [] } } }] }, /Unknown term operator "some"/],
  [{ orderby: "title" }, /"orderBy"/],
  [{ orderBy: { date: "asc" } }, /"orderBy" cannot be/],
  [{ orderBy: "date ASC" }, /- in front/],
  [{ parent: "nobody" }, /matches no post/],
  [{ limit: "5" }, /whole number/],
])("the query %j is refused", async (options, message) => {
  const { query } = await site({}).load();
  expect(() => query(options)).toThrow(message);
});
