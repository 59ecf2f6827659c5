import type { VNode } from "preact";

/** Each icon's SVG path, drawn as strokes on a 20 by 20 grid. */
const PATHS: Readonly<Record<string, string>> = {
  home: "M3 9l7-6 7 6v8h-5v-5H8v5H3z",
  post: "M4 16l1-4 8-8 3 3-8 8zM11 6l3 3",
  page: "M5 2.5h7l3.5 3.5v11.5H5zM8 10h5M8 13h5",
  category: "M2.5 5h5l2 2h8v9h-15z",
  tag: "M3 3h7l7 7-7 7-7-7zM6.5 6.5h.1",
  image: "M3 4h14v12H3zM3 14l4-4 4 4 2-2 4 3M13 7.5h.1",
  branch: "M6 3v14M14 4v3c0 3-8 2-8 6",
  outside: "M8 4H4v12h12v-4M11 3h6v6M17 3l-8 8",
  book: "M10 5C8 3.5 5 3.5 3 4v11c2-.5 5-.5 7 1 2-1.5 5-1.5 7-1V4c-2-.5-5-.5-7 1v11",
  calendar: "M3 5h14v12H3zM3 9h14M7 3v3M13 3v3",
  users: "M10 3a3 3 0 100 6 3 3 0 000-6M4 17c0-7 12-7 12 0z",
  location: "M10 18s6-6 6-10a6 6 0 00-12 0c0 4 6 10 6 10M10 8h.1",
  cart: "M2 4h2l2 9h10l2-7H5M7 16.5h.1M15 16.5h.1",
  star: "M10 2l2.5 5.5 5.5.5-4 4 1 6-5-3-5 3 1-6-4-4 5.5-.5z",
  grip: "M7 5h.1M13 5h.1M7 10h.1M13 10h.1M7 15h.1M13 15h.1",
  up: "M5 12l5-5 5 5",
  down: "M5 8l5 5 5-5",
  close: "M5 5l10 10M15 5L5 15",
  heading: "M5 4v12M15 4v12M5 10h10",
  bold: "M6 4h5a3 3 0 010 6H6zM6 10h6a3 3 0 010 6H6z",
  italic: "M9 4h6M5 16h6M12 4L8 16",
  link: "M8 12l4-4M9 6l2-2a3.5 3.5 0 015 5l-2 2M11 14l-2 2a3.5 3.5 0 01-5-5l2-2",
  list: "M8 5h9M8 10h9M8 15h9M4 5h.1M4 10h.1M4 15h.1",
  numbers: "M9 5h8M9 10h8M9 15h8M3 5l1.5-1v4M3 12h2.5v2H3v2h2.5",
  quote: "M4 4v12M8 6h9M8 10h9M8 14h6",
  code: "M7 6l-4 4 4 4M13 6l4 4-4 4",
};

/** A post type's or taxonomy's icon. Falls back to the first two letters of its label. */
export function SectionIcon({ icon, label }: { icon: string; label: string }): VNode {
  if (/^\P{ASCII}/u.test(icon) || pathNamed(icon)) return <Icon name={icon} />;
  return <span class="icon letters" aria-hidden="true" data-letters={[...label].slice(0, 2).join("")} />;
}

function pathNamed(name: string): string | undefined {
  return PATHS[name.split("-").findLast((word) => Object.hasOwn(PATHS, word)) ?? ""];
}

/** `name` is a key of `PATHS`, a WordPress name that contains one (`dashicons-calendar-alt`), or an emoji. */
export function Icon({ name }: { name: string }): VNode {
  if (/^\P{ASCII}/u.test(name))
    return (
      <span class="icon" aria-hidden="true">
        {name}
      </span>
    );
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={pathNamed(name)} />
    </svg>
  );
}

export function IconButton(props: {
  icon: string;
  label: string;
  disabled?: boolean;
  onClick(): void;
}): VNode {
  return (
    <button type="button" class="plain" title={props.label} disabled={props.disabled} onClick={props.onClick}>
      <Icon name={props.icon} />
      <span class="sr-only">{props.label}</span>
    </button>
  );
}
