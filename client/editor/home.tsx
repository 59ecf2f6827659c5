import type { VNode } from "preact";
import { hrefOf, useApp, useTitle } from "./app.js";
import { unsavedWork } from "./form/storage.js";
import { SectionIcon } from "./parts/icon.js";
import { Remarks } from "./parts/remarks.js";

export function Home(): VNode {
  const { schema } = useApp();
  const unsaved = unsavedWork(schema.id);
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
              <li key={hrefOf(address)}>
                <a href={hrefOf(address)}>{String(data?.title || address.file || "Untitled")}</a>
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
              <a href={hrefOf({ list: name })} aria-label={`All ${label}`}>
                {label}
              </a>
              <a class="quiet" href={hrefOf({ new: name })}>
                New {singular.toLowerCase()}
              </a>
            </li>
          ))}
      </ul>
      <section class="box">
        <h2>Problems</h2>
        {schema.problems.length === 0 && <p class="quiet">None has been found.</p>}
        <Remarks remarks={schema.problems} showsPlace />
      </section>
    </div>
  );
}
