import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { isRecord } from "../../../src/support/collections.js";
import { useApp } from "../app.js";
import { MediaGrid } from "../media.js";
import { Dialog } from "../parts/dialog.js";
import { UploadButton } from "../parts/upload-button.js";
import { fileUrl } from "../server.js";
import type { InputProps } from "./inputs.js";
import { useUploadTarget } from "./use-upload-target.js";
import { inputText, useForm } from "./values.js";

/** A dialog for choosing a file from the media library, or uploading a new one. */
export function FileDialog({
  onlyImages,
  onPick,
  onUpload,
  onClose,
}: {
  onlyImages: boolean;
  onPick(href: string): void;
  onUpload(files: File[]): void;
  onClose(): void;
}): VNode {
  const form = useForm();
  function pick(href: string): undefined {
    onClose();
    onPick(href);
  }
  function upload(files: File[]): void {
    // Close the dialog first, or it would hide any error message from the upload.
    onClose();
    onUpload(files);
  }
  return (
    <Dialog heading={onlyImages ? "Choose an image" : "Choose a file"} onClose={onClose}>
      <UploadButton label="Upload" accept={onlyImages ? "image/*" : undefined} onFiles={upload} />
      <MediaGrid from={form.edited.address.file} onlyImages={onlyImages} onPick={pick} />
    </Dialog>
  );
}

/**
 * The input for a file or an image. An image's value is either a path or an object such as `{ src, alt }`.
 */
export function FileInput({ slot, wiring, fallback, isImage }: InputProps & { isImage: boolean }): VNode {
  const form = useForm();
  const { runAction } = useApp();
  const [isChoosing, setChoosing] = useState(false);
  const keys = isRecord(slot.value) ? slot.value : undefined;
  const pathKey = ["src", "path", "url"].find((key) => keys && key in keys) ?? "src";
  const href = inputText(keys ? keys[pathKey] : slot.value);
  const setHref = (wanted: string): undefined =>
    void slot.set(keys && wanted ? { ...keys, [pathKey]: wanted } : wanted);
  // While an upload runs, the author may edit the row or move it, so the link goes through the latest slot.
  const latestSetHref = useUploadTarget(setHref);
  function upload([file]: File[]): void {
    if (file) runAction(() => form.upload(file).then((uploaded) => latestSetHref()(uploaded)));
  }
  return (
    <div class="file">
      {isImage && href && !href.includes("//") && (
        <img
          key={href}
          src={fileUrl(href, form.edited.address.file)}
          alt=""
          onError={(event) => event.currentTarget.setAttribute("hidden", "")}
        />
      )}
      <input
        {...wiring}
        type="text"
        placeholder={inputText(fallback) || "None"}
        value={href}
        onInput={(event) => setHref(event.currentTarget.value)}
      />
      {isImage && href && (
        <input
          type="text"
          aria-label="Alternative text"
          placeholder="What it shows"
          value={inputText(keys?.alt)}
          onInput={(event) => slot.set({ ...keys, [pathKey]: href, alt: event.currentTarget.value })}
        />
      )}
      <div class="buttons">
        <button type="button" onClick={() => setChoosing(true)}>
          Choose
        </button>
        <UploadButton label="Upload" accept={isImage ? "image/*" : undefined} onFiles={upload} />
      </div>
      {isChoosing && (
        <FileDialog
          onlyImages={isImage}
          onPick={setHref}
          onUpload={upload}
          onClose={() => setChoosing(false)}
        />
      )}
    </div>
  );
}
