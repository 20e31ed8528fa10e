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

/**
 * Gives a function that posts one body at a time, so that quick changes do not pile up uploads.
 * It resolves to the `content` or the `refusal`, or to null if a later call has taken its place.
 * With no body, it only takes the place of earlier calls.
 */
export function latestOnly(path) {
  let latest = 0;
  let previous = Promise.resolve();
  return async (body) => {
    const turn = ++latest;
    const post = () => body && turn === latest && call("POST", path, body);
    previous = previous.then(post).then((content) => ({ content }), (refusal) => ({ refusal }));
    const outcome = await previous;
    return body && turn === latest ? outcome : null;
  };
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
