"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const say = (key, fields = {}) => data.words[key].replace(/{(\w+)}/g, (_, name) => fields[name]);
const shown = (number) => String(Number(number.toFixed(3))).replace(".", data.decimalMark);
const NOISE = 1e-8;
const FIRST = 10;
let showsAll = false;

// NaN for what is no number, or could be read in two ways: 1,500 in English, 1.500 in Portuguese.
function parsed(text, name) {
  const feet = text.match(/^(\d+)\s*['’′](?:\s*-?\s*(\d+(?:\.\d+)?)\s*["”″]?)?$/);
  if (feet && name === "span" && data.units.span === "ft") return Number(feet[1]) + Number(feet[2] || 0) / 12;
  const thousands = text.match(/^[1-9]\d{0,2}([.,])\d{3}$/);
  if (thousands && name === "load" && thousands[1] !== data.decimalMark) return NaN;
  return /^(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? Number(text.replace(",", ".")) : NaN;
}

function read(name) {
  const value = parsed(byId(name).value.trim(), name);
  const isSound = name === "span" ? value > 0 : value >= 0;
  byId(name).setAttribute("aria-invalid", !isSound);
  byId(`${name}-fault`).textContent = isSound ? "" : say(`bad_${name}`);
  return isSound ? value : NaN;
}

// The slabs are already in order of weight, and each one's offers in order of steel.
function search(column, isBetween, load) {
  const settled = [...document.querySelectorAll(".condition")].map((select) => select.selectedIndex);
  const enough = (offers) => offers.find(([carried]) => carried + NOISE >= load);
  return data.slabs.flatMap((slab) => {
    const offer = enough(slab.offers[column]);
    // A shorter span seldom carries less, but where it does, nothing is known of the spans in between.
    if (!offer || (isBetween && !enough(slab.offers[column - 1]))) return [];
    const [, carries, governs, props, bars, needs, remarks] = offer;
    if (slab.under.some((value, place) => value !== settled[place])) return [];
    if (byId("unpropped")?.checked && props !== 0) return [];
    return [{ ...slab, carries, governs, props, bars, needs, remarks }];
  });
}

const sharedBy = (slabs, key) => (slabs[0]?.[key] ?? []).filter((n) => slabs.every((slab) => slab[key].includes(n)));
const worded = (places, between) => places.map((place) => data.texts[place]).join(between);

const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

function row(slab, numbered) {
  const line = document.createElement("tr");
  const props = slab.props < 0 ? "props_unknown" : `props_${Math.min(slab.props, 2)}`;
  const cells = {
    slab: [slab.name, data.texts[slab.bars]].filter(Boolean).join(" · "),
    depth: slab.depth,
    weight: slab.weight,
    carries: data.texts[slab.carries],
    governs: data.texts[slab.governs],
    props: say(props, { count: slab.props }),
    needs: data.texts[slab.needs],
  };
  for (const [name, text] of Object.entries(cells)) {
    const cell = line.appendChild(element(name === "slab" ? "th" : "td", text));
    if (name === "slab") cell.scope = "row";
    cell.className = name === "props" && slab.props ? "props propped" : name;
    cell.dataset.name = say(name);
  }
  const numbers = slab.remarks.map((place) => numbered.indexOf(place) + 1).filter(Boolean);
  line.firstChild.append(element("sup", numbers.length ? ` ${numbers.sort((a, b) => a - b)}` : ""));
  return line;
}

function answer(span, load) {
  if (Number.isNaN(span + load)) return [[], say("ask")];
  const column = data.spans.findIndex((tabulated) => tabulated + NOISE >= span);
  if (column < 0) return [[], say("too_long", { span: data.spanNames.at(-1) })];
  const isTabulated = data.spans[column] - span < NOISE;
  const slabs = search(column, !isTabulated && column > 0, load);
  const found = say(`found_${Math.min(slabs.length, 2)}`, {
    count: slabs.length,
    span: isTabulated ? data.spanNames[column] : `${shown(span)} ${data.units.span}`,
    load: `${shown(load)} ${data.units.load}`,
  });
  return [slabs, isTabulated ? found : `${found} ${say("next_longer", { span: data.spanNames[column] })}`];
}

function update() {
  const [slabs, summary] = answer(read("span"), read("load"));
  const remarks = sharedBy(slabs, "remarks");
  const listed = showsAll ? slabs : slabs.slice(0, FIRST);
  const numbered = [...new Set(listed.flatMap((slab) => slab.remarks))].filter((place) => !remarks.includes(place));
  const rows = listed.map((slab) => row(slab, numbered));
  byId("remarks").replaceChildren(...numbered.map((place) => element("li", data.texts[place])));
  byId("summary").textContent = summary;
  byId("shared").textContent = [worded(sharedBy(slabs, "conditions"), " · "), worded(remarks, " ")].filter(Boolean).join(". ");
  byId("slabs").hidden = !slabs.length;
  byId("slabs").tBodies[0].replaceChildren(...rows);
  byId("slabs").classList.toggle("plain", rows.every((line) => !line.lastChild.textContent));
  byId("more").hidden = slabs.length <= FIRST;
  byId("more").textContent = say(showsAll ? "fewer" : "more", { count: slabs.length, first: FIRST });
  byId("notes").textContent = worded([...new Set(slabs.map((slab) => slab.definition))], " ");
}

document.forms[0].addEventListener("input", update);
document.forms[0].addEventListener("submit", (event) => event.preventDefault());
byId("more").addEventListener("click", () => {
  showsAll = !showsAll;
  update();
});
update();
