import { describe, expect, test } from "vitest";
import { readTree, scratchFolder, TestSite } from "../helpers/site.ts";
import { attachment, builtFrom, imported, item, php, tag, term, wxr } from "../helpers/wxr.ts";

const UPLOADS = "/wp-content/uploads/2024/03";

describe("SEO plugins", () => {
  const withMeta = (meta) =>
    wxr([
      tag("pubDate", "Fri, 06 Jun 2025 09:00:00 +0000"),
      `<wp:author>${tag("wp:author_login", "ann")}${tag("wp:author_display_name", "Ann Moor")}</wp:author>`,
      term("category", "coves", { id: 2, name: "Coves" }),
      term("category", "reefs", { id: 3, name: "Reefs" }),
      item({
        slug: "a",
        title: "Tides",
        body: "Water rises.",
        terms: [
          ["category", "Coves"],
          ["category", "Reefs"],
        ],
        meta: [["_yoast_wpseo_focuskw", "rowing"], ["crew-size", "4"], ...meta],
      }),
    ]);
  const titleOf = (site) => /<title>(.*)<\/title>/.exec(site.page("/a/"))[1];

  test.each([
    [
      "_yoast_wpseo_title",
      "Oars of %%currentyear%%: %%focuskw%% %%sep%% %%sitename%%",
      "Oars of 2025: rowing – Old",
    ],
    ["_yoast_wpseo_title", "By %%name%%, %%date%%", "By Ann Moor, March 5, 2024"],
    ["_yoast_wpseo_title", "%%category%% for %%cf_crew-size%%", "Coves, Reefs for 4"],
    ["_yoast_wpseo_title", "%%title%%: %%tag%% %%sep%% 50% off, #1", "Tides – 50% off, #1"],
    ["rank_math_title", "%category% %date(Y)% %currentmonth%", "Coves 2024 June"],
    ["_aioseo_title", "#post_title #separator_sa #current_year", "Tides – 2025"],
  ])("%s fills %s", async (key, template, title) => {
    expect(titleOf(await builtFrom(withMeta([[key, template]])))).toBe(title);
  });

  test("a text that cannot be filled is left out and reported", async () => {
    const site = await builtFrom(
      withMeta([
        ["_yoast_wpseo_title", "Only %%wc_price%% today"],
        ["_yoast_wpseo_metadesc", "%%excerpt%%"],
      ]),
    );
    expect(site.source("content/posts/a.md")).not.toContain("seo:");
    expect(site.report).toMatch(/SEO texts were left out.*\(1\): posts\/a.md \(%%wc_price%% in the title\)/);
  });

  test.each([
    ["_yoast_wpseo_primary_category", "3", "Reefs"],
    ["rank_math_primary_category", "3", "Reefs"],
    ["_yoast_wpseo_primary_category", "99", "Coves"],
  ])("%s = %s makes %s the first category", async (key, id, name) => {
    const site = await builtFrom(
      withMeta([
        [key, id],
        ["_yoast_wpseo_title", "%%primary_category%%"],
      ]),
    );
    expect(titleOf(site)).toBe(name);
    expect(site.source("content/posts/a.md")).toContain(`categories:\n  - ${name}\n`);
  });
});

describe("ACF's clones", () => {
  const field = (id, parent, name, settings) =>
    item({
      id,
      parent,
      type: "acf-field",
      slug: `field_${id}`,
      title: name.toUpperCase(),
      excerpt: name,
      order: id,
      body: php(settings),
    });
  const value = (key, fieldKey, text = "") => [
    [key, text],
    [`_${key}`, fieldKey],
  ];
  const clone = (settings) => ({ type: "clone", clone: ["group_address"], display: "seamless", ...settings });
  const exported = wxr([
    item({ id: 1, type: "acf-field-group", slug: "group_address" }),
    field(2, 1, "street", { type: "text" }),
    item({ id: 3, type: "acf-field-group", slug: "group_main" }),
    field(4, 3, "berth", { type: "group" }),
    field(5, 4, "name", { type: "text" }),
    field(6, 4, "place", clone()),
    field(7, 4, "winter", clone({ clone: ["field_2"], prefix_name: 1, prefix_label: 1 })),
    field(8, 3, "office", clone({ display: "group", prefix_name: 1 })),
    field(9, 4, "loop", clone({ clone: ["field_9"] })),
    item({
      slug: "a",
      meta: [
        ...value("berth", "field_4"),
        ...value("berth_name", "field_5", "North"),
        ...value("berth_street", "field_6_field_2", "Quay Lane"),
        ...value("berth_winter_street", "field_7_field_2", "Shed Road"),
        ...value("office", "field_8"),
        ...value("office_street", "field_2", "High Street"),
      ],
    }),
  ]);

  test("a cloned field stays in its group", async () => {
    const site = await builtFrom(exported);
    expect(site.source("content/posts/a.md")).toContain(
      "fields:\n  berth:\n    name: North\n    street: Quay Lane\n    winter_street: Shed Road\n  office:\n    street: High Street\n---",
    );
    expect(site.page("/a/")).toMatch(/WINTER STREET.*Shed Road.*OFFICE.*High Street/s);
  });

  test("an update keeps the names that the site has declared", async () => {
    const site = await imported(wxr([item({ slug: "b" })]));
    const fields = {
      berth: { fields: { name: "string" } },
      berth_street: "string",
      berth_winter_street: "string",
      office_street: "string",
    };
    site.write({ "site.config.ts": `export default ${JSON.stringify({ postTypes: { post: { fields } } })}` });
    await site.update(exported);
    const text = site.source("content/posts/a.md");
    for (const line of [
      "berth_street: Quay Lane",
      "berth_winter_street: Shed Road",
      "office_street: High Street",
    ])
      expect(text).toContain(`\n  ${line}\n`);
  });
});

test("a WooCommerce attribute gets the label that its variations show", async () => {
  const attribute = (name) => ({ name, value: "", is_visible: 1 });
  const site = await builtFrom(
    wxr([
      item({
        id: 1,
        type: "product",
        slug: "cap",
        terms: [
          ["pa_groesse", "M"],
          ["pa_cloth", "Felt"],
        ],
        meta: [
          ["_price", "5"],
          [
            "_product_attributes",
            php({ pa_groesse: attribute("pa_groesse"), pa_cloth: attribute("pa_cloth") }),
          ],
        ],
      }),
      item({
        type: "product_variation",
        parent: 1,
        excerpt: "pa_cloth: Felt, Größe (EU): M",
        meta: [
          ["attribute_pa_groesse", "m"],
          ["attribute_pa_cloth", "felt"],
        ],
      }),
    ]),
  );
  expect(site.page("/cap/")).toMatch(/Größe \(EU\).*Cloth/s);
});

describe("Polylang", () => {
  const inLanguages = (locales, ...more) =>
    wxr([
      ...Object.entries(locales).flatMap(([slug, locale], index) => [
        term("language", slug, { description: php({ locale }) }),
        term("category", `news-${slug}`, { id: index + 1 }),
        item({
          id: index + 1,
          slug,
          link: index === 0 ? "/tide/" : `/${slug}/tide/`,
          terms: [
            ["language", slug],
            ["category", `news-${slug}`],
          ],
        }),
      ]),
      ...more,
    ]);

  test("a language keeps its region where that matters, and its URLs", async () => {
    const site = await builtFrom(
      inLanguages({ en: "en_US", zh: "zh_TW", pt: "pt_PT", de: "de_DE_formal", fr: "fr_CA" }),
    );
    const tags = ["", "/zh", "/pt", "/de", "/fr"].map(
      (root) => /<html lang="(.*?)"/.exec(site.page(`${root}/tide/`))[1],
    );
    expect(tags).toEqual(["en", "zh-TW", "pt-PT", "de", "fr-CA"]);
  });

  test("an update keeps the tag that the site has for a language", async () => {
    const site = await imported(inLanguages({ en: "en_US", zh: "zh_CN" }));
    const added = item({ slug: "new", link: "/zh/new/", terms: [["language", "zh"]] });
    await site.update(inLanguages({ en: "en_US", zh: "zh_TW" }, added));
    expect(Object.keys(readTree(site.path("content/posts")))).toEqual(["en.md", "new.zh.md", "zh.zh.md"]);
    expect(site.report).not.toContain("zh-TW");
  });

  test.each(["before", "after"])("a stale group of one %s the real group unlinks nothing", async (where) => {
    const groups = [
      term("term_translations", "pll_stale", { description: php({ en: 2 }) }),
      term("term_translations", "pll_real", { description: php({ en: 1, de: 2 }) }),
    ];
    const site = await builtFrom(
      inLanguages({ en: "en_US", de: "de_DE" }, ...(where === "before" ? groups : groups.reverse())),
    );
    expect(site.page("/category/news-en/")).toContain(
      'hreflang="de" href="https://old.example/de/category/news-de/"',
    );
  });
});

describe("uploads whose names differ only in case", () => {
  const names = ["Map.txt", "map.txt", "Map-30x20.txt", "map-30x20.txt"];
  const uploads = (some) =>
    new TestSite(scratchFolder()).write(Object.fromEntries(some.map((name) => [`2024/03/${name}`, name])))
      .root;
  const linking = (some) =>
    wxr([
      ...some
        .slice(0, 2)
        .map((name) => attachment(10 + names.indexOf(name), `https://old.example${UPLOADS}/${name}`)),
      item({
        id: 1,
        slug: "a",
        body: some.map((name) => `<a href="https://old.example${UPLOADS}/${name}">x</a>`).join(" "),
      }),
    ]);
  const linksIn = (site) => site.page("/a/").match(/\/wp-content[^"]+/g);

  test("each link leads to its own file", async () => {
    const site = await imported(linking(names), { uploads: uploads(names) });
    await site.build({ strict: true });
    expect(linksIn(site).map((path) => site.page(path))).toEqual(names);
    expect(site.report).toMatch(/differs only in case \(2\): \S+\/map.txt to \S+\/map-\w{6}.txt/);
  });

  test("an update renames no file that the site has", async () => {
    const site = await imported(linking(["map.txt"]), { uploads: uploads(["map.txt"]) });
    const both = names.slice(0, 2);
    for (const _ of ["first", "again"]) await site.update(linking(both), { uploads: uploads(both) });
    await site.build({ strict: true });
    expect(linksIn(site).map((path) => site.page(path))).toEqual(both);
    expect(linksIn(site)[1]).toBe(`${UPLOADS}/map.txt`);
    expect(site.outcome.update).toMatchObject({ added: 0, updated: 0 });
  });
});
