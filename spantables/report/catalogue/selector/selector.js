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

function admitted(slab, [, , , props, , , , cantilever], unpropped) {
  const settled = [...document.querySelectorAll(".condition")].map((select) => select.selectedIndex);
  return slab.under.every((value, place) => value === settled[place]) && !(unpropped && (props !== 0 || cantilever));
}

// The slabs are already in order of weight, and each one's offers in order of steel.
function search(column, isBetween, load, unpropped) {
  const enough = (offers) => offers.find(([carried]) => carried + NOISE >= load);
  return data.slabs.flatMap((slab) => {
    const offer = enough(slab.offers[column]);
    // A shorter span seldom carries less, but where it does, nothing is known of the spans in between.
    const shorter = isBetween ? enough(slab.offers[column - 1]) : offer;
    if (!offer || !shorter || ![offer, shorter].every((each) => admitted(slab, each, unpropped))) return [];
    const [, carries, governs, props, bars, needs, ownRemarks, ownCantilever] = offer;
    // A shorter span holds its cantilever down less, so what is noted on either side holds between them.
    const [, , , , , , otherRemarks, otherCantilever] = shorter;
    const remarks = [...new Set([...ownRemarks, ...otherRemarks])];
    return [{ ...slab, carries, governs, props, bars, needs, remarks, cantilever: ownCantilever || otherCantilever }];
  });
}

// "No slab carries it" is said only where the tables show that.
function whyNone(column, isTabulated, load, unpropped, fields) {
  const isBetween = !isTabulated && column > 0;
  const inUnit = (value) => `${shown(value)} ${data.units.load}`;
  const propped = unpropped ? search(column, isBetween, load, false).length : 0;
  if (propped) return say("found_with_props", { ...fields, count: propped });
  const offers = data.slabs.flatMap((slab) => slab.offers[column].filter((offer) => admitted(slab, offer, unpropped)));
  const ends = offers.filter((offer) => offer.at(-1) && offer[0] < load).map(([carried]) => carried);
  if (ends.length) return say("beyond_the_tables", { ...fields, most: inUnit(ends.reduce((a, b) => Math.max(a, b))) });
  if (isBetween && search(column - 1, false, load, unpropped).length) {
    return say("between_spans", { ...fields, shorter: data.spanNames[column - 1] });
  }
  if (!isTabulated && column === 0) return say("before_the_tables", fields);
  if (load < data.leastLoad) return say("below_the_tables", { ...fields, least: inUnit(data.leastLoad) });
  return say(unpropped ? "found_0_unpropped" : "found_0", fields);
}

function propsText({ props, cantilever }) {
  const lines = say(props < 0 ? "props_unknown" : `props_${Math.min(props, 2)}`, { count: props });
  if (!cantilever) return lines;
  return props === 0 ? say("props_cantilever_0") : say("props_cantilever", { lines });
}

const sharedBy = (slabs, key) => (slabs[0]?.[key] ?? []).filter((n) => slabs.every((slab) => slab[key].includes(n)));
const worded = (places, between) => places.map((place) => data.texts[place]).join(between);

const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

function row(slab, numbered) {
  const line = document.createElement("tr");
  const cells = {
    slab: [slab.name, data.texts[slab.bars]].filter(Boolean).join(" · "),
    depth: slab.depth,
    weight: slab.weight,
    carries: data.texts[slab.carries],
    governs: data.texts[slab.governs],
    props: propsText(slab),
    needs: data.texts[slab.needs],
  };
  for (const [name, text] of Object.entries(cells)) {
    const cell = line.appendChild(element(name === "slab" ? "th" : "td", text));
    if (name === "slab") cell.scope = "row";
    cell.className = name === "props" && (slab.props || slab.cantilever) ? "props propped" : name;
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
  if (column === 0 && !isTabulated && data.hasCantilever) return [[], say("too_short", { span: data.spanNames[0] })];
  const unpropped = Boolean(byId("unpropped")?.checked);
  const slabs = search(column, !isTabulated && column > 0, load, unpropped);
  const fields = {
    count: slabs.length,
    span: isTabulated ? data.spanNames[column] : `${shown(span)} ${data.units.span}`,
    load: `${shown(load)} ${data.units.load}`,
  };
  const found = slabs.length
    ? say(`found_${Math.min(slabs.length, 2)}`, fields)
    : whyNone(column, isTabulated, load, unpropped, fields);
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
