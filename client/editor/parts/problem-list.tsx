import type { VNode } from "preact";
import type { EditorProblem } from "../../../src/editor/protocol.js";
import { screenUrl } from "../app.js";

function FileLocation({ file, line }: EditorProblem): VNode {
  const place = [file, line].filter(Boolean).join(":");
  return /^content\/.*\.(md|markdown|html)$/.test(file ?? "") ? (
    <a href={screenUrl({ file })}>{place}</a>
  ) : (
    <span>{place}</span>
  );
}

export function ProblemList(props: {
  problems: readonly EditorProblem[] | undefined;
  id?: string;
  showsLocation?: boolean;
}): VNode | null {
  if (!props.problems?.length) return null;
  return (
    <ul class="problems" id={props.id}>
      {props.problems.map((problem) => (
        <li key={`${problem.file} ${problem.line} ${problem.message}`} class={problem.severity}>
          {props.showsLocation && problem.file && (
            <code>
              <FileLocation {...problem} />
            </code>
          )}
          {problem.message} {problem.hint && <span class="hint">{problem.hint}</span>}
        </li>
      ))}
    </ul>
  );
}
