import redirector from "netlify-redirector";
import { describe, expect, test } from "vitest";
import { previewed } from "../helpers/preview.ts";
import { built, config, md } from "../helpers/site.ts";

/** Returns a function that matches a URL against the rules with Netlify's own matcher. */
async function netlify(rules) {
  const matcher = await redirector.parsePlain(rules, {});
  return (url) => {
    const [pathname, query = ""] = url.split("?");
    const nothing = () => "";
    return matcher.match({
      scheme: "http",
      host: "localhost",
      path: pathname,
      query,
      getHeader: nothing,
      getCookie: nothing,
    });
  };
}

describe("_redirects", () => {
  const files = {
    "site.config.ts": config({ api: true }),
    "content/posts/a.md": md({ id: 1, aliases: ["/old/"] }),
    "static/_redirects": "/one /a/\n# News\n/news/* /a/\n/news/old /never\n/* /404.html 404\n/two /a/",
  };

  test("has our rules after the site's exact ones and before its wildcards, feeds first", async () => {
    const rules = (await built(files)).page("/_redirects").trimEnd().split("\n");
    expect(rules.slice(0, 2)).toEqual(["/one /a/", "/two /a/"]);
    expect(rules.slice(-4)).toEqual(["# News", "/news/* /a/", "/news/old /never", "/* /404.html 404"]);
    const kinds = rules.slice(2, -4).map((rule) => /feed|wp-json|old/.exec(rule)[0]);
    expect(kinds.lastIndexOf("feed")).toBeLessThan(Math.min(kinds.indexOf("wp-json"), kinds.indexOf("old")));
    // Cloudflare treats /feed and /feed/ as different URLs, so both need a rule.
    for (const from of ["/feed", "/feed/", "/wp-json", "/wp-json/wp/v2/posts", "/wp-json/wp/v2/posts/1"])
      expect(rules.map((rule) => rule.split(" ")[0])).toContain(from);
  });

  test("redirects feeds, the API and former URLs in Netlify's matcher, and stays short", async () => {
    const posts = Array.from({ length: 150 }, (_, index) => [
      `content/posts/p${index}.md`,
      md({ id: index + 2 }),
    ]);
    const rules = (await built({ ...files, ...Object.fromEntries(posts) })).page("/_redirects");
    const match = await netlify(rules);
    expect(
      ["/feed", "/wp-json/wp/v2/posts", "/wp-json/wp/v2/posts/7", "/old/", "/nope"].map(
        (url) => match(url).to,
      ),
    ).toEqual([
      "/feed/index.xml",
      "/wp-json/wp/v2/posts/index.json",
      "/wp-json/wp/v2/posts/7/index.json",
      "/a/",
      "/404.html",
    ]);
    expect(rules.split("\n").length).toBeLessThan(100);
  });
});

test("the preview applies _redirects as Netlify does", async () => {
  const rules = `# /commented /a/
/news/* /blog/:splat 302 # why
/store id=:id /item/:id 301
/cafe /café/
/pair/:one/:two /p/:two/:one?x=1 307
/pre* /z/:splat
/mid/*/x /middle
/german /de/ 302 Language=de
/b/ /a/ 302!
/c/ /a/ 302
/app/* /a/ 200
/gone /a/ 410`;
  const site = await previewed({
    "static/_redirects": rules,
    "templates/index.eta": "<%= it.route.path %>",
    ...Object.fromEntries(["a", "b", "c"].map((name) => [`content/${name}.md`, ""])),
  });
  const match = await netlify(rules);
  const urls =
    "/commented /news /news/ /news/a/b/ /newsy /store /store?id=3&z=1 /cafe /Cafe /pair/1/2/ /pair/1 /prefix/a /mid/1/x /mid/1/y /german /b/ /app /app/x /gone";
  const statuses = new Set();
  for (const url of urls.split(" ")) {
    const { status = 404, to } = match(url) ?? {};
    statuses.add(status);
    const reply = await site.get(url);
    const isRedirect = status >= 300 && status < 400;
    expect([reply.status, reply.headers.location], url).toEqual([
      status,
      isRedirect ? encodeURI(to) : undefined,
    ]);
    if (to && !isRedirect) expect(await site.text(url)).toBe(to);
  }
  expect([...statuses].sort()).toEqual([200, 301, 302, 307, 404, 410]);
  expect(await site.text("/c/")).toBe("/c/");
  expect((await site.get("/news/a?page=2")).headers.location).toBe("/blog/a?page=2");
});

test("a move from /x.html to /x/ writes no x.html, which Netlify would serve for /x/", async () => {
  const result = await built({
    "site.config.ts": config({ permalink: "/%postname%.html" }),
    "content/posts/x.md": md(),
  });
  await result.write({ "site.config.ts": config() }).build({ strict: true });
  // GitHub Pages redirects /x.html to the folder /x.html/.
  expect(result.page("/x.html/")).toContain("url=/x/");
  expect(result.page("/_redirects")).toContain("/x.html /x/ 301");
  await result.write({ "site.config.ts": config({ permalink: "/%postname%.html" }) }).build({ strict: true });
  expect(result.page("/x.html")).not.toContain("refresh");
});
