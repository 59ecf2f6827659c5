import { previewed } from "./preview.ts";

/** A previewed site with the editor on. `call` makes one of its HTTP calls, and `edit` saves a file with other keys. */
export async function editorOf(files, options) {
  const made = await previewed(files, { editor: true, ...options });
  made.call = async (name, given = {}) => {
    const response = await fetch(`http://127.0.0.1:${made.server.port}/__typecase/admin/${name}`, {
      method: "POST",
      headers: { "X-Typecase": "editor" },
      body: Buffer.isBuffer(given) ? given : JSON.stringify(given),
    });
    return response.json();
  };
  made.edit = async (file, keys) => {
    const opened = await made.call("open", { file });
    return made.call("save", { ...opened, data: { ...opened.data, ...keys } });
  };
  return made;
}
