import fs from "node:fs";
import path from "node:path";
import { REPOSITORY } from "./site.ts";

/** The files that a page of the manual spells out, each as its name in backticks and then a code block. */
export function filesInManual(page, heading) {
  const whole = fs.readFileSync(path.join(REPOSITORY, "docs", page), "utf8");
  // A code block is taken whole, since it may hold a heading of its own.
  const sections = whole.match(/^## .*\n(?:```[\s\S]*?^```$|(?!^## )[\s\S])*/gm);
  const text = heading ? sections.find((section) => section.startsWith(`## ${heading}`)) : whole;
  const blocks = [...(text ?? "").matchAll(/^`([^`\n]+)`\n\n```\w*\n(.*?)^```$/gms)];
  if (blocks.length === 0)
    throw new Error(`docs/${page} spells out no files${heading ? ` under "${heading}"` : ""}.`);
  return Object.fromEntries(blocks.map(([, name, content]) => [name, content]));
}
