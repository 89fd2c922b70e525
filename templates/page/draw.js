// Elements, drawings and plots. Text goes in through text nodes only, so that no name can become markup.

const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  children.flat().forEach((child) => node.append(child));
  return node;
}
const html = (name, attributes = {}, ...children) => fill(document.createElement(name), attributes, children);
const svg = (name, attributes = {}, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);

// U+0001 opens a subscript and U+0002 an exponent. U+0003 closes either.
function formula(text) {
  const open = [html("div")];
  for (const piece of text.split(/([\u0001-\u0003])/)) {
    if (piece === "\u0003") {
      if (open.length > 1) open.pop();
    } else if (piece === "\u0001" || piece === "\u0002") {
      open.push(open.at(-1).appendChild(html(piece === "\u0001" ? "sub" : "sup")));
    } else {
      open.at(-1).append(piece);
    }
  }
  return open[0];
}

// The bounds of the load ratio's classes. Their colours stay apart for colour-blind readers, and a failure is a square.
const CLASSES = [[0.5, "#cfe3f5", 0.7], [0.8, "#5b9bd5", 0.9], [1, "#f2a93b", 1.15]];

function jointMark(x, y, ratio) {
  const own = CLASSES.find(([bound]) => ratio <= bound);
  return own
    ? svg("circle", { class: "mark", cx: x, cy: y, r: own[2], fill: own[1] })
    : svg("rect", { class: "mark failing", x: x - 1.3, y: y - 1.3, width: 2.6, height: 2.6, fill: "#c4161c" });
}

function label(x, y, text, anchor, more = {}) {
  return svg("text", { x, y, "text-anchor": anchor, "font-size": 3.1, ...more }, text);
}

// `joints` has each joint's `ratio` and `name`, or nothing for one that is filtered out.
function drawStructure({ title, drawing }, joints) {
  const onTop = new Map();
  const shown = drawing.marks.filter((mark) => joints[mark.joint]).sort((a, b) => joints[a.joint].ratio - joints[b.joint].ratio);
  for (const mark of shown) {
    const cell = `${Math.round(mark.x / 0.8)} ${Math.round(mark.y / 0.8)}`;
    onTop.delete(cell);
    onTop.set(cell, mark);
  }
  const marks = [...onTop.values()].map(({ x, y, joint }) =>
    fill(jointMark(x, y, joints[joint].ratio), { "data-joint": joint }, [svg("title", {}, joints[joint].name)]));
  return html("figure", {}, html("figcaption", {}, title), svg("svg", { viewBox: `0 0 ${drawing.width} ${drawing.height}` },
    drawing.strokes.map((own) => svg("polyline", { class: own.style, points: own.points.join(" ") })),
    drawing.labels.map((own) => label(own.x, own.y, own.text, own.align === "right" ? "end" : "middle")),
    marks));
}

// Points and ticks come as places from 0 to 1.
function drawPlot([title, xLabel, yLabel, plot]) {
  const x = (at) => 16 + 56 * at;
  const y = (at) => 32 - 30 * at;
  const line = (style, ...points) => svg("polyline", { class: style, points: points.flat().join(" ") });
  const series = ({ style, points }) => {
    const placed = Array.from({ length: points.length / 2 }, (_, at) => [x(points[2 * at]), y(points[2 * at + 1])]);
    const isMarks = style === "dots" || style === "rings";
    return isMarks ? placed.map(([cx, cy]) => svg("circle", { class: style, cx, cy, r: 0.8 })) : [line(style, ...placed)];
  };
  return html("figure", {}, html("figcaption", {}, title), svg("svg", { viewBox: "0 0 76 42" },
    plot.x.ticks.flatMap(([at, text]) => [line("grid", x(at), y(0), x(at), y(1)), label(x(at), 35, text, "middle")]),
    plot.y.ticks.flatMap(([at, text]) => [line("grid", x(0), y(at), x(1), y(at)), label(15, y(at), text, "end")]),
    line("plain", x(0), y(0), x(1), y(0), x(1), y(1), x(0), y(1), x(0), y(0)),
    label(x(0.5), 39.5, xLabel, "middle"),
    label(0, 0, yLabel, "middle", { transform: "translate(2 17) rotate(-90)" }),
    plot.series.flatMap(series)));
}
