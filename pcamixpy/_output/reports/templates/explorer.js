"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const HOVERED_COLUMNS = 20;
const LABELLED_TERMS = 40;
const LABEL_FONT = { size: 10, family: "Arial, sans-serif" };
const LABEL_HEIGHT = 14;
const SYMBOLS = ["circle", "triangle-up", "square", "diamond", "triangle-down", "cross", "star", "triangle-left", "x"];
const KINDS = { number: data.palette[0], level: data.palette[2], supplementary: data.palette[1] };

// Plotly reads a little HTML in its labels, so users' text is escaped.
const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const percent = (share) => (100 * share).toFixed(1) + "%";
const pick = (values, positions) => positions.map((at) => values[at]);

const hovers = data.index.map((label, row) => {
  const line = (column) => literal(column.name + ": " + (column.answers[column.cells[row]] || "(missing)"));
  return ["<b>" + literal(label) + "</b>", ...data.columns.slice(0, HOVERED_COLUMNS).map(line)].join("<br>");
});

function draw(id, traces, layout) {
  const look = { margin: { l: 55, r: 10, t: 30, b: 45 }, font: { size: 12 }, hovermode: "closest" };
  const config = { displaylogo: false, responsive: true, modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]] };
  Plotly.react(id, traces, { ...look, ...layout }, config);
}

function plane(fit, x, y, range) {
  const axis = (dim) => ({
    title: { text: literal(data.names[dim]) + " (" + percent(fit.shares[dim]) + ")" },
    zerolinecolor: "#bbb",
    showgrid: false,
    range,
  });
  return { xaxis: axis(x), yaxis: { ...axis(y), scaleanchor: "x" }, legend: { orientation: "h", y: 1, yanchor: "bottom" } };
}

function steppedBar({ levels, colours }) {
  const tickvals = [...levels.keys()].filter((code) => code % Math.ceil(levels.length / 12) === 0);
  const colorbar = { thickness: 12, tickvals, ticktext: pick(levels, tickvals).map(literal) };
  const colorscale = colours.flatMap((colour, code) => [code, code + 1].map((edge) => [edge / colours.length, colour]));
  const marker = { color: [0], cmin: -0.5, cmax: levels.length - 0.5, colorscale, colorbar };
  return { x: [null], y: [null], mode: "markers", showlegend: false, marker };
}

// Each label takes the nearest free place around its point. One that finds none is left to the hover.
function placeLabels(plot, marks) {
  const { xaxis, yaxis } = plot._fullLayout;
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = LABEL_FONT.size + "px " + LABEL_FONT.family;
  const spots = marks.map((mark) => [xaxis.l2p(mark.x), yaxis.l2p(mark.y)]);
  const taken = spots.map(([x, y]) => [x, y, 4, 4]);
  const inside = ([x, y, w, h]) => x >= w && x + w <= xaxis._length && y >= h && y + h <= yaxis._length;
  const free = (a) => inside(a) && !taken.some((b) => Math.abs(a[0] - b[0]) < a[2] + b[2] && Math.abs(a[1] - b[1]) < a[3] + b[3]);
  return marks.slice(0, LABELLED_TERMS).flatMap(({ x, y, label, color }, at) => {
    const [w, h] = [ruler.measureText(label).width / 2 + 3, LABEL_HEIGHT / 2 + 1];
    for (let reach = 5; reach < 130 && inside([...spots[at], 0, 0]); reach += 6) {
      for (let step = 0; step < 24; step++) {
        const [cos, sin] = [Math.cos((step * Math.PI) / 12), Math.sin((step * Math.PI) / 12)];
        const [ax, ay] = [(reach + w) * cos, (reach + h) * sin];
        const box = [spots[at][0] + ax, spots[at][1] + ay, w, h];
        if (!free(box)) continue;
        taken.push(box);
        const line = { arrowhead: 0, arrowwidth: 0.7, arrowcolor: color + "99", standoff: 4, borderpad: 0 };
        return [{ x, y, ax, ay, text: literal(label), font: { ...LABEL_FONT, color }, ...line }];
      }
    }
    return [];
  });
}

function drawRows(fit, x, y, column) {
  const every = [...data.index.keys()];
  const trace = (rows, marker, name) => ({
    x: pick(fit.scores[x], rows),
    y: pick(fit.scores[y], rows),
    text: pick(hovers, rows),
    name,
    showlegend: name !== undefined,
    mode: "markers",
    hoverinfo: "text",
    hoverlabel: { align: "left", bgcolor: "white" },
    marker: { size: every.length > 1000 ? 4 : 7, opacity: 0.7, ...marker },
  });
  let traces = [trace(every, { color: data.palette[0] })];
  if (column?.levels) {
    traces = column.levels.map((level, code) => {
      const rows = every.filter((row) => column.codes[row] === code);
      const symbol = SYMBOLS[column.shaped ? code % SYMBOLS.length : 0];
      const own = trace(rows, { color: column.colours[code], symbol }, literal(level));
      return { ...own, showlegend: !column.barred, zorder: column.barred ? 0 : -rows.length }; // small classes on top
    });
    if (column.barred) traces.push(steppedBar(column));
  } else if (column) {
    const known = every.filter((row) => column.values[row] !== null);
    const unanswered = every.filter((row) => column.values[row] === null);
    const scale = { color: pick(column.values, known), colorscale: "Viridis", colorbar: { thickness: 12 } };
    traces = [...(unanswered.length ? [trace(unanswered, { color: data.grey }, "(missing)")] : []), trace(known, scale)];
  }
  draw("rows", traces, plane(fit, x, y));
}

// No variable's correlations with two components lie outside this ellipse. It is a circle if r, theirs, is 0.
function bound(r) {
  const angles = Array.from({ length: 120 }, (_, step) => (step * Math.PI) / 60);
  return "M" + angles.map((angle) => Math.cos(angle).toFixed(4) + "," + Math.cos(angle + Math.acos(r)).toFixed(4)).join("L") + "Z";
}

function drawVariables(fit, x, y) {
  const [across, up] = [fit.correlations[x], fit.correlations[y]];
  const unused = (at) => fit.loadings[at] && !fit.loadings[at][x] && !fit.loadings[at][y];
  const strength = (at) => across[at] ** 2 + up[at] ** 2 - (unused(at) ? 2 : 0);
  const ranked = [...data.terms.keys()].filter((at) => !data.terms[at].denial).sort((a, b) => strength(b) - strength(a));
  const traces = Object.entries(KINDS).map(([kind, color]) => {
    const own = ranked.filter((at) => data.terms[at].kind === kind);
    const labels = own.map((at) => literal(data.terms[at].label));
    return {
      x: pick(across, own),
      y: pick(up, own),
      name: kind,
      mode: "markers",
      hovertext: labels,
      hoverinfo: "text+x+y",
      marker: { color, size: 7, opacity: own.map((at) => (unused(at) ? 0.2 : 1)) },
    };
  });
  const layout = plane(fit, x, y, [-1.15, 1.15]);
  layout.xaxis.title.text = "correlation with " + layout.xaxis.title.text;
  layout.shapes = [{ type: "path", path: bound(fit.between[x][y]), line: { color: "#bbb", width: 1 } }];
  draw("variables", traces, layout);
  const plot = byId("variables");
  const mark = (at) => ({ x: across[at], y: up[at], label: data.terms[at].label, color: KINDS[data.terms[at].kind] });
  const label = () => Plotly.relayout(plot, { annotations: placeLabels(plot, ranked.filter((at) => !unused(at)).map(mark)) });
  plot.removeAllListeners("plotly_relayout");
  plot.on("plotly_relayout", (change) => change.annotations || label()); // after a zoom, or a new width
  label();
}

function drawLoadings(fit) {
  const labels = fit.loadings.map((_, at) => literal(data.terms[at].label));
  const trace = {
    type: "heatmap",
    z: fit.loadings.map((row) => row.map((value) => value || null)),
    text: labels.map((label) => data.names.map(() => label)),
    hoverinfo: "text+z",
    hoverongaps: false,
    colorscale: [[0, "#2166AC"], [0.5, "#F7F7F7"], [1, "#B2182B"]],
    zmin: -1,
    zmax: 1,
    colorbar: { thickness: 12, title: { text: "weighted loading", side: "right" } },
  };
  const axis = (names) => ({ tickvals: [...names.keys()], ticktext: names, showgrid: false, zeroline: false, automargin: true });
  const yaxis = { ...axis(labels), range: [labels.length - 0.5, -0.5], tickfont: { size: Math.min(11, 480 / labels.length) } };
  draw("loadings", [trace], { xaxis: { ...axis(data.names.map(literal)), range: [-0.5, data.names.length - 0.5] }, yaxis });
}

function update() {
  const fit = data.fits[byId("sparsity")?.value ?? 0];
  const [x, y] = [+byId("x").value, +byId("y").value];
  drawRows(fit, x, y, data.columns[byId("hue").value - 1]);
  drawVariables(fit, x, y);
  if (byId("sparsity")) {
    drawLoadings(fit);
    byId("state").textContent = fit.sparsity + " retains " + percent(fit.retained) + " of PCAmix's variance";
  }
  const items = fit.selected.map(([count, names], dim) => {
    const item = document.createElement("li");
    const more = count > names.length ? " and " + (count - names.length) + " more" : "";
    item.textContent = data.names[dim] + ": " + (names.join(", ") || "vanished") + more;
    return item;
  });
  byId("selected").replaceChildren(...items);
}

function menu(id, labels, chosen) {
  byId(id).append(...labels.map((label, at) => new Option(label, at, false, at === chosen)));
  byId(id).addEventListener("change", update);
}

menu("x", data.names, data.plane[0]);
menu("y", data.names, data.plane[1]);
menu("hue", ["(none)", ...data.columns.map((column) => column.name)], +data.coloured);
byId("sparsity")?.addEventListener("input", update);
update();
