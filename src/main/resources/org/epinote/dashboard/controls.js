// The sliders, closures and presets. Each reports a change, and is later told the values in force.

import { byId, html, precise, whole } from "./dom.js";

/** Each slider's panel, usual maximum and step. A scenario's larger value stretches it. */
const SLIDERS = {
  transmission: ["policy", 0.5, 0.005],
  quarantine_rate: ["policy", 0.5, 0.005],
  vaccination_rate: ["policy", 0.05, 0.0005],
  beds: ["policy", 20000, 50],
  traffic: ["travel", 1, 0.01],
  leakage: ["travel", 1, 0.01],
  severe_rate: ["disease", 0.05, 0.0005],
  mortality: ["disease", 1, 0.01],
  mortality_when_full: ["disease", 1, 0.01],
  immunity: ["disease", 1, 0.01],
  exposed_infectiousness: ["disease", 1, 0.01],
  quarantined_infectiousness: ["disease", 1, 0.01],
  severe_infectiousness: ["disease", 1, 0.01],
  vaccine_efficacy: ["disease", 1, 0.01],
  exposed_days: ["setup", 21, 0.5],
  infected_days: ["setup", 30, 0.5],
  vaccine_days: ["setup", 60, 1],
};

/** A setting's value, or its range over regions, with its unit. */
export function valueText(setting, least, most = least) {
  const percent = setting.unit === "SHARE" || (setting.unit === "PER_DAY" && setting.key !== "transmission");
  const number = (value) => (setting.unit === "PEOPLE" ? whole(value) : precise(percent ? 100 * value : value));
  const unit = { PER_DAY: " a day", SHARE: "", PEOPLE: " beds", DAYS: " days" }[setting.unit];
  return (least === most ? number(least) : `${number(least)}–${number(most)}`) + (percent ? "%" : "") + unit;
}

function slider(setting, change) {
  const [panel, usualMost, step] = SLIDERS[setting.key];
  const id = `set-${setting.key}`;
  const [letter, subscript = ""] = setting.symbol.split("_");
  const output = html("output", { for: id });
  const say = (text) => {
    output.textContent = text;
    input.setAttribute("aria-valuetext", text);
  };
  const input = html("input", {
    id, type: "range", min: setting.unit === "DAYS" ? step : 0, max: usualMost, step,
    oninput: () => {
      say(valueText(setting, input.valueAsNumber));
      change({ kind: "setting", key: setting.key, value: input.valueAsNumber });
    },
  });
  const label = setting.label + (setting.unit === "PEOPLE" ? " in each region " : " ");
  byId(panel).querySelector(".sliders").append(html("div", { class: "slider" },
    html("label", { for: id }, label, html("i", {}, letter, html("sub", {}, subscript))), input, output));
  return (values) => {
    const sorted = values.toSorted((a, b) => a - b);
    input.max = Math.max(input.max, sorted.at(-1));
    input.value = sorted[Math.floor(sorted.length / 2)];
    say(valueText(setting, sorted[0], sorted.at(-1)));
  };
}

/** Builds the controls, and returns a function that shows a day's conditions in a region or the whole country. */
export function buildControls({ settings, modes, presets, regions }, change) {
  document.querySelectorAll(".sliders").forEach((panel) => panel.replaceChildren());
  const sliders = Object.keys(SLIDERS).map((key) => [key, slider(settings.find((setting) => setting.key === key), change)]);
  const boxes = modes.map((key) => html("input", {
    type: "checkbox", onchange: (event) => change({ kind: "mode", key, value: Number(event.target.checked) }),
  }));
  byId("modes").replaceChildren(html("legend", {}, "Closed to travel by"),
    ...(modes.length ? modes.map((mode, i) => html("label", {}, boxes[i], mode)) : ["This scenario has no travel."]));
  byId("presets").replaceChildren(...presets.map((key) => html("button", { onclick: () => change({ kind: "preset", key, value: 0 }) }, key)));

  return (conditions, scope) => {
    const inScope = (_, i) => !scope || regions[i].id === scope;
    sliders.forEach(([key, show]) => show(conditions.settings[key].filter(inScope)));
    boxes.forEach((box, i) => {
      const closed = conditions.closed[i];
      box.checked = scope ? closed.includes(scope) : closed.length === regions.length;
      box.indeterminate = !scope && !box.checked && closed.length > 0;
    });
  };
}

/** Makes the tabs work by pointer and by arrow keys. */
export function wireTabs(changed) {
  const tabs = [...document.querySelectorAll("[role=tab]")];
  const select = (chosen) => {
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", tab === chosen);
      byId(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
    }
    chosen.focus();
    changed();
  };
  tabs.forEach((tab, i) => {
    tab.onclick = () => select(tab);
    tab.onkeydown = (event) => {
      const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!move) return;
      event.preventDefault();
      select(tabs.at((i + move) % tabs.length));
    };
  });
}
