import { definePlugin } from "../../../interface/index.js";
import { editionsOf } from "../languages.js";
import { makeIndex } from "./parts.js";
import { allSearched } from "./records.js";

/** From the bundle, which lies in `dist/`. */
const SCRIPT = new URL("./client/search.js", import.meta.url);

/** The search page, its script and Pagefind's index. */
export const search = definePlugin({
  name: "search",
  routes: ({ site, cache, ...reporter }) => [
    ...editionsOf(site).map(({ path, slugs, words }) => ({
      path: `${path}${slugs.search ?? "search"}/`,
      kind: "search",
      template: "search",
      title: words.search,
      noindex: true,
    })),
    { path: "/assets/search.js", existing: "keep", file: SCRIPT },
    {
      path: "/pagefind/",
      kind: "search-index",
      files: async () => Object.fromEntries(await makeIndex(allSearched(site, reporter), cache)),
    },
  ],
});
