import fs from "node:fs";
import commonmark from "commonmark-spec";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { domOf } from "../helpers/dom.ts";
import { built, cli, config, md, REPOSITORY, rendered, site } from "../helpers/site.ts";

const GFM = {
  table: "| a | b | c | d |\n|:--|:-:|--:|---|\n| *1* | `x \\| y` | 3 |\n",
  footnotes: "One[^a] two[^b] one again[^a].\n\n[^a]: First.\n[^b]: Second\n\n    with two paragraphs.\n",
  tasks: "- [x] done\n- [ ] open\n  - [X] inner\n\n1. [ ] loose\n\n2. plain\n",
  autolinks: "www.example.com/a_b, https://example.com/x?y=1&z=(2). ann@example.com <https://example.org>",
  "urls-in-cells":
    "|www.a.example|b|\n|-|-|\n|https://a.example/x|Ann|\n|https://a.example/a\\|b|c|\n\nhttps://a.example/?a|b\n\n    www.a.example|b\n",
  strikethrough: "~~gone~~ and ~also~",
};
const EXAMPLES = {
  ...Object.fromEntries(
    commonmark.tests.map(({ number, markdown }) => [number, markdown.replaceAll("→", "\t")]),
  ),
  ...GFM,
};

test("the engine option picks the engine", async () => {
  // The engines are known to differ on emphasis beside an emoji, which shows which one ran.
  const htmlBy = async (engine) => (await rendered("**Done!**🎉", { markdown: { engine } })).html;
  expect(await htmlBy("remark")).toBe("<p>**Done!**🎉</p>");
  for (const engine of ["satteri", "auto"])
    expect(await htmlBy(engine)).toBe("<p><strong>Done!</strong>🎉</p>");
});

test.each(["trusted", "safe"])(
  "both engines give the same DOM for CommonMark's examples and GFM, with %s HTML",
  async (html) => {
    const files = Object.fromEntries(
      Object.entries(EXAMPLES).map(([name, text]) => [`content/e-${name}.md`, `---\n---\n${text}`]),
    );
    const both = site(files);
    const domsFrom = async (engine) => {
      const { posts } = await both.write({ "site.config.ts": config({ markdown: { engine, html } }) }).load();
      return Object.fromEntries(posts.map((post) => [post.slug, domOf(post.content)]));
    };
    const reference = await domsFrom("remark");
    expect(Object.keys(reference)).toHaveLength(652 + 6);
    expect(await domsFrom("satteri")).toEqual(reference);
  },
);

describe("satteri as the parser for remark's plugins", () => {
  const TEXTS = {
    ...EXAMPLES,
    plugins: '## Contents\n## "Tea" -- at 5...\nOne\ntwo :tada: #12 @ann\n### Cake\n:::note\nMind\n:::\n',
    tildes: "3~5 days, or 7~9, but ~not~ this",
    emoji: "**Done!**🎉",
    emojiInside: "**Done🎉**now",
    emojiAndUrl: "🎉www.a.example",
    escaped: "*\\**a",
    underTable: "|a|\n|-|\n|1|\n<br>\n",
    bracket: "[éa@b.example",
    oddities: "a\0b é 🎉 *c*\r\nd",
  };

  /**
   * A plugin that records the files that remark's own parser reads. A new entry in remark's list of extensions would
   * count as added syntax and turn satteri off, so the plugin adds its hook to an entry that is already there.
   */
  const RECORD_PARSER = `function () {
    const byRemark = new WeakSet();
    this.data("fromMarkdownExtensions").find(Array.isArray).push({ transforms: [(tree) => void byRemark.add(tree)] });
    return (tree, file) => void (byRemark.has(tree) && globalThis.parsedByRemark.push(file.stem.slice(2)));
  }`;

  /** Each text's HTML, and the names of the texts that remark parsed itself. */
  async function convert(engine, plugins, texts = TEXTS) {
    const files = Object.entries(texts).map(([name, text]) => [`content/e-${name}.md`, `---\n---\n${text}`]);
    const result = site({
      ...Object.fromEntries(files),
      "site.config.ts": `const from = async (name) => (await import(name)).default;
        export default { markdown: { engine: "${engine}", plugins: [${RECORD_PARSER}, ...${plugins}] } };`,
    });
    fs.symlinkSync(`${REPOSITORY}/node_modules`, result.path("node_modules"), "junction");
    const parsedByRemark = [];
    vi.stubGlobal("parsedByRemark", parsedByRemark);
    const { posts } = await result.load();
    vi.unstubAllGlobals();
    return {
      bodies: Object.fromEntries(posts.map((post) => [post.slug.slice(2), post.content])),
      parsedByRemark,
    };
  }

  /** Converts the texts with each parser, checks that the results are equal, and returns them. */
  async function bodiesByBoth(plugins, texts = TEXTS) {
    const fast = await convert("auto", plugins, texts);
    const reference = await convert("remark", plugins, texts);
    expect(reference.parsedByRemark).toHaveLength(Object.keys(texts).length);
    expect(fast.parsedByRemark.length).toBeLessThan(30);
    expect(fast.bodies).toEqual(reference.bodies);
    return fast;
  }

  test("gives the same HTML under popular plugins", async () => {
    const plugins = `[await from("remark-breaks"), await from("remark-toc"), await from("remark-smartypants"),
      await from("remark-gemoji"), [await from("remark-github"), { repository: "ann/tea" }]]`;
    const { bodies, parsedByRemark } = await bodiesByBoth(plugins);
    expect(parsedByRemark).not.toContain("plugins");
    for (const sign of ["<br>", 'href="#cake"', "“Tea”", "🎉", "ann/tea/issues/12"])
      expect(bodies.plugins).toContain(sign);
  });

  test("gives plugins the same lines and offsets", async () => {
    const places = `[() => (tree) => {
      const value = tree.children.map(({ position: { start, end } }) => [start.line, start.offset, end.offset]).join(" ");
      tree.children = [{ type: "text", value }];
    }]`;
    const { bodies, parsedByRemark } = await bodiesByBoth(places, { ...TEXTS, wide: "é 🎉\n\n日本\n\nc" });
    expect(parsedByRemark).not.toContain("wide");
    expect(bodies.wide.trim()).toBe("1,0,4 3,6,8 5,10,11");
  });

  test.each([
    ["adds syntax", '[await from("remark-directive")]', ":::note\nMind\n:::", "<div><p>Mind</p></div>"],
    [
      "sets remark-gfm's options",
      '[[await from("remark-gfm"), { singleTilde: false }]]',
      "~a~",
      "<p>~a~</p>",
    ],
    [
      "is a parser",
      '[function () { this.parser = () => ({ type: "root", children: [{ type: "text", value: "Mine" }] }); }]',
      "a",
      "Mine",
    ],
  ])("is not used when a plugin %s", async (_, plugins, text, html) => {
    const { bodies } = await convert("auto", plugins, { a: text });
    expect(bodies.a.trim()).toBe(html);
  });
});

describe.each(["satteri", "remark"])("with %s", (engine) => {
  const options = { markdown: { engine } };

  test("headings get unique ids and make a table of contents", async () => {
    const body = '## Tea & *cake*\n### Tea & cake\n<h2 id="tea--cake-1">Raw</h2>\n\n## 🧺\n## Чай';
    const { posts } = await site({ "site.config.ts": config(options), "content/a.md": md({}, body) }).load();
    expect(posts[0].toc.map(({ level, text, id }) => [level, text, id])).toEqual([
      [2, "Tea & cake", "tea--cake"],
      [3, "Tea & cake", "tea--cake-2"],
      [2, "Raw", "tea--cake-1"],
      [2, "🧺", "section"],
      [2, "Чай", "чай"],
    ]);
    expect(posts[0].content).toContain('<h2 id="tea--cake">');
  });

  test("an excerpt is written, or ends at <!--more-->, or has 55 words", async () => {
    const words = Array.from({ length: 200 }, (_, index) => `w${index}`);
    const { posts } = await site({
      "site.config.ts": config(options),
      "content/a.md": md({ excerpt: "Mine" }, "Body"),
      "content/b.md": md({}, "`<!--more-->` a &amp; *b*\n\nc\n<!--more-->\nd"),
      "content/c.md": md({}, words.join(" ")),
    }).load();
    expect(posts.map(({ excerpt }) => excerpt)).toEqual([
      "Mine",
      "<!--more--> a & b c",
      `${words.slice(0, 55).join(" ")}…`,
    ]);
    expect(posts[1].content).not.toContain("x-mark");
  });
});

test("an .html source skips Markdown, but gets heading ids and resolved links", async () => {
  const result = await built({
    "templates/page.eta": "<%~ it.post.content %>",
    "content/a.html": md({}, '<h2>Hi</h2>*plain* <a href="b.md">b</a>'),
    "content/b.md": md(),
  });
  expect(result.page("/a/")).toBe('<h2 id="hi">Hi</h2>*plain* <a href="/b/">b</a>\n');
});

describe("remark plugins", () => {
  const withPlugin = (body) => `import { word } from "./word.js";
    const plugin = (options) => async (tree, file) => { ${body} };
    export default { url: "https://example.com", markdown: { plugins: [[plugin, { word }]] } };`;
  const append = withPlugin('tree.children.push({ type: "text", value: options.word });');

  test("run, and run again when their code or options change", async () => {
    const { html, site: result } = await rendered("Hi", append, { "word.js": 'export const word = "one";' });
    expect(html).toBe("<p>Hi</p>\none");
    expect(fs.existsSync(result.path(".typecase/markdown"))).toBe(true);
    await result.write({ "word.js": 'export const word = "two";' }).build();
    expect(result.page("/a/")).toContain("two");
  });

  test("have their warnings repeated from the cache, and their failures reported at the file", async () => {
    const word = { "word.js": 'export const word = "Mind this";' };
    const onRun = vi.fn();
    vi.stubGlobal("onRun", onRun);
    onTestFinished(() => vi.unstubAllGlobals());
    const { warnings, site: result } = await rendered(
      "a\n\nb",
      withPlugin("globalThis.onRun(); file.message(options.word, tree.children[1]);"),
      word,
    );
    expect(warnings).toMatchObject([{ file: "content/a.md", line: 6, message: "Mind this" }]);
    expect((await result.build()).warnings).toEqual(warnings);
    expect(onRun).toHaveBeenCalledTimes(1);
    result.write({ "site.config.ts": withPlugin('throw new Error("Out of ink");') });
    expect(await result.errors()).toMatchObject([
      { file: "content/a.md", message: expect.stringContaining("Out of ink") },
    ]);
  });
});

test("remark is used, with a warning, when the native engine cannot load", () => {
  const result = site({ "content/a.md": md({}, "*Hi*") });
  const { status, stderr } = cli(result.root, ["build"], {
    NAPI_RS_NATIVE_LIBRARY_PATH: result.path("missing.node"),
  });
  expect([status, stderr]).toEqual([0, expect.stringContaining("so remark is used")]);
  expect(result.page("/a/")).toContain("<em>Hi</em>");
});
