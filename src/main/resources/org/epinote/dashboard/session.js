// A tab's session: the plan that it sends to the server, its pinned runs, and what it is looking at.

/** @typedef {{day: number, region: string, kind: string, key: string, value: number}} Change */
/** @typedef {{base: string, days: number, seed: string, sampler: string, changes: Change[]}} Plan */

const KEY = `epinote ${location.pathname}`;
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export function fresh(scenario, day = 0) {
  const seeded = scenario.regions.reduce((a, b) => (b.exposed > a.exposed ? b : a));
  return { plan: scenario.plan, day, scope: "", region: seeded.id, pins: [], pinCount: 0 };
}

// Storage can be denied to a page inside a notebook. The session then only lasts until a reload.
export function remember(session) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(session));
  } catch { /* see above */ }
}

export function recall() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY));
  } catch {
    return null;
  }
}

/** Pins the plan if it is not pinned yet. Returns false if every colour is taken. */
export function pin(session, colours) {
  if (session.pins.some(({ plan }) => same(plan, session.plan))) return true;
  const colour = colours.find((each) => !session.pins.some((other) => other.colour === each));
  if (colour) session.pins.push({ name: `Pin ${++session.pinCount}`, colour, plan: session.plan });
  return Boolean(colour);
}

/** @type {(plan: Plan, change: Change, lastDay: number) => Plan} The plan up to a day, with a change in place of any like it. */
export function branched(plan, change, lastDay) {
  const alike = (other) => ["day", "region", "kind", "key"].every((field) => other[field] === change[field]);
  const kept = plan.changes.filter((other) => other.day <= lastDay && !alike(other));
  return { ...plan, changes: [...kept, change].sort((a, b) => a.day - b.day) };
}
