import type { VNode } from "preact";
import type { Remark } from "../../../src/editor/protocol.js";
import { hrefOf } from "../app.js";

function Place({ file, line }: Remark): VNode {
  const place = [file, line].filter(Boolean).join(":");
  return /^content\/.*\.(md|markdown|html)$/.test(file ?? "") ? (
    <a href={hrefOf({ file })}>{place}</a>
  ) : (
    <span>{place}</span>
  );
}

export function Remarks(props: {
  remarks: readonly Remark[] | undefined;
  id?: string;
  showsPlace?: boolean;
}): VNode | null {
  if (!props.remarks?.length) return null;
  return (
    <ul class="remarks" id={props.id}>
      {props.remarks.map((remark) => (
        <li key={`${remark.file} ${remark.line} ${remark.message}`} class={remark.severity}>
          {props.showsPlace && remark.file && (
            <code>
              <Place {...remark} />
            </code>
          )}
          {remark.message} {remark.hint && <span class="hint">{remark.hint}</span>}
        </li>
      ))}
    </ul>
  );
}
