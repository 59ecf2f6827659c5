import { config, LIBRARY_TYPES } from "./site.ts";

/** A site in which other files point at Ann: as a parent, in a field, and with each kind of link. */
export const LIBRARY = {
  "site.config.ts": config({
    markdown: { wikilinks: true },
    postTypes: {
      ...LIBRARY_TYPES,
      books: { ...LIBRARY_TYPES.books, fields: { see: { type: "reference", list: true }, pages: "number" } },
    },
  }),
  "content/authors/ann.md":
    "---\ntitle: Ann\nslug: a-ebb # short\nimage: ann/face.svg\n---\n[Tide](../books/tide.md)\n",
  "content/authors/ann/face.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
  "content/books/tide.md":
    "---\r\nparent: a-ebb\r\nsee: [ann, 'about']\r\n---\r\n[1](../authors/ann.md#top) [2](/authors/a-ebb/) [[ann]] `[4](/authors/a-ebb/)`\r\n",
  "content/about.md": "![](authors/ann/face.svg)\n",
};
