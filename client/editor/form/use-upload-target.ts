import { useLayoutEffect, useRef } from "preact/hooks";
import { ServerError } from "../server.js";

/**
 * Returns a function that gives the latest render's `value`, for use once an upload has finished. If the control has
 * gone by then, as with a removed row, the function throws an error that tells the author where the file is.
 */
export function useUploadTarget<T>(value: T): () => T {
  const latest = useRef({ value, isGone: false });
  latest.current.value = value;
  useLayoutEffect(
    () => () => {
      latest.current.isGone = true;
    },
    [],
  );
  return () => {
    if (!latest.current.isGone) return latest.current.value;
    const message = "The file was uploaded, but its place in the form has gone.";
    throw new ServerError([{ severity: "error", message, hint: "You can choose it from Media." }]);
  };
}
