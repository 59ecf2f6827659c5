import { expect, test } from "vitest";
import { built, config, md } from "../helpers/site.ts";

const SEATS = { seats: { one: "{count} seat", other: "{count} seats" } };
const COUNTS = '<%= [0, 1, 21].map((count) => it.t("seats", count)).join() %>';
const all = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

test("a borrowed word keeps the plural rules of its own language", async () => {
  const own = { words: { seats: { one: "{count} place", other: "{count} places" } } };
  const result = await built({
    "site.config.ts": config({ words: SEATS, languages: { en: {}, ja: {}, ru: {}, pt: {}, fr: own } }),
    "templates/index.eta": COUNTS,
  });
  for (const home of ["/", "/ja/", "/ru/", "/pt/"]) expect(result.page(home)).toBe("0 seats,1 seat,21 seats");
  expect(result.page("/fr/")).toBe("0 place,1 place,21 places");

  const plugins = [{ name: "seats", config: { words: SEATS } }];
  await result.write({ "site.config.ts": config({ language: "ja", plugins }) }).build();
  expect(result.page("/")).toBe("0 seats,1 seat,21 seats");
});

test.each([
  ["en", /^2024\|March 25, 2024$/, /^March 2024\|/],
  ["th", /2567\|25 มีนาคม.* 2567$/, /^มีนาคม.* 2567\|/],
  ["fa", /۱۱ دی ۱۴۰۲.*۱۱ دی ۱۴۰۳.*\|۶ فروردین ۱۴۰۳$/, /۱۱ اسفند ۱۴۰۲.*۱۲ فروردین ۱۴۰۳.*\|/],
])("in %s, a date archive's title is in the calendar of its posts' dates", async (language, year, month) => {
  const result = await built({
    "site.config.ts": config({ language }),
    "templates/date.eta": "<%= it.route.title %>|<%= it.formatDate(it.posts[0].date) %>",
    "content/posts/a.md": md({ date: "2024-03-25" }),
  });
  expect(result.page("/2024/")).toMatch(year);
  expect(result.page("/2024/03/")).toMatch(month);
});

test("hreflang and og:locale name only pages that are their own canonical", async () => {
  const result = await built({
    "site.config.ts": config({ url: "https://example.com/x/", languages: { en: {}, de: {}, "zh-Hant": {} } }),
    "content/a.md": md({ seo: { canonical: "https://example.org/" } }),
    "content/a.de.md": md({ slug: "ä", seo: { canonical: "https://example.com/x/de/ä/" } }),
    "content/a.zh-Hant.md": md({ title: "A" }),
  });
  const hreflangs = (text) => all(text, /rel="alternate" hreflang="(.*?)"/g);
  expect(hreflangs(result.page("/a/"))).toEqual([]);
  expect(hreflangs(result.page("/zh-hant/a/"))).toEqual(["de", "zh-Hant", "x-default"]);
  expect(result.page("/sitemap.xml")).not.toContain("/x/a/");
  expect(result.page("/sitemap.xml")).toContain('"x-default" href="https://example.com/x/de/%C3%A4/"');
  expect(all(result.page("/zh-hant/a/"), /"og:(locale.*)">/g)).toEqual([
    'locale" content="zh_TW',
    'locale:alternate" content="de_DE',
  ]);
  expect(result.page("/de/ä/")).toContain('<a href="/x/a/" lang="en"');
});

test("the switcher leads home in place of an empty archive", async () => {
  const result = await built({
    "site.config.ts": config({
      postTypes: { boat: { hasArchive: "boats" } },
      languages: { en: {}, de: {}, fr: {} },
    }),
    "content/boats/a.de.md": md({ title: "A" }),
  });
  const links = (path) => all(result.page(path), /<a href="([^"]*)" lang=/g);
  expect(links("/de/boats/")).toEqual(["/", "/de/boats/", "/fr/"]);
  expect(links("/boats/")).toEqual(["/boats/", "/de/boats/", "/fr/"]);
});
