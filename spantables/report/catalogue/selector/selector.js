"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const say = (key, fields = {}) => data.words[key].replace(/{(\w+)}/g, (_, name) => fields[name]);
const shown = (number) => String(Number(number.toFixed(3))).replace(".", data.decimalMark);
const NOISE = 1e-8;
const FIRST = 10;
// Of the reasons for which the studies of a range offer nothing, the first of these is given.
const REASONS = [
  ...["found_with_props", "beyond_the_tables", "between_spans", "before_the_tables", "below_the_tables"],
  ...["too_short", "found_0_unpropped", "found_0", "too_long"],
];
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
  return slab.under.every((value, place) => [null, settled[place]].includes(value)) && !(unpropped && (props !== 0 || cantilever));
}

// The slabs are already in order of weight, and each one's offers in order of steel.
function search(study, column, isBetween, load, unpropped) {
  const enough = (offers) => offers.find(([carried]) => carried + NOISE >= load);
  return study.slabs.flatMap((slab) => {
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
function whyNone(study, column, isTabulated, load, unpropped) {
  const isBetween = !isTabulated && column > 0;
  const inUnit = (value) => `${shown(value)} ${data.units.load}`;
  const propped = unpropped ? search(study, column, isBetween, load, false).length : 0;
  if (propped) return ["found_with_props", { count: propped }];
  const offers = study.slabs.flatMap((slab) => slab.offers[column].filter((offer) => admitted(slab, offer, unpropped)));
  const ends = offers.filter((offer) => offer.at(-1) && offer[0] < load).map(([carried]) => carried);
  if (ends.length) return ["beyond_the_tables", { most: inUnit(ends.reduce((a, b) => Math.max(a, b))) }];
  if (isBetween && search(study, column - 1, false, load, unpropped).length) {
    return ["between_spans", { shorter: study.spanNames[column - 1] }];
  }
  if (!isTabulated && column === 0) return ["before_the_tables"];
  if (load < study.leastLoad) return ["below_the_tables", { least: inUnit(study.leastLoad) }];
  return [unpropped ? "found_0_unpropped" : "found_0"];
}

function propsText({ props, cantilever }) {
  const lines = say(props < 0 ? "props_unknown" : `props_${Math.min(props, 2)}`, { count: props });
  if (!cantilever) return lines;
  return props === 0 ? say("props_cantilever_0") : say("props_cantilever", { lines });
}

const sharedBy = (slabs, key) => (slabs[0]?.[key] ?? []).filter((n) => slabs.every((slab) => slab[key].includes(n)));
const worded = (places, between) => places.map((place) => data.texts[place]).join(between);

const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

function row(slab, numbered, shared) {
  const line = document.createElement("tr");
  // In a range, a product's conditions may be its own.
  const isOwn = (place) => !shared.includes(place) && !slab.name.includes(data.texts[place]);
  const own = data.studies.length > 1 ? slab.conditions.filter(isOwn) : [];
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
  if (own.length) line.firstChild.append(element("small", worded(own, " · ")));
  return line;
}

// Each study is read at its own tabulated spans.
function lookUp(study, span, load, unpropped) {
  const column = study.spans.findIndex((tabulated) => tabulated + NOISE >= span);
  if (column < 0) return { slabs: [], reason: ["too_long", { span: study.spanNames.at(-1) }] };
  const isTabulated = study.spans[column] - span < NOISE;
  if (column === 0 && !isTabulated && study.hasCantilever) {
    return { slabs: [], reason: ["too_short", { span: study.spanNames[0] }] };
  }
  const slabs = search(study, column, !isTabulated && column > 0, load, unpropped);
  const reason = slabs.length ? undefined : whyNone(study, column, isTabulated, load, unpropped);
  return { slabs, reason, [isTabulated ? "tabulated" : "nextLonger"]: study.spanNames[column] };
}

function answer(span, load) {
  if (Number.isNaN(span + load)) return [[], say("ask")];
  const longestFirst = [...data.studies].sort((a, b) => b.spans.at(-1) - a.spans.at(-1));
  const each = longestFirst.map((study) => lookUp(study, span, load, Boolean(byId("unpropped")?.checked)));
  const slabs = each.flatMap((own) => own.slabs).sort((a, b) => a.rank - b.rank);
  const fields = {
    count: slabs.length,
    span: each.find((own) => own.tabulated)?.tabulated ?? `${shown(span)} ${data.units.span}`,
    load: `${shown(load)} ${data.units.load}`,
  };
  const key = slabs.length ? undefined : REASONS.find((name) => each.some((own) => own.reason[0] === name));
  const told = each.filter((own) => own.reason?.[0] === key);
  const propped = key === "found_with_props" ? { count: told.reduce((sum, own) => sum + own.reason[1].count, 0) } : {};
  const found = say(key ?? `found_${Math.min(slabs.length, 2)}`, { ...fields, ...told[0].reason?.[1], ...propped });
  const longer = [...new Set(told.map((own) => own.nextLonger).filter(Boolean))];
  return [slabs, longer.length ? `${found} ${say("next_longer", { span: longer.join(" / ") })}` : found];
}

function update() {
  const [slabs, summary] = answer(read("span"), read("load"));
  const remarks = sharedBy(slabs, "remarks");
  const listed = showsAll ? slabs : slabs.slice(0, FIRST);
  const numbered = [...new Set(listed.flatMap((slab) => slab.remarks))].filter((place) => !remarks.includes(place));
  const rows = listed.map((slab) => row(slab, numbered, sharedBy(slabs, "conditions")));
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
