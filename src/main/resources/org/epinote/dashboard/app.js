// Ties the page together. Every change reruns the whole scenario, and "Run" only moves the day that is shown.

import { dayAt, drawChart } from "./chart.js";
import { buildControls, wireTabs } from "./controls.js";
import { byId, dateOf, download, html, longDate, swatch, tell } from "./dom.js";
import { buildMap } from "./map.js";
import { call, coalesced, textOf } from "./server.js";
import { branched, fresh, pin, recall, remember } from "./session.js";
import { changeText, drawChanges, drawCounts, drawMatrix, drawRuns } from "./tables.js";

const MOST_UPLOAD_BYTES = 4 * 1024 * 1024;
const MILLIS_A_DAY = 90;
const BAND_DELAY_MILLIS = 400;

const tab = crypto.randomUUID();
const visible = new Set(["exposed", "infected", "dead"]);
let scenario, session, showConditions, shadeMap, player, bandTimer;
/** What the server last answered, with the plan and region that it answered for. */
let shown = null;
let conditions = null;

const query = (plan, more = {}) => ({ plan, tab, region: session.region, quantity: byId("mapped").value, day: Math.min(session.day, plan.days), pinned: false, ...more });
const reporting = (action) => async (...args) => {
  try {
    await action(...args);
  } catch (problem) {
    tell(problem.message);
  }
};
const quantity = (key) => scenario.quantities.find((each) => each.key === key);
const place = (curves) => (session.scope ? curves.region : curves.country);

function draw() {
  if (!shown) return;
  const { plan, curves, pins, bands, region } = shown;
  const day = Math.min(session.day, plan.days);
  Object.assign(byId("day"), { max: plan.days, value: day });
  byId("date").textContent = `Day ${day} · ${longDate(dateOf(scenario.dayZero, day))}`;
  byId("since").textContent = byId("setup").hidden ? `A change holds from day ${day} on.` : "These hold for the whole run.";
  byId("curves-title").textContent = `People in ${session.scope ? scenario.regions.find(({ id }) => id === region).name : scenario.name}`;
  const options = {
    dayZero: scenario.dayZero, days: plan.days, day, ahead: byId("ahead").checked, log: byId("log").checked, policies: curves.policies,
    changes: plan.changes.map((change) => ({ day: change.day, text: changeText(scenario, change) })),
  };
  const own = (key) => ({ values: place(curves)[key], colour: quantity(key).colour, band: bands && place(bands)[key] });
  const pinned = (key) => pins.map((each) => ({ values: place(each.curves)[key], colour: each.colour, pinned: true }));
  drawChart(byId("curves"), [...(visible.has("infected") ? pinned("infected") : []), ...[...visible].map(own)], options);
  drawChart(byId("beds"), [{ ...own("capacity"), band: null, label: "Beds" }, ...pinned("severe"), own("severe")], options);
  drawCounts(scenario, curves, region, day);
  shadeMap(curves.map, day, session.scope, conditions?.trips ?? []);
  remember(session);
}

function drawLists() {
  byId("scope").value = session.scope;
  for (const field of ["days", "seed", "sampler"]) byId(field).value = shown.plan[field];
  drawChanges(scenario, shown.plan.changes, (change) => replan({ ...session.plan, changes: session.plan.changes.filter((other) => other !== change) }));
  drawRuns([
    { name: "This run", colour: quantity("infected").colour, place: place(shown.curves), actions: {} },
    ...shown.pins.map(({ name, colour, plan, curves }) => ({
      name, colour, place: place(curves),
      actions: {
        "Go back to": ["↩", () => replan(plan)],
        Remove: ["×", () => {
          session.pins = session.pins.filter((other) => other.name !== name);
          refresh();
        }],
      },
    })),
  ]);
}

const refreshDay = coalesced(reporting(async () => {
  const asked = query(shown.plan);
  const answer = await call("day", asked);
  // An answer for an older plan would pull a slider back under the user's hand.
  if (asked.plan !== session.plan) return;
  conditions = answer;
  showConditions(conditions, session.scope);
  drawMatrix(scenario, conditions.trips, session.region, asked.day);
  if (!player) draw();
}));

const refresh = coalesced(async () => {
  const { plan, region } = session;
  clearTimeout(bandTimer);
  document.body.ariaBusy = "true";
  try {
    const key = `${plan.base} ${region}`;
    const known = (each) => shown?.key === key && shown.pins.find(({ name }) => name === each.name);
    const [curves, ...pins] = await Promise.all([
      call("curves", query(plan)),
      ...session.pins.map(async (each) => known(each) || { ...each, curves: await call("curves", query(each.plan, { pinned: true })) }),
    ]);
    if (plan.base !== session.plan.base) return;
    shown = { key, plan, region, curves, pins, bands: null };
  } catch (problem) {
    tell(problem.message);
    if (!shown) return;
    if (session.plan === plan) session.plan = shown.plan;
  } finally {
    document.body.ariaBusy = "false";
  }
  drawLists();
  draw();
  refreshDay();
  requestBands();
});

function requestBands() {
  const target = shown;
  const wanted = byId("bands").checked;
  byId("band-note").textContent = wanted ? "Simulating other runs…" : "";
  if (!wanted) return;
  bandTimer = setTimeout(reporting(async () => {
    const bands = await call("bands", query(target.plan)).finally(() => target === shown && (byId("band-note").textContent = ""));
    if (!bands || target !== shown) return;
    shown.bands = bands;
    byId("band-note").textContent = `Bands: central 90% of ${bands.runs} runs`;
    draw();
  }), BAND_DELAY_MILLIS);
}

function replan(plan) {
  tell();
  session.plan = plan;
  session.day = Math.min(session.day, Math.max(0, plan.days));
  refresh();
}

function change(what) {
  const delay = what.kind === "setting" && scenario.settings.find(({ key }) => key === what.key).unit === "DAYS";
  const lastDay = delay ? Infinity : session.day;
  // A change in the past starts a new branch. The old one is pinned, so that it is not lost.
  if (session.plan.changes.some(({ day }) => day > lastDay) && !pinThis()) return refreshDay();
  return replan(branched(session.plan, { ...what, day: delay ? 0 : session.day, region: what.kind === "preset" ? "" : session.scope }, lastDay));
}

function pinThis() {
  const pinned = pin(session, scenario.pinColours);
  if (!pinned) tell("All four pins are in use. Remove one to pin this run or branch from it.");
  return pinned;
}

function choose(scope) {
  session.scope = scope;
  session.region = scope || session.region;
  refresh();
}

function goTo(day) {
  session.day = Math.max(0, Math.min(session.plan.days, day));
  if (session.day === session.plan.days) pause();
  draw();
  refreshDay();
}

function pause() {
  clearInterval(player);
  player = null;
  byId("play").textContent = "Run";
}

function playOrPause() {
  if (player) return pause();
  if (session.day === session.plan.days) goTo(0);
  player = setInterval(() => goTo(session.day + 1), MILLIS_A_DAY);
  byId("play").textContent = "Pause";
}

const layOutMap = () => (shadeMap = buildMap(scenario, (id) => choose(id === session.scope ? "" : id)));

async function open(base, start) {
  scenario = await call("open", { base });
  session = start(scenario);
  shown = conditions = null;
  pause();
  document.title = `${scenario.name} · Epinote`;
  byId("name").textContent = scenario.name;
  byId("start").textContent = `from ${longDate(dateOf(scenario.dayZero, 0))}`;
  byId("assumed").hidden = scenario.name !== "Kazakhstan";
  byId("scope").replaceChildren(html("option", { value: "" }, scenario.regions.length > 1 ? "Whole country" : "Everywhere"),
    ...scenario.regions.map(({ id, name }) => html("option", { value: id }, name)));
  byId("mapped").replaceChildren(...scenario.quantities.filter(({ key }) => key !== "locked_down").map(({ key, label }) => html("option", { value: key }, label)));
  byId("mapped").value = "infected";
  byId("legend").replaceChildren(...scenario.quantities.filter(({ state }) => state).map(({ key, label, colour }) => html("button", {
    "aria-pressed": visible.has(key),
    onclick: (event) => {
      if (!visible.delete(key)) visible.add(key);
      event.currentTarget.ariaPressed = visible.has(key);
      draw();
    },
  }, swatch(colour), label)), html("span", { class: "hint" }, "▲ policy starts · ● your change"));
  showConditions = buildControls(scenario, change);
  layOutMap();
  await refresh();
}

async function load() {
  const files = [...byId("file").files];
  byId("file").value = "";
  if (!files.length) return;
  if (files.reduce((sum, { size }) => sum + size, 0) > MOST_UPLOAD_BYTES) throw new Error("The upload is over the limit of 4 MB.");
  const main = files.find(({ name }) => /\.ya?ml$/i.test(name)) ?? files[0];
  const tables = Object.fromEntries(await Promise.all(files.filter((file) => file !== main).map(async (file) => [file.name, await textOf(file)])));
  const { base, day } = await call("load", { name: main.name, text: await textOf(main), tables });
  tell();
  await open(base, (loaded) => fresh(loaded, day));
}

function shortcut(event) {
  const typing = event.target.matches("input:not([type=checkbox]), select");
  if (event.defaultPrevented || typing || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === " " && event.target.matches("button, input")) return;
  const button = { " ": "play", ArrowLeft: "back", ArrowRight: "step", p: "pin" }[event.key];
  if (!button) return;
  event.preventDefault();
  byId(button).click();
}

function wire() {
  const stepTo = (day) => {
    pause();
    goTo(day);
  };
  const saveAs = (name, ending) => reporting(async () => download(`${scenario.name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")}.${ending}`, await call(name, query(session.plan))));
  byId("play").onclick = playOrPause;
  byId("back").onclick = () => stepTo(session.day - 1);
  byId("step").onclick = () => stepTo(session.day + 1);
  byId("day").oninput = () => stepTo(byId("day").valueAsNumber);
  byId("reset").onclick = () => {
    stepTo(0);
    replan(scenario.plan);
  };
  byId("save").onclick = saveAs("save", "yaml");
  byId("csv").onclick = saveAs("csv", "csv");
  byId("load").onclick = () => byId("file").click();
  byId("file").onchange = reporting(load);
  byId("pin").onclick = () => pinThis() && refresh();
  byId("scope").onchange = () => choose(byId("scope").value);
  byId("days").onchange = () => replan({ ...session.plan, days: Math.round(byId("days").valueAsNumber) || 0 });
  byId("message").lastChild.onclick = () => tell();
  for (const id of ["seed", "sampler"]) byId(id).onchange = () => replan({ ...session.plan, [id]: byId(id).value.trim() });
  for (const id of ["mapped", "bands"]) byId(id).onchange = refresh;
  for (const id of ["ahead", "log"]) byId(id).onchange = draw;
  for (const chart of [byId("curves"), byId("beds")]) chart.onclick = (event) => stepTo(dayAt(chart, event, session.plan.days));
  // The day stands still while a slider is dragged, so that one drag is one change.
  document.querySelector("aside").addEventListener("pointerdown", (event) => event.target.matches("input[type=range]") && pause());
  document.addEventListener("keydown", shortcut);
  wireTabs(draw);
  new ResizeObserver(() => {
    if (scenario) layOutMap();
    draw();
  }).observe(byId("map"));
}

wire();
const earlier = recall();
await open(earlier?.plan.base ?? "", (loaded) => earlier ?? fresh(loaded)).catch(reporting(async (problem) => {
  await open("", fresh);
  throw problem;
}));
