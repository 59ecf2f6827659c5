import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { previewed } from "../helpers/preview.ts";
import { built, config, md, site } from "../helpers/site.ts";

const dataOf = async (name, content) => {
  const loaded = await site({ [`data/${name}`]: content }).load();
  return JSON.parse(JSON.stringify(Object.values(loaded.data)[0]));
};
const ROWS = [
  { name: "Café; bar", price: 1250.5, code: "007", open: true },
  { name: "Two\nlines", price: 3, code: null, open: false },
];
const PLAIN = 'name,price,code,open\n"Café; bar",1250.5,007,true\n"Two\nlines",3,,false\n';

describe("a table reads the same", () => {
  test.each([
    ["with commas", PLAIN],
    [
      "with semicolons and decimal commas",
      'name;price;code;open\n"Café; bar";1.250,5;007;TRUE\n"Two\nlines";3;;FALSE',
    ],
    ["with quoted decimal commas", PLAIN.replace("1250.5", '"1250,5"')],
    ["with thousands", PLAIN.replace("1250.5", '"1,250.5"')],
    ["with tabs", PLAIN.replaceAll(",", "\t")],
    ["between code fences", `\`\`\`csv\n${PLAIN}\`\`\`\n`],
    ["with sep=", `sep=|\n${PLAIN.replaceAll(",", "|")}`],
    ["with a BOM and CRLF", `\ufeff${PLAIN.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\ufeff${PLAIN.replaceAll(",", "\t")}`, "utf16le")],
    ["in a code page", iconv.encode(PLAIN, "windows-1252")],
    ["with empty rows and a title", `Prices, 2027\n,,,\n${PLAIN}\n,,,\n`],
    [
      "with other headers and padding",
      PLAIN.replace("name,price", "NAME , Price").replace(",007", ', ="007"'),
    ],
  ])("%s", async (_, content) => {
    expect(await dataOf("a.csv", content)).toEqual(ROWS);
  });
});

test.each([
  ["price\n1,5\n2,25\n", [{ price: 1.5 }, { price: 2.25 }]],
  ["name\nAnn\nBob\n", [{ name: "Ann" }, { name: "Bob" }]],
  ["a;phone;ip\n1,5;555 123 456;10.100.100.100\n", [{ a: 1.5, phone: "555 123 456", ip: "10.100.100.100" }]],
  ["# of seats,name\n4,A\n", [{ "# of seats": 4, name: "A" }]],
  [",Sponsors,\n,name,level\n,A,gold\n", [{ name: "A", level: "gold" }]],
  ["name,level,,\nA,gold,note,more\n", [{ name: "A", level: "gold" }]],
  ["name\nDoe, Jane\nRoe, Ann\n", [{ name: "Doe, Jane" }, { name: "Roe, Ann" }]],
  ["guest\nDoe, Jane\nRoe, Ann\n", [{ guest: "Doe, Jane" }, { guest: "Roe, Ann" }]],
  ["city\nQuill,Bay\nMarsh\n", [{ city: "Quill,Bay" }, { city: "Marsh" }]],
  ["Prices\nitem, price\nRope, 12\n", [{ item: "Rope", price: 12 }]],
  ["Guests\nfirst,last\nJane,Doe\n", [{ first: "Jane", last: "Doe" }]],
  ['a,b\n1.5,"1,250"\n', [{ a: 1.5, b: "1,250" }]],
  ['a,b\n"1,5",1.250\n', [{ a: 1.5, b: "1.250" }]],
  ["", []],
])("the table %j", async (content, rows) => {
  expect(await dataOf("a.csv", content)).toEqual(rows);
});

test.each([
  [
    "a.yaml",
    'True: [007, 4, no, 19.90, False, TRUE, "False"]',
    ["007", 4, "no", "19.90", false, true, "False"],
  ],
  [
    "a.json",
    '{ "True": [120.0, 1e-07, -1.50, "1.0", 12345678901234567890] }',
    [120, 1e-7, -1.5, "1.0", "12345678901234567890"],
  ],
  ["a.toml", 'True = [120.0, 1e-07, -1.50, "1.0", 2023-02-29]', [120, 1e-7, -1.5, "1.0", "2023-02-29"]],
])("%s follows the rules of undeclared fields", async (name, content, values) => {
  expect(await dataOf(name, content)).toEqual({ True: values });
});

test.each([
  ["a.csv", "a,b;c\n1,2;3\n", 1, /commas or semicolons.*sep=/],
  ["a.csv", "a,A\n1,2\n", 1, /Two columns/],
  ["a.csv", 'a,b\r\n"x\r\ny",1\r\n1,2\r\nx,y,z\r\n', 5, /3 cells.*quotes/],
  ["a.csv", 'a,b\n1,2\n"open,3\n', 3, /Close each quote/],
  ["a.csv", 'a,b\n1,2\n3,"x\n5,6', 3, /Close each quote/],
  ["a.json", '{\n"b": oops }', 2, /not valid JSON/],
  ["a.json", "[1\n2, 3]", 2, /not valid JSON/],
  ["a.csv", 'a,b\nx,"1,250"\n', 2, /ambiguous/],
  ["a.csv", "PK\u0003\u0004", undefined, /Save it as/],
  ["a.json", '{\n"a": [1 }', 2, /not valid JSON/],
  ["a.yaml", "a: 1\nb: [", 2, /The file is not valid YAML/],
])("%s with %j gets a message, once it is used", async (name, content, line, text) => {
  const result = await built(
    { [`data/${name}`]: content, "content/a.md": "", "content/b.md": "" },
    { strict: true },
  );
  result.write({ "templates/page.eta": "<%= it.site.data.a %>" });
  const { diagnostics } = await result.build({ strict: true }).catch((error) => error);
  expect(diagnostics.map((each) => [each.file, each.line, `${each.message} ${each.hint}`])).toEqual([
    [`data/${name}`, line, expect.stringMatching(text)],
  ]);
});

test("data mirrors folders, accepts any spelling of a header, and no page can change it", async () => {
  const result = await built({
    "data/shop/prices.csv": "First Name\nAnn\nBob",
    "data/nav.yaml": "items: [1, 2]",
    "templates/page.eta":
      "<% const { shop, nav } = it.site.data; nav.more = 1 %><%= shop.prices.reverse()[0].firstName %> <%= nav.items.reverse() %><%= nav.more %>",
    "content/a.md": "",
    "content/b.md": "",
  });
  expect([result.page("/a/"), result.page("/b/")]).toEqual(["Bob 2,1", "Bob 2,1"]);
});

describe("from", () => {
  const venues = (from) =>
    config({
      postTypes: {
        venue: {
          from,
          taxonomies: ["area"],
          fields: {
            seats: { type: "number", label: "Capacity" },
            ids: "string",
            has: { type: "string", list: true },
            address: { fields: { city: "string" } },
          },
        },
        page: { fields: { at: "reference" } },
      },
      taxonomies: { area: { from: "data/areas.yaml" } },
    });
  const common = { "data/areas.yaml": "quay:\n  title: The quay", "content/a.md": md({ at: "old-hall" }) };

  test.each([
    [
      "v.csv",
      "NAME;Capacity;ids;Has;Address.City;Type;Areas;Content;Status\nOld Hall;1.200,0;1,2;bar, ramp;Quill;indoor;quay;*Big*;\nHush;;;;;;;;draft",
    ],
    [
      "v.json",
      '[{ "title": "Old Hall", "seats": 1200, "ids": "1,2", "has": ["bar", "ramp"], "address": { "city": "Quill" }, "type": "indoor", "area": "quay", "content": "*Big*" }]',
    ],
    [
      "v.toml",
      '[[venues]]\ntitle = "Old Hall"\nseats = 1200\nids = "1,2"\nhas = ["bar", "ramp"]\naddress.city = "Quill"\ntype = "indoor"\narea = "quay"\ncontent = "*Big*"',
    ],
  ])("makes posts and terms of %s", async (name, text) => {
    const result = await built(
      { ...common, "site.config.ts": venues(`data/${name}`), [`data/${name}`]: text },
      { strict: true },
    );
    const [venue, other] = (await result.load()).query({ type: "venue" });
    expect([
      venue.url,
      venue.source,
      venue.content,
      String(venue.terms.area),
      String(venue.referencedBy),
      other,
    ]).toEqual(["/venue/old-hall/", `data/${name}`, "<p><em>Big</em></p>\n", "The quay", "A", undefined]);
    expect(venue.fields).toMatchObject({
      seats: 1200,
      ids: "1,2",
      has: ["bar", "ramp"],
      address: { city: "Quill" },
      type: "indoor",
    });
  });

  test.each([
    ["v.csv", "title,seats\nOld Hall,1\n\nB,many", "data/v.csv:4", /"many" is not a number/],
    ["v.csv", 'title,seats\nOld Hall,"1,250"', "data/v.csv:2", /ambiguous/],
    ["v.csv", "title\nOld Hall\nB\nB", "data/v.csv:4", /data\/v.csv:3 and data\/v.csv:4/],
    ["v.yaml", "- title: Old Hall\n- title: B\n  seats: many", "data/v.yaml:3", /not a number/],
  ])("names the line in %s of %j", async (name, text, place, message) => {
    const errors = await site({
      ...common,
      "site.config.ts": venues(`data/${name}`),
      [`data/${name}`]: text,
    }).errors();
    expect(errors.map((error) => [`${error.file}:${error.line}`, error.message])).toEqual([
      [place, expect.stringMatching(message)],
    ]);
  });

  test.each(["data/nope.csv", "../out.csv", "data/a.xlsx"])(
    "refuses %s at the config's line",
    async (from) => {
      expect(await site({ "site.config.ts": venues(from), "data/areas.yaml": "" }).errors()).toMatchObject([
        { file: "site.config.ts", line: 6 },
      ]);
    },
  );

  test("keeps a row's URL through a new title, and is followed by the preview", async () => {
    const result = await previewed({
      "site.config.ts": config({ postTypes: { venue: { from: "rows.csv" } } }),
      "rows.csv": "id,title\n1,Hall",
      "data/word.yaml": "one",
      "templates/single.eta": "<%= it.post.title %> <%= it.site.data.word %>",
    });
    await result.build();
    expect(await result.text("/venue/hall/")).toBe("Hall one");
    result.write({ "rows.csv": "id,title\n2,New\n1,Barn", "data/word.yaml": "two" });
    await expect.poll(() => result.text("/venue/barn/")).toBe("Barn two");
    expect((await result.get("/venue/hall/")).headers.location).toBe("/venue/barn/");
  });
});

describe("rows of a German site", () => {
  const rowsIn = (table) =>
    site({
      "site.config.ts": config({
        language: "de",
        postTypes: { hall: { from: "data/a.csv", fields: { seats: "number", open: "boolean" } } },
      }),
      "data/a.csv": table,
    });

  test("are read with German numbers and booleans", async () => {
    const { posts } = await rowsIn("name,seats,open\na,12.000,WAHR\nb,1.500.000,FALSCH").load();
    expect(posts.map(({ fields }) => [fields.seats, fields.open])).toEqual([
      [12000, true],
      [1500000, false],
    ]);
  });

  test.each([
    ["name,seats\na,1.250\nb,900", 2, /ambiguous/],
    ["Saal,seats\na,1\nb,2", 1, /No column gives the rows a title/],
  ])("get one error for %j", async (table, line, message) => {
    expect(await rowsIn(table).errors()).toMatchObject([{ line, message: expect.stringMatching(message) }]);
  });
});
