// Generates the benchmark's posts from fixed seeds, so that every site generator gets the same text.

export const CATEGORIES = 20;
export const TAGS = 200;

const WORDS = (
  "harbour tide lantern ledger quiet morning rope salt window letter garden winter bridge market copper " +
  "river stone careful distant borrowed the a of and to in with under before after is was keeps finds " +
  "carries mends follows remembers slowly often never almost small old northern patient"
).split(" ");

/** A seeded random number generator (linear congruential), which gives the same numbers on every machine. */
export function randomFrom(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

export const categoryOf = (index) => `category-${index % CATEGORIES}`;
export const blogUrl = (index) => `/${categoryOf(index)}/post-${index}/`;

function codeBlock(words) {
  const lines = Array.from(
    { length: 4 },
    (_, line) => `  const ${words(1)}${line} = list.map((item) => item.size * ${line}); // ${words(3)}`,
  );
  return `\`\`\`js\nexport function measure(list) {\n${lines.join("\n")}\n  return "${words(2)}";\n}\n\`\`\``;
}

/** A post of about 4 kB, with headings, lists, and links to other posts and elsewhere. */
export function makePost(index, count, { withCode = false, urlOf = blogUrl } = {}) {
  const random = randomFrom(index * 7919 + 1);
  const words = (length) => Array.from({ length }, () => WORDS[random(WORDS.length)]).join(" ");
  const capital = (text) => text[0].toUpperCase() + text.slice(1);
  const sentence = () => `${capital(words(8 + random(8)))}.`;
  const paragraph = (middle) =>
    `${sentence()} ${sentence()} ${middle} ${sentence()} ${sentence()} ${sentence()}`;
  const section = () => [
    `## ${capital(words(3))}`,
    paragraph(`See [${words(3)}](${urlOf(random(count))}) and **${words(2)}**.`),
    Array.from({ length: 3 }, () => `- ${words(6)}`).join("\n"),
    paragraph(`More at [${words(2)}](https://example.org/${words(1)}), *${words(2)}*.`),
  ];
  const blocks = [paragraph(sentence()), ...section(), ...section(), ...section(), paragraph(sentence())];
  if (withCode && index % 5 === 0) blocks.splice(3, 0, codeBlock(words));
  const tags = new Set();
  while (tags.size < 3) tags.add(`tag-${random(TAGS)}`);
  return {
    slug: `post-${index}`,
    title: `${capital(words(4))} ${index}`,
    date: new Date(Date.UTC(2010, 0, 1) + index * 3_600_000).toISOString().replace(".000", ""),
    category: categoryOf(index),
    tags: [...tags],
    body: `${blocks.join("\n\n")}\n`,
  };
}

export function markdownOf({ title, date, category, tags, body }, more = "") {
  return `---\ntitle: ${title}\ndate: ${date}\ncategories: [${category}]\ntags: [${tags.join(", ")}]\n${more}---\n\n${body}`;
}
