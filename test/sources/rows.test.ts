import { expect, test } from "vitest";
import { config, site } from "../helpers/site.ts";

const FIELDS = {
  price: { type: "number", label: "Cost" },
  opens: "date",
  version: "string",
  size: { fields: { code: "string" } },
};
const siteWith = (name, text, options = {}) =>
  site({
    "site.config.ts": config({
      postTypes: { item: { from: name.startsWith("data/") ? name : undefined, fields: FIELDS } },
      ...options,
    }),
    [name]: text,
  });
const postsOf = async (table) => (await siteWith("data/a.csv", table).load()).posts;

const JSON_ROW =
  '{ "title": 3.10, "version": 1.10, "other": 120.0, "size": { "code": 1.0, "other": 120.0 } }';
const TOML_ROW = "title = 3.10\nversion = 1.10\nother = 120.0\nsize = { code = 1.0, other = 120.0 }";
const YAML_ROW = "{ title: True, version: FALSE, other: False, size: { code: True, other: False } }";

test.each([
  ["data/a.json", `[${JSON_ROW}]`, ["3.10", "1.10", "1.0", 120]],
  ["content/items/a.md", JSON_ROW, ["3.10", "1.10", "1.0", 120]],
  ["data/a.toml", `[[items]]\n${TOML_ROW}\nlang = "en"`, ["3.10", "1.10", "1.0", 120]],
  ["content/items/a.md", `+++\n${TOML_ROW}\n+++`, ["3.10", "1.10", "1.0", 120]],
  ["data/a.yaml", `- ${YAML_ROW}`, ["True", "FALSE", "True", false]],
  ["content/items/a.md", `---\n${YAML_ROW}\n---`, ["True", "FALSE", "True", false]],
])(
  "in %s with %j, text stays as typed and an undeclared value keeps its type",
  async (name, text, values) => {
    const [title, version, code, other] = values;
    for (const options of [{}, { languages: { en: {}, de: {} } }]) {
      const [post] = (await siteWith(name, text, options).load()).posts;
      expect([post.title, post.fields]).toMatchObject([title, { version, other, size: { code, other } }]);
    }
  },
);

test.each([
  ["title,Price,Cost\nA,1,1\nB,2,3", 3, /"Price" and "Cost" both fill "price"/],
  ["title,size.code,Size\nA,x,y", 2, /both fill "size"/],
  ["title,date,opens\nA,14/03/2024,02/11/2023", 2, /ambiguous/],
  ["title,date\nA,14/03/2024\nB,03/14/2024\nC,02/11/2023", 4, /ambiguous/],
  ['title,weight,price\nA,1.5,"1,250"', 2, /ambiguous/],
])("the table %j is an error", async (table, line, message) => {
  expect(await siteWith("data/a.csv", table).errors()).toMatchObject([
    { file: "data/a.csv", line, message: expect.stringMatching(message) },
  ]);
});

test("two columns may fill one field in different rows", async () => {
  const posts = await postsOf("title,Price,Cost\nA,1,\nB,,3");
  expect(posts.map(({ fields }) => fields.price)).toEqual([1, 3]);
});

test("each date column's other dates show whether the day comes first", async () => {
  const [, post] = await postsOf("title,Date,Opens\nA,14/03/2024,3-14-2024\nB,02/11/2023 09:15,2-11-2023");
  expect([post.date, post.fields.opens].map((date) => date.toISOString().slice(0, 16))).toEqual([
    "2023-11-02T09:15",
    "2023-02-11T00:00",
  ]);
});

test("built-in keys take booleans in a spreadsheet's language", async () => {
  const posts = await postsOf(
    "title;Draft;Published;Publish;Sticky\nA;WAHR;;;\nB;;FAUX;;\nC;;;YANLIŞ;\nD;FALSCH;WAHR;WAHR;WAHR",
  );
  expect(posts.map(({ title, sticky }) => [title, sticky])).toEqual([["D", true]]);
});

test.each([
  ['title,price\nA,600\nB,650\nTotal,"1,250"', "A,B"],
  ["title;price\nA;1,5\nB;2,25\nSumme:;3,75", "A,B"],
  ["id,title,fee\n1,A,€5\n2,B,€7\nTOTAL,,€12", "A,B"],
  ["title,price\nA,1\nB,2\nSubtotal,3\nC,4\nSubtotal,4\nGrand total,7", "A,B,C"],
  ["title,town,price\nA,Quill,1\nB,Marsh,3\nTotal,,2", "A,B"],
  ["title,price\nA,1\nB,2\nTotal,9", "A,B,Total"],
  ["title,town,price\nA,Quill,1\nB,Marsh,2\nTotal,Bay,3", "A,B,Total"],
  ["id,title\n1,A\n2,B\n3,Total", "A,B,Total"],
  ["title\nA\nTotal", "A,Total"],
  ["title,year\nA,2015\nSoma,2015", "A,Soma"],
  ["title,km,depth\nA,777,9\nB,1006,4\nSomme,245,", "A,B,Somme"],
  ["title,km\nA,1\nB,2\nSomme,3", "A,B"],
  ["title,founded,staff\nA,1907,5\nB,1909,6\nTotal,1924,\nC,1950,3", "A,B,C,Total"],
])("the rows of %j that are no totals are %s", async (table, titles) => {
  expect(String((await postsOf(table)).map(({ title }) => title).sort())).toBe(titles);
});
