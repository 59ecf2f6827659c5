const PAGE_SIZE = 10;

function pagesOf(title, base, posts) {
  const urlOf = (page) => (page === 0 ? base : `${base}page/${page + 1}/`);
  const count = Math.ceil(posts.length / PAGE_SIZE);
  return Array.from({ length: count }, (_, page) => ({
    title,
    url: urlOf(page),
    posts: posts.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE),
    next: page + 1 < count && urlOf(page + 1),
  }));
}

module.exports = (config) => {
  config.addCollection("lists", (collections) => {
    const posts = collections.getFilteredByGlob("posts/**/*.md").reverse();
    const archives = new Map([["/", posts]]);
    for (const post of posts) {
      const bases = [`/category/${post.data.categories[0]}/`, ...post.data.tags.map((tag) => `/tag/${tag}/`)];
      for (const base of bases)
        archives
          .set(base, archives.get(base) ?? [])
          .get(base)
          .push(post);
    }
    return [...archives].flatMap(([base, listed]) => pagesOf(base, base, listed));
  });
  config.addFilter("excerpt", (post) =>
    post.content
      .slice(0, 1500)
      .replace(/<[^>]*>/g, "")
      .split(/\s+/, 55)
      .join(" "),
  );
  return { markdownTemplateEngine: false };
};
