import type { VNode } from "preact";
import { screenUrl, useApp, useTitle } from "./app.js";
import { listUnsaved } from "./form/storage.js";
import { SectionIcon } from "./parts/icon.js";
import { ProblemList } from "./parts/problem-list.js";

export function Home(): VNode {
  const { schema } = useApp();
  const unsaved = listUnsaved(schema.id);
  useTitle("Dashboard");
  return (
    <div class="page">
      <header class="page-head">
        <h1>Dashboard</h1>
      </header>
      {unsaved.length > 0 && (
        <section class="box">
          <h2>Unsaved work</h2>
          <ul>
            {unsaved.map(({ address, data }) => (
              <li key={screenUrl(address)}>
                <a href={screenUrl(address)}>{String(data?.title || address.file || "Untitled")}</a>
              </li>
            ))}
          </ul>
        </section>
      )}
      <ul class="tiles">
        {schema.sections
          .filter(({ kind, isInMenu }) => kind === "post" && isInMenu)
          .map(({ name, icon, label, singular, count }) => (
            <li key={name} class="box">
              <SectionIcon icon={icon} label={label} />
              <strong>{count.toLocaleString("en")}</strong>
              <a href={screenUrl({ list: name })} aria-label={`All ${label}`}>
                {label}
              </a>
              <a class="quiet" href={screenUrl({ new: name })}>
                New {singular.toLowerCase()}
              </a>
            </li>
          ))}
      </ul>
      <section class="box">
        <h2>Problems</h2>
        {schema.problems.length === 0 && <p class="quiet">None has been found.</p>}
        <ProblemList problems={schema.problems} showsLocation />
      </section>
    </div>
  );
}
