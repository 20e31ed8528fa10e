// Calls to the server.

/** The server's error body. `kind` is "offline" if there was no answer. */
export class Refusal extends Error {
  constructor(body) {
    super(body.error);
    Object.assign(this, { faults: [], questions: [], outlines: {} }, body);
  }
}

export async function call(method, path, body, headers = {}) {
  let reply, content;
  try {
    reply = await fetch(`v1/${path}`, { method, body, headers });
    content = reply.status === 204 ? null : await reply.json();
  } catch {
    const error = "Pickwave does not answer. Check that it is running, then try again.";
    throw new Refusal({ kind: "offline", error });
  }
  if (reply.status === 401) dispatchEvent(new Event("signed-out"));
  if (!reply.ok) throw new Refusal(content);
  return content;
}

/** A multipart body. Each value is a file, a list of files, text, or missing. */
export function multipart(parts) {
  const body = new FormData();
  for (const [name, value] of Object.entries(parts)) {
    for (const item of [value].flat().filter(Boolean)) body.append(name, item);
  }
  return body;
}

/** Makes a call's repeat harmless. crypto.randomUUID is missing on plain HTTP. */
export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
