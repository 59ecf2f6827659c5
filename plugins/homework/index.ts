import { definePlugin } from "typecase";

/** Assignments, each with a due date and a quiz, and the templates that show them. */
export default function homework() {
  return definePlugin({
    name: "homework",
    folder: new URL("./", import.meta.url),
    config: {
      postTypes: {
        homework: {
          labels: { name: "Homework", singular: "Assignment" },
          hasArchive: true,
          orderBy: "due",
          taxonomies: ["subject"],
          archives: ["/homework/%year%/"],
          endpoints: ["quiz"],
          fields: { due: { type: "date", required: true }, _questions: { type: "string", list: true } },
        },
      },
      taxonomies: { subject: {} },
    },
    check({ site, warn }) {
      for (const post of site.query({ type: "homework" })) {
        const { due } = post.fields;
        if (!(due instanceof Date && post.date && due < post.date)) continue;
        warn({ post, key: "due", message: "This is due before it is set.", hint: "Give it a later date." });
      }
    },
  });
}
