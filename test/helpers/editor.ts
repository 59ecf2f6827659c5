import { previewed } from "./preview.ts";

/** A previewed site with the editor on. `call` makes one of its HTTP calls, and `edit` saves a file with other keys. */
export async function editorOf(files, options) {
  const made = await previewed(files, { editor: true, ...options });
  /** Every notice that the editor has asked to confirm. `call` always continues. */
  made.notices = [];
  made.post = (name, given = {}) =>
    fetch(`http://127.0.0.1:${made.server.port}/__typecase/admin/${name}`, {
      method: "POST",
      // A test that waits for a command blocks the server too, whose idle timer may then reset a reused connection.
      headers: { "X-Typecase": "editor", Connection: "close" },
      body: Buffer.isBuffer(given) ? given : JSON.stringify(given),
    });
  made.call = async (name, given) => {
    const response = await made.post(name, given);
    const result = await response.json();
    if (response.status !== 409) return result;
    made.notices.push(...result.notices);
    return (await made.post(`${name}?confirmed=${result.token}`, given)).json();
  };
  made.edit = async (file, keys) => {
    const opened = await made.call("open", { file });
    return made.call("save", { ...opened, data: { ...opened.data, ...keys } });
  };
  return made;
}
