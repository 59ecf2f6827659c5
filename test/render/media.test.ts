import { spawnSync } from "node:child_process";
import fs from "node:fs";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { elementsOf } from "../helpers/dom.ts";
import { built, config, md, REPOSITORY, rendered, site } from "../helpers/site.ts";

const blank = (width, height, background = "teal") =>
  sharp({ create: { width, height, channels: 3, background } });
const imageIn = (html) => elementsOf(html).find(({ name }) => name === "img").attributes;
const measure = (result, url) => sharp(fs.readFileSync(result.outputFile(url))).metadata();

describe("images", () => {
  test("become WebP in several widths, never enlarged", async () => {
    const files = { "content/a/p.png": await blank(1000, 500).png().toBuffer() };
    const { html, site: result } = await rendered('![A sea](a/p.png "Calm")', {}, files);
    expect(imageIn(html)).toEqual({
      src: "/a/p.png.1000w.webp",
      srcset: "/a/p.png.400w.webp 400w, /a/p.png.800w.webp 800w, /a/p.png.1000w.webp 1000w",
      sizes: "(max-width: 800px) 100vw, 800px",
      alt: "A sea",
      title: "Calm",
      width: "1000",
      height: "500",
      loading: "lazy",
      decoding: "async",
    });
    expect(await measure(result, "/a/p.png.400w.webp")).toMatchObject({
      format: "webp",
      width: 400,
      height: 200,
    });
  });

  test("are rotated upright and lose their GPS location, in the original too", async () => {
    const exif = { IFD3: { GPSLatitudeRef: "N", GPSLatitude: "51/1 30/1 0/1" } };
    const photo = await blank(300, 100)
      .withMetadata({ orientation: 6 })
      .withExifMerge(exif)
      .jpeg()
      .toBuffer();
    const { html, site: result } = await rendered("![](a/p.jpg)", {}, { "content/a/p.jpg": photo });
    expect(imageIn(html)).toMatchObject({ width: "100", height: "300" });
    for (const url of ["/a/p.jpg.100w.webp", "/a/p.jpg"]) {
      const { width, height, exif: left } = await measure(result, url);
      expect([width, height, left], url).toEqual([100, 300, undefined]);
    }
  });

  test("pass through where they are SVG or animated", async () => {
    const frames = await Promise.all(["red", "blue"].map((colour) => blank(8, 4, colour).png().toBuffer()));
    const gif = await sharp(frames, { join: { animated: true } })
      .gif()
      .toBuffer();
    const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="6" height="3"/>';
    const { html, site: result } = await rendered(
      "![](/m.gif) ![](v.svg)",
      {},
      { "static/m.gif": gif, "content/v.svg": svg },
    );
    const images = elementsOf(html).filter(({ name }) => name === "img");
    expect(
      images.map(({ attributes: { src, width, height, srcset } }) => [src, width, height, srcset]),
    ).toEqual([
      ["/m.gif", "8", "4", undefined],
      ["/v.svg", "6", "3", undefined],
    ]);
    expect([fs.readFileSync(result.outputFile("/m.gif")), result.page("/v.svg")]).toEqual([gif, svg]);
  });

  test("come from the cache until they change", async () => {
    const { site: result } = await rendered(
      "![](p.png)",
      {},
      { "content/p.png": await blank(20, 20).png().toBuffer() },
    );
    const cached = () =>
      fs
        .readdirSync(result.path(".typecase/images"))
        .map((name) => fs.statSync(result.path(`.typecase/images/${name}`)).ino);
    const [before, output] = [cached(), result.page("/p.png.20w.webp")];
    await result.write({ _site: null }).build();
    expect([cached(), result.page("/p.png.20w.webp")]).toEqual([before, output]);
    await result.write({ "content/p.png": await blank(20, 20, "red").png().toBuffer() }).build();
    expect(result.page("/p.png.20w.webp")).not.toBe(output);
    expect(cached()).toHaveLength(1);
  });

  test("that are broken get a warning with their file's name", async () => {
    const whole = await blank(900, 900).jpeg().toBuffer();
    const result = site({
      "content/a.md": "![](x.jpg) ![](y.jpg)",
      "content/x.jpg": "text",
      "content/y.jpg": whole.subarray(0, 1500),
    });
    const { warnings } = await result.build();
    expect(warnings.map(({ code, file }) => `${code} ${file}`)).toEqual([
      "broken-image content/x.jpg",
      "broken-image content/y.jpg",
    ]);
    expect([result.page("/x.jpg"), result.has("/y.jpg.900w.webp")]).toEqual(["text", true]);
    expect((await result.build()).warnings).toHaveLength(warnings.length);
  });

  test("work as a post's image and as fields, under a sub-path", async () => {
    const result = await built({
      "site.config.ts": config({
        url: "https://example.com/x/",
        postTypes: { post: { fields: { plan: "image" } } },
      }),
      "content/posts/a/index.md": md({ image: "p q.png", plan: "/s.png" }),
      "content/posts/a/p q.png": await blank(30, 20).png().toBuffer(),
      "static/s.png": await blank(10, 10).png().toBuffer(),
    });
    const page = result.page("/a/");
    expect(page.match(/(?<=<img src=")[^"]+/g)).toEqual(["/x/a/p%20q.png.30w.webp", "/x/s.png.10w.webp"]);
    expect(page).toContain('<meta property="og:image" content="https://example.com/x/a/p%20q.png">');
  });
});

test("attachments are the files in a post's own folder", async () => {
  const result = await built({
    "templates/single.eta": "<%~ JSON.stringify(it.post.attachments) %>",
    "content/posts/2024-01-01-a/index.md": "",
    "content/posts/2024-01-01-a/more/notes.pdf": "12345",
    "content/posts/2024-01-01-a/p.png": await blank(3, 2).png().toBuffer(),
    "content/posts/loose.pdf": "",
  });
  expect(result.json("/a/")).toEqual([
    { name: "notes.pdf", url: "/a/more/notes.pdf", mediaType: "application/pdf", size: 5 },
    { name: "p.png", url: "/a/p.png", mediaType: "image/png", size: expect.any(Number), width: 3, height: 2 },
  ]);
  expect([result.page("/a/more/notes.pdf"), result.has("/posts/loose.pdf")]).toEqual(["12345", false]);
});

describe("code", () => {
  const block = (language, code) => `\`\`\`${language}\n${code}\n\`\`\`\n`;

  test("is highlighted where its language is known", async () => {
    const { html } = await rendered(
      block("TS", 'const a = "<b>";') + block("php", "<?php echo 1;") + block("nonesuch", "a < b"),
    );
    expect(html).toContain('<span class="token keyword">const</span>');
    expect(html).toContain('<span class="token string">"&lt;b>"</span>');
    expect(html).toContain('<span class="token keyword">echo</span>');
    expect(html).toContain('<code class="language-nonesuch">a &lt; b\n</code>');
    expect((await rendered(block("js", "let a"), { markdown: { highlight: false } })).html).not.toContain(
      "token",
    );
  });

  test("comes out the same whatever was highlighted before", async () => {
    const script = block("js", "/** @param {string} a */");
    const alone = (await rendered(script)).html;
    expect(alone).toContain('class="token comment"');
    expect((await rendered(block("jsdoc", "a") + script)).html).toContain(alone);
  });
});

describe.each(["satteri", "remark"])("shortcodes with %s", (engine) => {
  const files = {
    "templates/shortcodes/box.eta": '<div title="<%= it.attributes.title %>"><%~ it.content %></div>',
    "templates/shortcodes/show.eta": "<i><%~ JSON.stringify(it.attributes) %> <%= it.post.title %></i>",
    "static/a.mp3": "",
  };
  const html = async (body) =>
    (await rendered(body, { markdown: { engine } }, files)).html.replaceAll("\n", "");

  test.each([
    [
      `a [show A="x_y_ *z*" b='https://e.org/' c=3 loose] b`,
      '<p>a <i>{"0":"loose","a":"x_y_ *z*","b":"https://e.org/","c":"3"} A</i> b</p>',
    ],
    ['[box title="<t>"]**in**[/box]', '<div title="&lt;t&gt;"><strong>in</strong></div>'],
    [
      "[box]\none\n\n- two\n\n[box]three[/box]\n[/box]\n\nafter",
      '<div title=""><p>one</p><ul><li>two</li></ul><div title="">three</div></div><p>after</p>',
    ],
    ["[box]\n- a\n[/box]\n\nafter", '<div title=""><ul><li>a</li></ul></div><p>after</p>'],
    ["[box]\n> a\n[/box]", '<div title=""><blockquote><p>a</p></blockquote></div>'],
    ["[box]\n| a |\n|---|\n[/box]", '<div title=""><table><thead><tr><th>a</th></tr></thead></table></div>'],
    ['[box title="`x` {% y %}"]a[/box]', '<div title="`x` {% y %}">a</div>'],
    ["[[box]a[/box]] the [caption] or", "<p>[box]a[/box] the [caption] or</p>"],
    ["before [box /] after", '<p>before </p><div title=""></div><p> after</p>'],
    ["[unknown a=1] [/box] [[show]] \\[show]", "<p>[unknown a=1] [/box] [show] [show]</p>"],
    [
      "[show](/) [box][1] [show]\n\n[1]: /\n[show]: /",
      '<p><a href="/">show</a> <a href="/">box</a> <a href="/">show</a></p>',
    ],
    [
      "`[show]`\n\n    [show]\n\n<code>[show]</code>",
      "<p><code>[show]</code></p><pre><code>[show]</code></pre><p><code>[show]</code></p>",
    ],
    ['[audio mp3="/a.mp3"][/audio]', '<audio controls preload="none" src="/a.mp3"></audio>'],
    [
      '[video src="https://e.org/v.mp4" loop="on"]',
      '<video controls preload="none" src="https://e.org/v.mp4" loop></video>',
    ],
    ["[video of a cat]", "<p>[video of a cat]</p>"],
    ["[embed]https://e.org/a_b_[/embed]", '<p><a href="https://e.org/a_b_">https://e.org/a_b_</a></p>'],
    [
      '[caption align="alignleft"]![a](https://e.org/a.png) A *cap*[/caption]',
      '<figure class="alignleft"><img src="https://e.org/a.png" alt="a"><figcaption>A <em>cap</em></figcaption></figure>',
    ],
  ])("%j", async (body, expected) => {
    expect(await html(body)).toBe(expected);
  });

  test.each([
    [
      "https://www.youtube.com/watch?v=a_b-C_d&t=1m5s",
      "https://www.youtube-nocookie.com/embed/a_b-C_d?start=65",
    ],
    ["Look:\nhttps://youtu.be/abc", "https://www.youtube-nocookie.com/embed/abc"],
    ["[embed]https://vimeo.com/123[/embed]", "https://player.vimeo.com/video/123?dnt=1"],
    ["https://player.vimeo.com/video/1?h=ab#t=30s", "https://player.vimeo.com/video/1?dnt=1&h=ab#t=30s"],
    [
      "https://www.youtube.com/playlist?list=PL1",
      "https://www.youtube-nocookie.com/embed/videoseries?list=PL1",
    ],
    ["[video]https://youtu.be/abc[/video]", "https://www.youtube-nocookie.com/embed/abc"],
    ["See https://youtu.be/abc", undefined],
    ["https://youtu.be/abc `code`", undefined],
    ["[it][v]\n\n[v]:\nhttps://youtu.be/abc", undefined],
    ["https://youtube.com.example.org/watch?v=abc", undefined],
    ["```\nhttps://youtu.be/abc\n```", undefined],
  ])("embed %j", async (body, src) => {
    const frame = elementsOf(await html(body)).find(({ name }) => name === "iframe");
    expect(frame?.attributes).toEqual(src && expect.objectContaining({ src, loading: "lazy" }));
  });
});

test("a gallery shows the images that it names, or else the post's own", async () => {
  const dot = await blank(4, 4).png().toBuffer();
  const { html } = await rendered(
    '[gallery]\n\n[gallery images="a/y.png" captions="Why"]',
    {},
    { "content/a/x.png": dot, "content/a/y.png": dot },
  );
  expect(html.match(/(?<=href=")[^"]+|<figcaption>\w+/g)).toEqual([
    "/a/x.png",
    "/a/y.png",
    "/a/y.png",
    "<figcaption>Why",
  ]);
});

test("a site without images, code or search loads none of their libraries", () => {
  const hooks =
    'import fs from "node:fs"; export const load = (url, context, next) => (fs.writeSync(2, url), next(url, context));';
  const spy = `const { register } = require("node:module");
    register(${JSON.stringify(`data:text/javascript,${hooks}`)});
    process.on("exit", () => console.error(Object.keys(require.cache).join()));`;
  const loadedFor = (files) => {
    const result = site({ "spy.cjs": spy, ...files });
    const { status, stderr } = spawnSync(
      process.execPath,
      ["-r", "./spy.cjs", `${REPOSITORY}/bin/typecase.js`, "build"],
      { cwd: result.root, encoding: "utf8" },
    );
    expect(status).toBe(0);
    return ["sharp", "prismjs", "pagefind", "remark-parse", "chokidar"].filter((name) =>
      stderr.includes(`node_modules/${name}/`),
    );
  };
  expect(loadedFor({ "content/a.md": "Plain" })).toEqual([]);
  const rich = {
    "site.config.ts": config({ search: true }),
    "content/a.md": "![](v.svg)\n```js\na\n```",
    "content/v.svg": "",
  };
  expect(loadedFor(rich)).toEqual(["sharp", "prismjs", "pagefind"]);
  const withRemark = {
    "site.config.ts": config({ markdown: { engine: "remark" } }),
    "content/a.md": "Plain",
  };
  expect(loadedFor(withRemark)).toEqual(["remark-parse"]);
});
