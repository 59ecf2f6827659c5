import { render, type VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { EditorProblem } from "../../src/editor/protocol.js";
import { type App, AppContext, screenUrl, sectionNamed } from "./app.js";
import { Changes } from "./changes.js";
import { FormScreen } from "./form/form.js";
import { Home } from "./home.js";
import { List } from "./list/list.js";
import { Library } from "./media.js";
import { Menu } from "./menu.js";
import { ProblemList } from "./parts/problem-list.js";
import { problemsOf, useCall } from "./server.js";
import "./styles/index.css";

type Place = Readonly<Record<string, string | undefined>>;

const SHOWN_FOR = 6000;
const placeNow = (): Place => Object.fromEntries(new URLSearchParams(location.search));

function screenFor(place: Place, { schema }: App): VNode {
  const section = sectionNamed(schema, place.list);
  if (place.file || place.new) return <FormScreen address={place} />;
  if (section) return <List section={section} start={{ ...place, list: section.name }} />;
  if (place.screen === "media") return <Library />;
  return place.screen === "changes" ? <Changes /> : <Home />;
}

/** The screen that the URL names. Each visit starts that screen afresh. */
function useVisit(): [{ place: Place; number: number }, (href: string) => void] {
  const [visit, setVisit] = useState({ place: placeNow(), number: 0 });
  const arrive = (): void => setVisit(({ number }) => ({ place: placeNow(), number: number + 1 }));
  function go(href: string): void {
    history.pushState(null, "", href);
    scrollTo(0, 0);
    document.querySelector("main")?.focus({ preventScroll: true });
    arrive();
  }
  useEffect(() => {
    addEventListener("popstate", arrive);
    addEventListener("click", (event) => {
      const href = (event.target as Element).closest("a")?.getAttribute("href");
      if (!href?.startsWith("?") || event.metaKey || event.ctrlKey || event.shiftKey) return;
      event.preventDefault();
      go(href);
    });
  }, []);
  return [visit, go];
}

function Editor(): VNode {
  const [visit, go] = useVisit();
  const [refreshCount, setTurn] = useState(0);
  const [news, setNews] = useState<{ text?: string; problems?: readonly EditorProblem[] }>({});
  const { result: schema, problems } = useCall("schema", {}, refreshCount);
  const lookAgain = (): void => setTurn((last) => last + 1);

  // Files change in other programs too, so each return to this one looks again.
  useEffect(() => addEventListener("focus", lookAgain), []);
  useEffect(() => {
    const timer = news.text ? setTimeout(() => setNews({}), SHOWN_FOR) : undefined;
    return () => clearTimeout(timer);
  }, [news]);

  if (!schema) {
    return (
      <main class="page">
        {problems && <h1>The site cannot be loaded</h1>}
        <ProblemList problems={problems} showsLocation />
      </main>
    );
  }
  const app: App = {
    schema,
    refreshCount,
    navigate: (place) => go(screenUrl(place)),
    async runAction(work) {
      setNews({});
      await work().then(
        (text) => setNews({ text }),
        (error) => setNews({ problems: problemsOf(error) }),
      );
      lookAgain();
    },
  };
  const { place, number } = visit;
  return (
    <AppContext.Provider value={app}>
      <a class="skip" href="#main">
        Skip to the main part
      </a>
      <Menu place={place} />
      <main id="main" tabIndex={-1}>
        <div key={number}>{screenFor(place, app)}</div>
      </main>
      <aside class="news" aria-label="Messages">
        <p role="status">{news.text}</p>
        {news.problems && (
          <div role="alert">
            <strong>That was not done.</strong>
            <ProblemList problems={news.problems} showsLocation />
            <button type="button" onClick={() => setNews({})}>
              Close
            </button>
          </div>
        )}
      </aside>
    </AppContext.Provider>
  );
}

document.body.replaceChildren();
render(<Editor />, document.body);
