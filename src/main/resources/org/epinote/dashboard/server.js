// Talking to the dashboard's server.

const SUPERSEDED = 409;

/** @type {(name: string, body: object) => Promise<any>} Gives null if a newer request took this one's place. */
export async function call(name, body) {
  const reply = await fetch(`api/${name}`, { method: "POST", body: JSON.stringify(body) }).catch(() => {
    throw new Error("The dashboard has stopped. Start it again, and open the new address.");
  });
  if (reply.status === SUPERSEDED) return null;
  if (!reply.ok) throw new Error(await reply.text());
  return reply.headers.get("Content-Type").startsWith("application/json") ? reply.json() : reply.text();
}

/** Wraps a task so that only one runs at a time, and any calls made meanwhile become a single further run. */
export function coalesced(task) {
  let running = null;
  let again = false;
  return () => {
    again = true;
    running ??= (async () => {
      try {
        while (again) {
          again = false;
          await task();
        }
      } finally {
        running = null;
      }
    })();
    return running;
  };
}

/** @type {(file: File) => Promise<string>} */
export async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is not Unicode text. Choose a scenario file, saved as UTF-8.`);
  }
}
