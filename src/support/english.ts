/** Turns a name into a label: both `year_group` and `yearGroup` become `Year group`. */
export function humanize(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])(?=[a-z])/g, (_, last: string, first: string) => `${last} ${first.toLowerCase()}`)
    .replace(/[_-]+/g, " ")
    .trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

const UNCOUNTABLE = /(^|[ _-])(news|series|species|staff|homework|people|media|music|software|research)$/i;

export function singular(name: string): string {
  if (UNCOUNTABLE.test(name) || /(ss|us|is)$/i.test(name)) return name;
  if (/(movie|cookie)s$/i.test(name)) return name.slice(0, -1);
  return name
    .replace(/ies$/, "y")
    .replace(/(ss|x|ch|sh)es$/, "$1")
    .replace(/(?<!s)s$/, "");
}

export function plural(name: string): string {
  if (UNCOUNTABLE.test(name) || singular(name) !== name) return name;
  if (/person$/i.test(name)) return name.replace(/erson$/, "eople");
  if (/[^aeiou]y$/.test(name)) return `${name.slice(0, -1)}ies`;
  return /(s|x|z|ch|sh)$/.test(name) ? `${name}es` : `${name}s`;
}
