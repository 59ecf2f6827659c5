import { describe, expect, test } from "vitest";
import { servedSite } from "../helpers/live-site.ts";
import { builtFrom, imported, item, php, tag, wxr } from "../helpers/wxr.ts";

const block = (name, settings, html) => {
  const opening = `<!-- wp:${name} ${settings ? `${JSON.stringify(settings)} ` : ""}`;
  return html === undefined ? `${opening}/-->` : `${opening}-->${html}<!-- /wp:${name} -->`;
};
const paragraph = (text) => block("paragraph", undefined, `<p>${text}</p>`);
const overridable = (name) => ({
  metadata: { name, bindings: { __default: { source: "core/pattern-overrides" } } },
});
const bodyOf = (site) => site.source("content/posts/a.md").split("\n---\n")[1].trim();

const PATTERNS = [
  item({ id: 1, type: "wp_block", body: block("paragraph", overridable("Lead"), "<p>Placeholder</p>") }),
  item({
    id: 2,
    type: "wp_block",
    body:
      block(
        "image",
        overridable("Photo"),
        '<figure class="wp-block-image"><img src="https://x.example/old.png" alt=""/></figure>',
      ) + block("button", overridable("Go"), '<div><a href="https://x.example/old">Old</a></div>'),
  }),
  item({ id: 3, type: "wp_block", body: paragraph("Once") + block("block", { ref: 3 }) }),
  item({ id: 4, type: "wp_block", body: paragraph("Open[members] hush[/members]") }),
];
const OVERRIDE = block("block", { ref: 1, content: { Lead: { content: "The <em>real</em> words" } } });
const QUERY = block(
  "query",
  { queryId: 1 },
  `<div class="wp-block-query">${block("post-template", undefined, paragraph("Posted by") + block("post-title"))}${block("query-no-results", undefined, paragraph("Nothing was found"))}</div>`,
);
const NO_TEASER = `${paragraph("A teaser")}${block("more", { noTeaser: true }, "<!--more--><!--noteaser-->")}${paragraph("The whole story")}`;

describe("core blocks", () => {
  test.each([
    ["an override", OVERRIDE, "The *real* words"],
    ["no override", block("block", { ref: 1 }), "Placeholder"],
    [
      "an override in the old form",
      block("block", { ref: 1, content: { Lead: { values: { content: "Early" } } } }),
      "Early",
    ],
    [
      "overrides of an image and a button",
      block("block", {
        ref: 2,
        content: {
          Photo: { url: "https://x.example/new.png", alt: "Buoy" },
          Go: { text: "Book", url: "https://x.example/new" },
        },
      }),
      "![Buoy](https://x.example/new.png)\n\n[Book](https://x.example/new)",
    ],
    ["a pattern that includes itself", block("block", { ref: 3 }), "Once"],
    ["a pattern with members' text", block("block", { ref: 4 }), "Open"],
    [
      "a paragraph that is bound to a field",
      block(
        "paragraph",
        { metadata: { bindings: { content: { source: "core/post-meta", args: { key: "depth" } } } } },
        "<p>Placeholder</p>",
      ),
      "Nine fathoms",
    ],
    ["a Query Loop", paragraph("News") + QUERY, "News"],
    ["a Query Loop with a heading", block("query", undefined, `<h2>Latest</h2>${QUERY}`), "## Latest"],
    ["a cart", block("woocommerce/cart", undefined, paragraph("Your cart is empty")), ""],
    [
      "an icon of no size",
      '<p><svg aria-hidden="true" viewBox="0 0 9 9"></svg> Call</p>',
      '<svg aria-hidden="true" viewBox="0 0 9 9" width="1em" height="1em"></svg> Call',
    ],
  ])("%s", async (_, body, markdown) => {
    const site = await imported(
      wxr([...PATTERNS, item({ slug: "a", body, meta: [["depth", "Nine fathoms"]] })]),
    );
    expect(bodyOf(site)).toBe(markdown);
  });

  test.each([NO_TEASER, "A teaser<!--more--><!--noteaser-->The whole story"])(
    "a hidden teaser becomes the excerpt",
    async (body) => {
      const site = await builtFrom(wxr([item({ slug: "a", body })]));
      expect(bodyOf(site)).toBe("The whole story");
      expect(site.page("/")).toContain("A teaser");
    },
  );

  test.each([
    [OVERRIDE, "<p>The <em>real</em> words</p>"],
    [paragraph("Our news") + QUERY, '<p>Our news</p><div class="wp-block-query">Tides</div>'],
    [NO_TEASER, "<p>The whole story</p>"],
    [block("block", { ref: 4 }), "<p>Open</p>"],
  ])("--site takes nothing for members-only text that WordPress never shows (%#)", async (body, served) => {
    const comment = `<wp:comment>${tag("wp:comment_id", 1)}${tag("wp:comment_author", "Bo")}${tag("wp:comment_content", "Well rowed")}${tag("wp:comment_approved", 1)}</wp:comment>`;
    const text = wxr([...PATTERNS, item({ slug: "a", body, more: comment })]);
    const site = await builtFrom(text, { site: await servedSite({ "/a/": served }) });
    expect(site.source("content/posts/a.md")).toBe((await imported(text)).source("content/posts/a.md"));
    expect(site.page("/a/")).toContain("Well rowed");
  });

  test("--site still withholds an override that visitors are not shown", async () => {
    const text = wxr([...PATTERNS, item({ slug: "a", body: paragraph("For everyone") + OVERRIDE })]);
    const site = await builtFrom(text, { site: await servedSite({ "/a/": "<p>For everyone</p>" }) });
    expect(bodyOf(site)).toBe("For everyone");
  });
});

describe("Elementor", () => {
  const VIDEO = "https://www.youtube.com/watch?v=abcdefghijk";
  const HIDDEN = {
    hide_desktop: "hidden-desktop",
    hide_tablet: "hidden-tablet",
    hide_mobile: "hidden-mobile",
  };
  const ICON = '<svg viewBox="0 0 448 512" xmlns="http://www.w3.org/2000/svg"><path d="M4 2"></path></svg>';
  const widget = (widgetType, settings) => ({ widgetType, settings, elements: [] });
  const text = (editor, more) => widget("text-editor", { editor, ...more });
  const page = (elements, body, mode = "builder") =>
    wxr([
      item({
        slug: "a",
        body,
        meta: [
          ["_elementor_edit_mode", mode],
          ["_elementor_data", JSON.stringify([{ elType: "container", settings: [], elements }])],
        ],
      }),
    ]);
  const typed = (type, value) => ({ $$type: type, value });
  const COUNTER = widget("counter", { ending_number: 2500, suffix: "+", title: "Crossings" });

  test.each([
    ["a counter", [COUNTER], "Crossings\n0\n+", "**2,500+** Crossings"],
    [
      "icons",
      [
        widget("icon-box", { title_text: "Safe", description_text: "Checked yearly." }),
        widget("accordion", { tabs: [{ tab_title: "When?", tab_content: "In May." }] }),
      ],
      `${ICON}<h3>Safe</h3><p>Checked yearly.</p>${ICON}<a tabindex="0">When?</a>\nIn May.`,
      "### Safe\n\nChecked yearly.\n\n### When?\n\nIn May.",
    ],
    [
      "hidden widgets and containers",
      [
        text("<p>Old offer</p>", HIDDEN),
        { settings: HIDDEN, elements: [text("<p>Old prices</p>")] },
        text("<p>Gate code</p>", { e_display_conditions: ['[{"condition":"login_status"}]'] }),
        text("<p>Not on phones</p>", { hide_mobile: "hidden-mobile" }),
      ],
      "<p>Old offer</p><p>Old prices</p><p>Gate code</p><p>Not on phones</p>",
      "Not on phones",
    ],
    ["a video", [widget("video", { youtube_url: VIDEO })], VIDEO, `[embed]${VIDEO}[/embed]`],
    [
      "an atomic heading",
      [
        widget("e-heading", {
          tag: typed("string", "h3"),
          title: typed("html-v3", { content: typed("string", "Moorings") }),
        }),
      ],
      '<h3 data-interaction-id="1">Moorings</h3>',
      "### Moorings",
    ],
    [
      "a widget that draws more than its settings say",
      [widget("tide-table", {})],
      `${ICON}<p>High water at six</p>`,
      "High water at six",
    ],
  ])("%s", async (_, elements, copy, markdown) => {
    expect(bodyOf(await imported(page(elements, copy)))).toBe(markdown);
  });

  test("text that had to be left out is reported, and kept", async () => {
    const site = await imported(
      page([COUNTER, widget("tide-table", {})], "Crossings\n0\n<p>High water at six</p>"),
    );
    expect(site.report).toMatch(/Elementor pages lack.*posts\/a.md/);
    expect(site.source("content/posts/a.md")).toMatch(/_original:.*High water at six/s);
  });

  test("a post that went back to WordPress's editor keeps its body", async () => {
    expect(bodyOf(await imported(page([COUNTER], "Crossings", "")))).toBe("Crossings");
  });

  test("--site shows what a browser would", async () => {
    const settings = JSON.stringify({ youtube_url: VIDEO, video_type: "youtube" }).replaceAll('"', "&quot;");
    const served = `<div class="elementor">
      <div class="elementor-widget-video" data-settings="${settings}"><div class="elementor-video"></div></div>
      <div>${ICON}<span class="elementor-counter-number" data-to-value="2500" data-delimiter=",">0</span> Crossings</div>
      <div class="elementor-hidden-desktop elementor-hidden-tablet elementor-hidden-mobile"><p>Old offer</p></div></div>`;
    const exported = page(
      [widget("video", { youtube_url: VIDEO }), COUNTER, text("<p>Old offer</p>", HIDDEN)],
      `${VIDEO}\nCrossings\n0\n<p>Old offer</p>`,
    );
    const site = await imported(exported, { site: await servedSite({ "/a/": served }) });
    expect(bodyOf(site)).toBe(`[embed]${VIDEO}[/embed]\n\n2,500 Crossings`);
  });
});

test("--site asks the shop for its attributes' labels", async () => {
  const product = item({
    type: "product",
    slug: "cap",
    terms: [["pa_size", "M"]],
    meta: [
      ["_price", "5"],
      ["_product_attributes", php({ pa_size: { name: "pa_size", is_visible: 1 } })],
    ],
  });
  const address = await servedSite({
    "/cap/": "<p>A cap for all weathers</p>",
    "/wp-json/wp/v2/types": { post: {} },
    "/wp-json/wc/store/v1/products/attributes": [{ name: "Head &amp; hat size", taxonomy: "pa_size" }],
  });
  const site = await builtFrom(wxr([product]), { site: address });
  expect(site.page("/cap/")).toContain("Head &amp; hat size");
});
