import type { VNode } from "preact";

export function UploadButton(props: {
  label: string;
  accept?: string;
  multiple?: boolean;
  onFiles(files: File[]): void;
}): VNode {
  return (
    <label class="button">
      {props.label}
      <input
        class="sr-only"
        type="file"
        accept={props.accept}
        multiple={props.multiple}
        onChange={({ currentTarget }) => {
          props.onFiles([...(currentTarget.files ?? [])]);
          // Clear the input, or choosing the same file again would fire no change event.
          currentTarget.value = "";
        }}
      />
    </label>
  );
}
