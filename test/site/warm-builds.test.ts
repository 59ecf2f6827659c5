import fc from "fast-check";
import sharp from "sharp";
import { expect, test } from "vitest";
import { built, cli, config, md, readTree, scratchFolder, site } from "../helpers/site.ts";

const photo = (width, background) =>
  sharp({ create: { width, height: 50, channels: 3, background } })
    .png()
    .toBuffer();

/** A body whose HTML depends on other files and on the config, so its cached copy can go stale with no edit to it. */
const STEADY = `## "Steady" -- one[^1]

[b](b.md#part), [[Bee]], ![[Bee]], ![](p.png), [note]Mind[/note] $x^2$ <b>*b*</b>

> [!NOTE]
> Quoted

\`\`\`js
let a = 1;
\`\`\`

[^1]: A note.`;

const plugin = (word) => `export default {
  name: "own",
  content: (html) => html + "${word}",
  load: () => [{ id: 1, title: "Loaded", content: "Made *${word}*" }],
};`;
const remark = (word) =>
  `export default () => (tree) => { tree.children.push({ type: "text", value: "${word}" }); };`;

/** The texts that each file can have. Null removes the file. */
const FILES = {
  "content/a.md": [
    md({ title: "A" }, STEADY),
    md({ title: "A" }, `${STEADY}\n\nMore.`),
    md({ slug: "x" }, STEADY),
  ],
  "content/b.md": [
    md({ title: "Bee" }, "## Part"),
    md({ title: "Bee", slug: "moved" }, "## Other"),
    md({ title: "Wasp", draft: true }, "## Part"),
    md({ title: "Wasp" }, "## Pert"),
    null,
  ],
  "content/unsafe.md": [md({}, '<b onclick="go()">[b](b.md)</b>'), null],
  "content/twin/index.md": [null, md({ title: "Twin" }, STEADY)],
  "content/p.png": [await photo(500, "red"), await photo(500, "blue"), await photo(900, "red"), null],
  "data/shop.json": ['{ "opens": 9 }', '{ "opens": 8 }'],
  "templates/shortcodes/note.eta": ["<%= it.site.data.shop.opens %>", "<i><%~ it.content %></i>", null],
  "templates/partials/footer.eta": [
    null,
    "<%= it.site.data.shop.opens %>",
    "<%= it.query({ type: 'page' }) %>",
  ],
  "plugin.js": [plugin("one"), plugin("two"), 'export default { name: "own" };'],
  "remark.js": [remark("one"), remark("two")],
};

const OPTIONS = {
  url: ["https://example.com/", "https://example.com/sub/"],
  language: ["en", "de"],
  words: [{}, { footnotes: "Notes" }],
  search: [false, true],
  markdown: [
    {},
    { typography: true, wikilinks: true },
    { wikilinks: true, math: true, alerts: true },
    { html: "trusted", highlight: false },
    { plugins: ["REMARK"] },
    { plugins: ["REMARK"], engine: "remark", wikilinks: true },
    { obsidian: true },
  ],
};

function configWith(options) {
  const text = config({ ...options, plugins: ["PLUGIN"] }).replace(/"(REMARK|PLUGIN)"/g, "$1");
  return `import PLUGIN from "./plugin.js";\nimport REMARK from "./remark.js";\n${text}`;
}

const firstOf = (choices) =>
  Object.fromEntries(Object.entries(choices).map(([name, [first]]) => [name, first]));
const edit = fc.oneof(
  ...Object.entries({ ...FILES, ...OPTIONS }).map(([name, choices]) => ({
    weight: name === "markdown" || name === "content/b.md" ? 3 : 1,
    arbitrary: fc.tuple(fc.constant(name), fc.nat(choices.length - 1)),
  })),
);

/** The names of the packs in the cache of bodies that hold the HTML of STEADY. A rewritten body goes in a new pack. */
const packsWithSteady = (result) =>
  Object.entries(readTree(result.path(".typecase/bodies"))).flatMap(([name, text]) =>
    text.includes("Steady") ? name : [],
  );

test("a warm build equals a clean one after each edit to content, data, templates, plugins or the config", async () => {
  const cachedBody = { reused: 0, replaced: 0 };
  const property = fc.asyncProperty(fc.array(edit, { minLength: 14, maxLength: 14 }), async (edits) => {
    const options = firstOf(OPTIONS);
    const result = await built({ ...firstOf(FILES), "site.config.ts": configWith(options) });
    await result.build();
    for (const [name, choice] of edits) {
      if (name in FILES) result.write({ [name]: FILES[name][choice] });
      else
        result.write({
          "site.config.ts": configWith(Object.assign(options, { [name]: OPTIONS[name][choice] })),
        });
      const [out, record] = [scratchFolder(), result.source("permalinks.json")];
      const { warnings } = await result.build({ out, cache: false });
      const packs = packsWithSteady(result);
      await result.write({ "permalinks.json": record }).build();
      // A body with a broken link is converted every time and never stored, so the packs say nothing about it.
      if (packs.length > 0 && !warnings.some(({ code }) => code.endsWith("-link")))
        cachedBody[String(packsWithSteady(result)) === String(packs) ? "reused" : "replaced"]++;
      expect(result.output()).toEqual(readTree(out));
      expect(result.warnings).toEqual(warnings);
    }
  });
  // With plain Markdown, with a remark plugin and with embedded notes, each file takes each of its forms in turn.
  const inTurn = Object.entries(FILES).flatMap(([name, choices]) =>
    [...choices.keys()].map((choice) => [name, (choice + 1) % choices.length]),
  );
  const examples = [[inTurn], [[["markdown", 4], ...inTurn]], [[["markdown", 6], ...inTurn]]];
  await fc.assert(property, { seed: 18, numRuns: 7, examples, endOnFailure: true });
  expect(cachedBody.reused).toBeGreaterThan(10);
  expect(cachedBody.replaced).toBeGreaterThan(10);
});

test("bodies are cached by the second build, and later builds neither convert nor store them again", () => {
  const result = site({
    "site.config.ts": config({ markdown: { math: true } }),
    "content/a.md": "Alpha $x$",
    "list-modules.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join()));',
  });
  /** Temml is loaded only to render the formula, so loading it shows that the body was converted. */
  function buildConvertsBody() {
    const { status, stderr } = cli(result.root, ["build"], { NODE_OPTIONS: "--require ./list-modules.cjs" });
    expect(status).toBe(0);
    return /node_modules.temml/.test(stderr);
  }
  const packs = () => readTree(result.path(".typecase/bodies"));

  expect([buildConvertsBody(), packs()]).toEqual([true, {}]);
  const cold = result.output();
  expect(buildConvertsBody()).toBe(true);
  const kept = packs();
  expect(Object.values(kept)).toEqual([expect.stringContaining("<p>Alpha <math")]);
  result.write({ _site: null });
  expect(buildConvertsBody()).toBe(false);
  expect([packs(), result.output()]).toEqual([kept, cold]);
});
