
// The page itself: what is chosen, the table, one joint's details, and the link to `weldlife watch`.

const head = JSON.parse(byId("head").textContent);
const words = head.words;
const ROWS_AT_A_TIME = 200;
const [VERDICT, RATIO] = [2, 3];
const NUMBER_COLUMNS = new Set([3, 4, 6, 10, 11, 12, 13, 14, 15, 16, 17, 18]);

// It lives in the address, and so lasts when `watch` has the page loaded again.
const state = { variant: "", code: "", filter: "", only: false, sort: RATIO, falling: true, joint: null, rows: ROWS_AT_A_TIME, scroll: 0 };
try {
  Object.assign(state, JSON.parse(decodeURIComponent(location.hash.slice(1))));
} catch { /* A page that is opened afresh has none. */ }
const remember = () => history.replaceState(null, "", "#" + encodeURIComponent(JSON.stringify(state)));

const unpacked = new Map();
function part(index) {
  if (!unpacked.has(index)) {
    const bytes = Uint8Array.from(atob(byId(`part-${index}`).textContent), (letter) => letter.charCodeAt(0));
    unpacked.set(index, new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json());
  }
  return unpacked.get(index);
}

// Cells are text, as the program rounded it.
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const valueOf = (text) => (text === "∞" ? Infinity : text === "" ? -Infinity : parseFloat(text.replace("−", "-")));
const typeset = (text) => text.replace(/e(-?)(\d+)$/, (_, minus, digits) => "×10" + (minus && "⁻") + [...digits].map((digit) => RAISED[digit]).join(""));
const plain = (text) => text.normalize("NFKC").toLowerCase();
const collator = new Intl.Collator(head.language, { numeric: true });

let shown = null;

function offer(select, names, chosen) {
  select.replaceChildren(...names.map((name) => html("option", {}, name)));
  select.selectedIndex = chosen;
  select.hidden = names.length < 2;
}

async function show() {
  const place = Math.max(0, head.variants.findIndex((own, index) => index > 0 && own.name === state.variant));
  const variant = head.variants[place];
  const wanted = (shown = { variant });
  offer(byId("variant"), head.variants.map((own) => own.name), place);
  byId("conclusion").textContent = variant.conclusion + (variant.part === undefined ? " " + words.not_held : "");
  byId("conclusion").className = variant.fails ? "fail" : "";
  const empty = { warnings: [], drawings: [], headers: [], tables: [{ name: "", code: null, rows: [] }] };
  const overview = variant.part === undefined ? empty : await part(variant.part);
  if (shown !== wanted) return;
  const code = Math.max(0, overview.tables.findIndex((own) => own.name === state.code));
  Object.assign(shown, { overview, table: overview.tables[code] });
  offer(byId("code"), overview.tables.map((own) => own.name), code);
  byId("warnings").hidden = overview.warnings.length === 0;
  byId("warnings").querySelector("ul").replaceChildren(...overview.warnings.map((text) => html("li", {}, text)));
  showJoints();
  await showDetail();
}

function showJoints() {
  const { overview, table: { rows } } = shown;
  const terms = plain(state.filter).split(/\s+/).filter(Boolean);
  const isWanted = ([verdict, cells]) => {
    const text = terms.length ? plain(cells.filter((_, column) => !NUMBER_COLUMNS.has(column)).join("\n")) : "";
    return (!state.only || verdict !== "pass") && terms.every((term) => text.includes(term));
  };
  const kept = [...rows.keys()].filter((joint) => isWanted(rows[joint]));
  const joints = [];
  for (const joint of kept) {
    const cells = rows[joint][1];
    joints[joint] = { ratio: valueOf(cells[RATIO]), name: `${cells[0]} / ${cells[1]}: ${cells[RATIO]}` };
  }
  // The table follows at once on the drawings that hold joints.
  const drawings = overview.drawings.filter((own) => own.drawing.marks.length);
  byId("drawings").replaceChildren(...drawings.map((own) => drawStructure(own, joints)));
  byId("legend").style.display = drawings.length ? "" : "none";

  const isNumber = NUMBER_COLUMNS.has(state.sort);
  const keys = rows.map(([, cells]) => (isNumber ? valueOf(cells[state.sort]) : cells[state.sort]));
  const order = isNumber ? (a, b) => (a > b) - (a < b) : collator.compare;
  kept.sort((a, b) => order(keys[a], keys[b]) * (state.falling ? -1 : 1));

  const columns = [...overview.headers.keys()].filter((column) => rows.some(([, cells]) => cells[column] !== ""));
  const kind = (column) => (NUMBER_COLUMNS.has(column) ? "number" : "");
  const sorted = (column) => (column !== state.sort ? "none" : state.falling ? "descending" : "ascending");
  const header = (column) =>
    html("th", { class: kind(column), "aria-sort": sorted(column) }, html("button", { "data-column": column }, overview.headers[column]));
  const row = (joint) => {
    const [verdict, cells] = rows[joint];
    const cell = (column) =>
      html("td", { class: column === VERDICT ? verdict : kind(column) }, (kind(column) ? typeset(cells[column]) : cells[column]) || "–");
    return html("tr", { "data-joint": joint, tabindex: 0 }, columns.map(cell));
  };
  byId("joints").tHead.replaceChildren(html("tr", {}, columns.map(header)));
  byId("joints").tBodies[0].replaceChildren(...kept.slice(0, state.rows).map(row));
  byId("more").hidden = kept.length <= state.rows;
  byId("count").textContent = `${kept.length} / ${rows.length}`;
  markChosen();
}

// A joint is remembered by its name, as its place may change with an edit or a scenario.
function chosenJoint() {
  return shown.table.rows.findIndex(([, cells]) => cells[0] === state.joint?.[0] && cells[1] === state.joint[1]);
}

function markChosen() {
  const joint = chosenJoint();
  for (const row of byId("joints").tBodies[0].rows) row.classList.toggle("chosen", Number(row.dataset.joint) === joint);
  document.querySelectorAll(".halo").forEach((halo) => halo.remove());
  shown.overview.drawings.filter((own) => own.drawing.marks.length).forEach(({ drawing }, index) => {
    const mark = drawing.marks.find((own) => own.joint === joint);
    if (mark) byId("drawings").children[index].lastChild.append(svg("circle", { class: "halo", cx: mark.x, cy: mark.y, r: 2.6 }));
  });
}

async function showDetail() {
  const [{ variant, table }, joint] = [shown, chosenJoint()];
  if (joint < 0) return byId("detail").replaceChildren(html("p", {}, words.choose));
  const cells = table.rows[joint][1];
  const heading = [html("h2", {}, `${cells[0]} / ${cells[1]}`), html("div", {}, html("strong", {}, `${words.load_ratio} ${cells[RATIO]} · ${cells[VERDICT]}`), " ", cells.at(-1))];
  if (joint >= variant.detailed) return byId("detail").replaceChildren(...heading, html("p", {}, words.not_held));
  const own = (await part(variant.part + 1 + Math.floor(joint / head.jointsInAPart)))[joint % head.jointsInAPart];
  if (shown.table !== table || chosenJoint() !== joint) return;
  const step = ([title, lines, clause]) => html("tr", {}, html("td", {}, title), html("td", {}, lines.map(formula)), html("td", {}, clause));
  const check = ({ title, ratio, plots, steps }) => [
    html("h3", {}, `${title} · ${words.load_ratio} ${ratio}`),
    html("div", { class: "plots" }, plots.map(drawPlot)),
    html("table", { class: "steps" }, steps.map(step)),
  ];
  const checks = own.checks.filter(({ code }) => table.code === null || code === table.code);
  byId("detail").replaceChildren(
    ...heading, ...own.facts.map((text) => html("div", {}, text)), ...checks.flatMap(check), html("div", { class: "plots" }, own.cracks.map(drawPlot)));
}

function change(changes, redraw) {
  Object.assign(state, changes);
  remember();
  redraw();
}

function listen() {
  const choose = (event) => {
    const joint = event.target.closest("[data-joint]")?.dataset.joint;
    if (joint !== undefined) change({ joint: shown.table.rows[joint][1].slice(0, 2) }, () => (markChosen(), showDetail()));
  };
  byId("overview").addEventListener("click", choose);
  byId("joints").addEventListener("keydown", (event) => event.key === "Enter" && choose(event));
  byId("joints").tHead.addEventListener("click", ({ target }) => {
    const sort = Number(target.dataset.column);
    if (sort >= 0) change({ sort, falling: sort === state.sort ? !state.falling : NUMBER_COLUMNS.has(sort) }, showJoints);
  });
  byId("variant").onchange = ({ target }) => change({ variant: target.selectedIndex ? head.variants[target.selectedIndex].name : "" }, show);
  byId("code").onchange = ({ target }) => change({ code: shown.overview.tables[target.selectedIndex].name }, show);
  byId("filter").oninput = ({ target }) => change({ filter: target.value, rows: ROWS_AT_A_TIME }, showJoints);
  byId("only").onchange = ({ target }) => change({ only: target.checked }, showJoints);
  byId("more").onclick = () => change({ rows: 3 * state.rows }, showJoints);
}

// A page on disk may not fetch a file, but it may load a script, and that one calls `hearPulse`.
let lastBeat = { beat: null, time: Date.now() };
function hearPulse(revision, beat) {
  if (revision !== head.watch.revision) {
    change({ scroll: byId("overview").scrollTop }, () => location.reload());
  } else if (beat !== lastBeat.beat) {
    lastBeat = { beat, time: Date.now() };
  }
}

function askForPulse() {
  const hasStopped = Date.now() - lastBeat.time > 6000;
  byId("watching").textContent = hasStopped ? words.stopped : words.watching;
  byId("watching").className = hasStopped ? "stopped" : "";
  const script = html("script", { src: `${head.watch.pulse}?${Date.now()}` });
  script.onload = script.onerror = () => (script.remove(), setTimeout(askForPulse, 150));
  document.head.append(script);
}

async function start() {
  document.documentElement.lang = head.language;
  document.title = byId("title").textContent = head.title;
  if (head.watch) askForPulse();
  if (head.watch?.error) {
    byId("error").hidden = false;
    byId("stale").textContent = head.variants.length ? words.stale : words.no_result;
    byId("message").textContent = head.watch.error;
    document.body.classList.add("stale");
  }
  if (!head.variants.length) return document.querySelectorAll("main, select").forEach((node) => node.remove());

  Object.assign(byId("filter"), { placeholder: words.filter, ariaLabel: words.filter, value: state.filter });
  Object.assign(byId("variant"), { ariaLabel: words.scenario });
  Object.assign(byId("code"), { ariaLabel: words.code });
  byId("only").checked = state.only;
  byId("only").nextElementSibling.textContent = words.only;
  byId("warnings").firstChild.textContent = words.warnings;
  byId("more").textContent = words.more;
  byId("program").textContent = head.program;
  const key = (ratio, text) => html("span", {}, svg("svg", { viewBox: "-1.6 -1.6 3.2 3.2" }, jointMark(0, 0, ratio)), text);
  byId("legend").append(words.load_ratio, ...CLASSES.map(([bound]) => key(bound, ` ≤ ${bound}`)), key(2, " > 1"));
  listen();
  await show();
  byId("overview").scrollTop = state.scroll;
}

start().finally(() => (document.body.dataset.ready = "yes"));
