import type { VNode } from "preact";
import { screenUrl, useApp } from "./app.js";
import { SectionIcon } from "./parts/icon.js";

function Item(props: {
  href: string;
  icon: string;
  label: string;
  isCurrent?: boolean;
  count?: number;
}): VNode {
  return (
    <li>
      <a href={props.href} title={props.label} aria-current={props.isCurrent ? "page" : undefined}>
        <SectionIcon icon={props.icon} label={props.label} />
        <span class="name">{props.label}</span>
        {Boolean(props.count) && (
          <span class="count" aria-hidden="true">
            {props.count}
          </span>
        )}
      </a>
    </li>
  );
}

export function Menu({ params }: { params: Readonly<Record<string, string | undefined>> }): VNode {
  const { schema } = useApp();
  const sections = (kind: string): VNode[] =>
    schema.sections
      .filter((section) => section.kind === kind && section.isInMenu)
      .map(({ name, icon, label, count }) => (
        <Item
          key={name}
          href={screenUrl({ list: name })}
          icon={icon}
          label={label}
          count={count}
          isCurrent={params.list === name}
        />
      ));
  return (
    <nav class={params.file || params.new ? "menu narrow" : "menu"} aria-label="Main">
      <ul class="site">
        <Item href="?" icon="home" label={schema.title} isCurrent={Object.keys(params).length === 0} />
      </ul>
      <ul>{sections("post")}</ul>
      <ul>{sections("term")}</ul>
      <ul>
        <Item href="?screen=media" icon="image" label="Media" isCurrent={params.screen === "media"} />
        <Item href="?screen=changes" icon="branch" label="Changes" isCurrent={params.screen === "changes"} />
        <Item href={schema.url} icon="outside" label="Visit the site" />
      </ul>
    </nav>
  );
}
