import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { hosted } from "../helpers/hosted.ts";
import { readTree, scratchFolder, TestSite } from "../helpers/site.ts";
import { FIXTURES } from "../helpers/wordpress.ts";
import { attachment, builtFrom, imported, item, php, term, wxr } from "../helpers/wxr.ts";

const UPLOADS = "https://old.example/wp-content/uploads/2024/03";

const caseExport = (name) => fs.readFileSync(`${FIXTURES}/cases/${name}.xml`, "utf8");
const builtCase = (name, options) => builtFrom(caseExport(name), options);
const uploadsIn = (site, folder) => Object.keys(readTree(site.path(`${folder}/wp-content/uploads`)));

/** Checks that each text is in the site's sources, so that its absence from the output proves something. */
function expectKeptButUnpublished(site, texts) {
  const sources = JSON.stringify(readTree(site.path("content"))).toLowerCase();
  const output = JSON.stringify(site.output()).toLowerCase();
  expect(texts.filter((text) => !sources.includes(text))).toEqual([]);
  expect(texts.filter((text) => output.includes(text))).toEqual([]);
}

const mainText = (site, path) =>
  /<main.*<\/main>/s
    .exec(site.page(path))[0]
    .replace(/<[^>]*>/g, " ")
    .replace(/\s+/g, " ");
const markdownBody = (site, file) =>
  site
    .source(`content/${file}`)
    .replace(/^---\n.*?\n---\n/s, "")
    .trim();

describe("access rules", () => {
  test("a restricted post stays private, and a form type gets no pages", async () => {
    const site = await builtCase("meta-restricted");
    expectKeptButUnpublished(site, ["members only", "um_form"]);
    expect(site.report).toMatch(/^# Import report\n\n## To do\n\n.*\/minutes\/ \(um_content_restriction\)/);
  });

  test.each([
    ["rcp_access_level", "2", false],
    ["rcp_access_level", "0", true],
    ["rcp_user_level", "All", true],
    ["_wpmem_block", "1", false],
    ["rcp_subscription_level", "any", false],
    ["age_restriction", "18", true],
    ["accessibility", "Private parking", true],
    ["acme_members_only", "yes", false],
    ["acme_required_roles", php(["editor"]), false],
    ["pms-content-restrict-user-status", "loggedin", false],
    ["pms-content-restrict-type", "default", true],
    ["_jetpack_newsletter_access", "everybody", true],
    ["visibility", "members", false],
    ["_visibility", "visible", true],
    ["restricted_message", "Sorry", true],
    ["dietary_restrictions", "No nuts, and no dairy either", true],
    ["um_content_restriction", php({ _um_custom_access_settings: false, _um_accessible: 2 }), true],
  ])("with the meta %s = %s, whether the post is published is %s", async (key, value, isPublished) => {
    const site = await imported(wxr([item({ slug: "a", meta: [[key, value]] })]));
    expect(site.source("content/posts/a.md").includes("status: private")).toBe(!isPublished);
  });
});

test("restricted text in a body, excerpt, field or reusable block is not published, nor are its files", async () => {
  const uploads = new TestSite(scratchFolder()).write({ "2024/03/hush.pdf": "" });
  const body = `[swpm_protected]<a href="${UPLOADS}/hush.pdf">hush</a>[/swpm_protected] [team_member]Ann[/team_member]
    <!-- wp:pmpro/membership {"levels":[1]} --><p>hush</p><!-- /wp:pmpro/membership --><!-- wp:block {"ref":2} /-->`;
  const site = await builtFrom(
    wxr([
      item({
        slug: "a",
        body,
        excerpt: "[members]hush[/members]",
        meta: [
          ["more", "<p>[restrict]hush[/restrict]</p>"],
          ["_more", "field_1"],
        ],
      }),
      item({ id: 2, type: "wp_block", body: '[passster password="opensesame"]hush[/passster]' }),
      attachment(3, `${UPLOADS}/hush.pdf`, { link: "/paper/" }),
    ]),
    { uploads: uploads.root },
  );
  expectKeptButUnpublished(site, ["hush"]);
  expect(uploadsIn(site, "content")).toEqual(["2024/03/hush.pdf"]);
  expect([
    site.page("/a/").includes("Ann"),
    site.source("content/posts/a.md").includes("opensesame"),
  ]).toEqual([true, false]);
});

describe("languages", () => {
  test("Polylang's languages are imported with their translations and archives", async () => {
    const site = await builtCase("polylang");
    expect(site.page("/fa/salam/")).toMatch(
      /<html lang="fa" dir="rtl"[\s\S]*hreflang="en" href="[^"]*\/hello\/"/,
    );
    expect(
      ["/category/news/", "/fa/category/akhbar/", "/fa/2024/", "/fa/category/news/", "/category/akhbar/"].map(
        (path) => site.has(path),
      ),
    ).toEqual([true, true, true, false, false]);
    expect(caseExport("polylang")).toContain("pll_");
    expect(site.source("site.config.ts")).not.toContain("pll_");
  });

  test("a translation inherits nothing, and each language has its own front page, menu, shop and terms", async () => {
    const language = (slug, locale, meta) => term("language", slug, { description: php({ locale }), meta });
    const inLanguage = (slug, group, rest) =>
      item({
        ...rest,
        terms: [["language", slug], ...(group ? [["post_translations", group]] : []), ...(rest.terms ?? [])],
      });
    const menuItem = (menu, id) =>
      item({
        type: "nav_menu_item",
        title: "",
        terms: [["nav_menu", menu]],
        meta: [
          ["_menu_item_type", "post_type"],
          ["_menu_item_object_id", id],
        ],
      });
    const site = await builtFrom(
      wxr([
        language("en", "en_GB"),
        language("de", "de_DE", [["_pll_strings_translations", php([["Old", "Alt"]])]]),
        term("category", "sea", { id: 5 }),
        term("category", "meer", { id: 6 }),
        term("term_translations", "t", { description: php({ en: "5", de: 6 }) }),
        inLanguage("en", "g1", { type: "page", slug: "home", link: "/en/", body: "Hi" }),
        inLanguage("de", "g1", { type: "page", slug: "start", link: "/de/start/", body: "Tag" }),
        inLanguage("en", "g2", {
          id: 1,
          slug: "a",
          link: "/en/a/",
          order: 3,
          terms: [
            ["category", "Sea"],
            ["post_tag", "Salt"],
          ],
        }),
        inLanguage("de", "g2", { id: 2, slug: "b", link: "/de/b/", terms: [["category", "Meer"]] }),
        inLanguage("en", "g3", { slug: "later", status: "draft" }),
        inLanguage("de", "g3", { slug: "jetzt", link: "/de/jetzt/" }),
        inLanguage("en", "g4", {
          type: "product",
          slug: "oar",
          link: "/en/product/oar/",
          meta: [["_price", "5"]],
        }),
        inLanguage("de", "g4", {
          type: "product",
          slug: "ruder",
          link: "/de/produkt/ruder/",
          meta: [["_price", "6"]],
        }),
        inLanguage("en", "g5", { type: "page", slug: "shop", link: "/en/shop/" }),
        inLanguage("de", "g5", { type: "page", slug: "laden", link: "/de/laden/" }),
        menuItem("Top", 1),
        menuItem("Oben", 2),
      ]),
    );
    const { posts } = await site.load();
    const b = posts.find(({ slug }) => slug === "b");
    expect([b.order, b.terms.tag, b.terms.category[0].translations.map(({ url }) => url)]).toEqual([
      0,
      [],
      ["/en/category/sea/"],
    ]);
    expect(site.page("/de/")).toMatch(/<title>Alt<[\s\S]*href="\/de\/b\/"[\s\S]*Tag/);
    expect(site.page("/de/start/")).toContain("url=/de/");
    expect(site.page("/de/laden/")).toContain("/de/produkt/ruder/");
    expect(JSON.stringify(readTree(site.path("content")))).not.toContain("permalink:");
  });

  test("languages are inferred from URL prefixes, unless the prefix is a page's slug", async () => {
    const wpml = await builtFrom(
      wxr([
        item({ slug: "a" }),
        item({ slug: "a", link: "/fr/a/" }),
        item({ type: "page", slug: "b", link: "/fr/b/" }),
      ]),
    );
    expect([wpml.page("/fr/a/"), wpml.page("/a/")]).toEqual([
      expect.stringContaining('lang="fr"'),
      expect.stringContaining('lang="en"'),
    ]);
    const plain = await imported(
      wxr([
        item({ id: 1, type: "page", slug: "it" }),
        item({ type: "page", slug: "help", parent: 1, link: "/it/help/" }),
      ]),
    );
    expect(plain.source("site.config.ts")).not.toContain("languages");
  });
});

describe("fields", () => {
  test("ACF repeater rows keep their order", async () => {
    expect(mainText(await builtCase("acf-rows"), "/two/")).toContain(
      "Steps Text Note Boil water Note on boiling Add tea",
    );
  });

  test("ACF choices, links and images are shown as labels, links and images", async () => {
    const site = await builtCase("acf-values");
    expect(mainText(site, "/hut/")).toContain(
      "Size Large Topic Walks More Book it Sea_views From the porch Site_area Two acres Related walk Day_pass Five coins",
    );
    expect(site.page("/hut/")).toMatch(
      /href="\/walk\/">Book it[\s\S]*src="\/wp-content\/uploads\/2024\/03\/hut.jpg"/,
    );
  });

  test("ACF layouts, groups and nested repeaters are imported with or without their definitions", async () => {
    const field = (id, name, settings, parent = 0) =>
      item({
        id,
        parent,
        type: "acf-field",
        slug: `field_${id}`,
        title: name,
        excerpt: name,
        order: id,
        body: php(settings),
      });
    const definitions = [
      field(1, "parts", {
        type: "flexible_content",
        layouts: { k: { key: "k", name: "list", label: "A list" } },
      }),
      field(2, "items", { type: "repeater", parent_layout: "k" }, 1),
      field(3, "text", { type: "text" }, 2),
      field(4, "office", { type: "group" }),
      field(5, "opens", { type: "time_picker" }, 4),
    ];
    const cells = [
      ["parts_0_items_10_text", "K", 3],
      ["parts_0_items_2_text", "C", 3],
      ["parts_0_items_11_text", "Removed", 3],
      ["parts_0_items", "11", 2],
      ["parts", php(["list", "rule"]), 1],
      ["office_opens", "09:30:00", 5],
      ["office", "", 4],
    ];
    const page = item({
      slug: "a",
      meta: cells.flatMap(([key, value, id]) => [
        [key, value],
        [`_${key}`, `field_${id}`],
      ]),
    });
    const parts = [{ layout: "list", items: [{ text: "C" }, { text: "K" }] }, { layout: "rule" }];
    const fieldsOf = async (items) =>
      JSON.parse(JSON.stringify((await (await builtFrom(wxr(items))).load()).posts[0].fields));
    expect(await fieldsOf([...definitions, page])).toEqual({ parts, office: { opens: "09:30" } });
    expect(await fieldsOf([page])).toEqual({ parts, office_opens: "09:30:00" });
  });

  test("a plugin's meta is kept but not shown, unless a body prints it", async () => {
    const site = await builtCase("plugin-meta");
    expectKeptButUnpublished(site, ["could not reach the forum", "federated", "no-sidebar"]);
    const printed = await builtFrom(
      wxr([item({ slug: "a", body: '[field name="tide"]', meta: [["tide", "High"]] })]),
    );
    expect(mainText(printed, "/a/")).toContain("Tide High");
  });

  test("Yoast and Rank Math meta becomes the seo front matter", async () => {
    const site = await builtCase("seo-meta");
    expect([site.has("/thanks/"), site.has("/hidden/")]).toEqual([true, true]);
    expect(site.page("/sitemap.xml")).toContain("<loc>");
    expect(site.page("/sitemap.xml")).not.toMatch(/thanks|hidden/);
    expect(site.page("/thanks/")).toMatch(/<title>Chosen title<[\s\S]*Chosen description/);
    const meta = [
      ["_yoast_wpseo_title", "%%title%% %%page%% %%sep%% %%sitename%%"],
      ["_yoast_wpseo_meta-robots-noindex", "2"],
      ["rank_math_canonical_url", "https://old.example/b/"],
    ];
    const { posts } = await (await builtFrom(wxr([item({ slug: "a", meta }), item({ slug: "b" })]))).load();
    expect(posts.find(({ slug }) => slug === "a").seo).toMatchObject({
      title: "a – Old",
      noindex: false,
      canonical: "https://old.example/b/",
    });
  });
});

describe("page builders", () => {
  test("a builder's layout becomes plain content, and the original is kept unpublished", async () => {
    const site = await builtCase("builder-shortcodes");
    expect(site.page("/about/")).toMatch(
      /name="description" content="Who we are We mend clocks\."[\s\S]*<h2[^>]*>Who we are/,
    );
    expectKeptButUnpublished(site, ["vc_", "et_pb", "your-email"]);
    expect(site.source("content/pages/divi.md")).toContain('_original: "[et_pb_section]');
    expect(mainText(await builtCase("attribute-blocks"), "/school/")).toContain(
      "Learn to sail Five days on the lake. Best week ever",
    );
  });

  const inRow = (inner) => `[vc_row css=".vc_1{margin: 0 auto;}"][vc_column]${inner}[/vc_column][/vc_row]`;
  test.each([
    [
      inRow('[vc_single_image image="3" img_size="full" title="T"]'),
      "![](/wp-content/uploads/2024/03/a.jpg)",
    ],
    [
      inRow(
        '[vc_btn title="Book now" color="blue" link="url:https%3A%2F%2Fe.org%2Fb%3Fx%3D1|target:_blank"]',
      ),
      "[Book now](https://e.org/b?x=1)",
    ],
    [
      inRow(
        '[vc_tta_section title="Why ``us``?"][vc_column_text]A [sic] b\n\nc[/vc_column_text][/vc_tta_section]',
      ),
      '## Why "us"?\n\nA \\[sic] b\n\nc',
    ],
    [
      inRow(
        `[vc_raw_html]${btoa(encodeURIComponent("<p>Raw</p>"))}[/vc_raw_html][vc_separator][vc_video link="https://vimeo.com/1"]`,
      ),
      "Raw\n\n---\n\n[embed]https://vimeo.com/1[/embed]",
    ],
    [
      inRow('[vc_column_text disable_element="yes"]Old[/vc_column_text][theme_box heading="New here"]'),
      "## New here",
    ],
    [
      `[et_pb_section admin_label="My Section"][et_pb_cta title="Come" button_text="Go" button_url="https://e.org/" background_image="${UPLOADS}/bg.jpg" header_font="Open Sans|700|"]Soon[/et_pb_cta][et_pb_image src="${UPLOADS}/a.jpg" alt="A boat" /][et_pb_text disabled="on"]Old[/et_pb_text][/et_pb_section]`,
      "## Come\n\nSoon\n\n[Go](https://e.org/)\n\n![A boat](/wp-content/uploads/2024/03/a.jpg)",
    ],
    [
      '<!-- wp:acme/cards {"className":"Big Wide","cards":[{"title":"One","imageId":3,"button":{"text":"More","url":"https://e.org/1"}},{"title":"Two","buttonText":"On","buttonUrl":"https://e.org/2"}]} /-->',
      "## One\n\n![](/wp-content/uploads/2024/03/a.jpg)\n\n[More](https://e.org/1)\n\n## Two\n\n[On](https://e.org/2)",
    ],
    [
      '<!-- wp:acme/fold {"title":"Ask","note":"Said twice"} --><!-- wp:paragraph --><p>Said twice</p><!-- /wp:paragraph --><!-- /wp:acme/fold -->',
      "## Ask\n\nSaid twice",
    ],
    [
      inRow(
        "[vc_column_text][dropcap]T[/dropcap]his [e-mail us][/vc_column_text][information_box]Open[/information_box]",
      ),
      "This [e-mail us]\n\nOpen",
    ],
    [
      '[et_pb_fullwidth_header button_one_text="A" button_one_url="https://e.org/a" button_two_text="B" button_two_url="https://e.org/b" /][et_pb_blurb title="C" url="https://e.org/c" /]',
      "[A](https://e.org/a)\n\n[B](https://e.org/b)\n\n## [C](https://e.org/c)",
    ],
    ['<!-- wp:acf/information {"data":{"phone":"0120","_phone":"field_1"}} /-->', "0120"],
  ])("the markup %s becomes plain Markdown", async (body, markdown) => {
    const site = await imported(wxr([item({ slug: "a", body }), attachment(3, `${UPLOADS}/a.jpg`)]));
    expect(markdownBody(site, "posts/a.md")).toBe(markdown);
  });

  test("the report lists a page that ends up empty", async () => {
    const site = await imported(
      wxr([item({ type: "page", slug: "news", body: inRow('[vc_basic_grid post_type="post"]') })]),
    );
    expect(site.report).toMatch(/To do\n\n- These pages are empty.*pages\/news\.md/);
  });
});

test("the report counts the media files that stay on each other host", async () => {
  expect((await builtCase("other-host-media")).report).toMatch(
    /sample\.files\.example\.test.*1 file\..*--download/,
  );
});

test("a shop becomes a catalogue, and the files that it sells stay unpublished", async () => {
  const uploads = new TestSite(scratchFolder()).write({
    "2024/03/atlas.pdf": "",
    "woocommerce_uploads/2024/03/guide.pdf": "",
  });
  const site = await builtCase("woo-product", { uploads: uploads.root });
  for (const path of ["/shop/", "/product-category/books/", "/product/guide/"])
    expect(mainText(site, path)).toMatch(/guide.*15\.00.*Short pitch/);
  expect(JSON.stringify(site.output())).not.toContain(".pdf");
  expect(uploadsIn(site, "content")).toEqual(["2024/03/atlas.pdf", "woocommerce_uploads/2024/03/guide.pdf"]);
});

test("an e-mail address stays in a published page, and is removed from a draft", async () => {
  expect((await builtCase("contact-email")).page("/contact/")).toContain('href="mailto:office@example.test"');
  const text = caseExport("contact-email").replace(/(<wp:status>(<!\[CDATA\[)?)publish/, "$1draft");
  const draft = (await imported(text)).source("content/pages/contact.md");
  expect(draft).toContain("(removed)");
  expect(draft).not.toContain("office@");
});

test("attachment pages redirect, and a page cannot take a pagination URL", async () => {
  const site = await imported(
    wxr([
      item({ id: 1, slug: "a" }),
      item({ id: 2, slug: "b", status: "draft" }),
      item({ type: "page", slug: "2", link: "/page/2/" }),
      ...Array.from({ length: 11 }, () => item({})),
      attachment(3, `${UPLOADS}/a.jpg`, { parent: 1, link: "/a/photo/" }),
      attachment(4, `${UPLOADS}/b.jpg`, { link: "/loose/" }),
      attachment(5, `${UPLOADS}/c.jpg`, { parent: 2, link: "/hush/" }),
    ]),
  );
  await site.build();
  expect([site.page("/a/photo/"), site.page("/loose/"), site.has("/hush/")]).toEqual([
    expect.stringContaining('url=/a/"'),
    expect.stringContaining("url=/wp-content/uploads/2024/03/b.jpg"),
    false,
  ]);
  expect(site.page("/_redirects")).toContain("/loose/ /wp-content/uploads/2024/03/b.jpg 301");
  expect([site.outcome.lost, site.page("/page/2/").includes('class="entries"')]).toEqual([
    ["/page/2/"],
    true,
  ]);
});

describeInBrowser("an imported site", (open) => {
  test("redirects ?p=<id> to the post, also under a sub-path", async () => {
    const site = await builtFrom(
      wxr(
        [item({ id: 7, slug: "a", link: "/x/a/" }), item({ id: 8, slug: "hush", status: "draft" })],
        "https://old.example/x",
      ),
    );
    const page = await open(`${await hosted(site, "/x")}/?p=7#end`);
    await page.waitForURL("**/x/a/#end");
    expect(site.json("/shortlinks.json")).toEqual({ 7: "/x/a/" });
  });
});
