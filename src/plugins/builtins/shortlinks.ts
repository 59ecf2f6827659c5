import { definePlugin } from "../../interface/index.js";

const LIST = "/shortlinks.json";

/**
 * The front page's script that redirects `/?p=12`. A static host ignores the query string, so the browser has to
 * look up the id.
 */
function script(listUrl: string): string {
  return `<script>
{
  const query = new URLSearchParams(location.search);
  const id = query.get("p") ?? query.get("page_id");
  if (id)
    fetch(${JSON.stringify(listUrl)})
      .then((reply) => reply.json())
      .then((urls) => Object.hasOwn(urls, id) && location.replace(urls[id] + location.hash));
}
</script>
`;
}

/** Sends WordPress's `?p=` and `?page_id=` links to the post with that `id`. */
export const shortlinks = definePlugin({
  name: "shortlinks",
  routes: ({ site }) => [
    {
      path: LIST,
      kind: "shortlinks",
      render: () =>
        JSON.stringify(
          Object.fromEntries(site.posts.flatMap(({ id, url }) => (id && url ? [[id, url]] : []))),
        ),
    },
  ],
  page(html, { route, site }) {
    if (!site.languages.some(({ url }) => url === route.url)) return html;
    return html.replace(/<\/head>|$/i, (end) => script(site.urlOf(LIST)) + end);
  },
});
