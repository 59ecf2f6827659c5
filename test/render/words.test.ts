import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DEFAULT_WORDS } from "../../src/interface/words.ts";
import { built, config, md, REPOSITORY, site } from "../helpers/site.ts";

const WORDS = path.join(REPOSITORY, "theme/words");
const placeholders = (words) =>
  Object.entries(words).map(([key, word]) => [key, word.match(/\{\w+\}/g)?.sort()]);

test.each(fs.readdirSync(WORDS))("%s has every word, with its placeholders", (name) => {
  expect(placeholders(JSON.parse(fs.readFileSync(path.join(WORDS, name), "utf8")))).toEqual(
    placeholders(DEFAULT_WORDS),
  );
});

test.each([
  ["de-AT", /<html lang="de-AT">.*Startseite.*<h1>Allgemein.*Kategorie/s],
  ["zh-TW", /首頁/],
  ["ar", /<html lang="ar" dir="rtl">.*الرئيسية/s],
  ["az-Arab", /dir="rtl">.*Home/s],
])("a site in %s alone has its words, and the same URLs", async (language, pattern) => {
  const result = await built({
    "site.config.ts": config({ language }),
    "content/posts/a.md": md({ title: "A" }),
  });
  expect(result.page("/category/uncategorized/")).toMatch(pattern);
  expect(result.page("/a/")).not.toMatch(/hreflang|class="languages"/);
});

test("it.t fills in values, and picks the language's plural form", async () => {
  const pl = {
    words: {
      seats: {
        one: "{count} miejsce",
        few: "{count} miejsca",
        many: "{count} miejsc",
        other: "{count} miejsca",
      },
    },
  };
  const words = {
    seats: { one: "{count} seat", other: "{count} seats" },
    hello: "Hi {name} {other}",
    home: "Start",
  };
  const result = await built({
    "site.config.ts": config({ words, languages: { en: {}, pl } }),
    "templates/home.eta":
      '<%= [1, 2, 12000].map((count) => it.t("seats", { count })).join("|") %>|<%= it.t("hello", { name: "<$&>" }) %>|<%= it.t("home") %>',
  });
  expect(result.page("/")).toBe("1 seat|2 seats|12,000 seats|Hi &lt;$&amp;&gt; {other}|Start");
  expect(result.page("/pl/")).toBe(
    "1 miejsce|2 miejsca|12\u00a0000 miejsc|Hi &lt;$&amp;&gt; {other}|Strona główna",
  );
  const [error] = await result.write({ "templates/home.eta": '\n<%= it.t("seat") %>' }).errors();
  expect(error).toMatchObject({ file: "templates/home.eta", line: 2, hint: 'Did you mean "seats"?' });
});

test.each([
  ["pl", "3 marca 2024"],
  ["ru", "3 марта 2024 г."],
  ["es", "3 de marzo de 2024"],
  ["fi", "3. maaliskuuta 2024"],
  ["hi", "3 मार्च 2024"],
  ["ko", "2024년 3월 3일"],
])("a date in %s: %s", async (code, date) => {
  const made = site({
    "site.config.ts": config({ languages: { en: {}, [code]: {} } }),
    [`content/a.${code}.md`]: md({ date }),
  });
  expect((await made.load()).posts[0].date.toISOString()).toBe("2024-03-03T00:00:00.000Z");
});

test("each language sorts by its own rules", async () => {
  const files = ["de", "sv"].flatMap((code) =>
    ["Zug", "Äpple"].map((title) => [`content/${code}/${title}.md`, md({ title })]),
  );
  const loaded = await site({
    "site.config.ts": config({ languages: { de: {}, sv: {} } }),
    ...Object.fromEntries(files),
  }).load();
  expect(["de", "sv"].map((language) => loaded.query({ language, orderBy: "title" }).join())).toEqual([
    "Äpple,Zug",
    "Zug,Äpple",
  ]);
});
