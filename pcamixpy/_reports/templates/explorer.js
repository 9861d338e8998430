"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const HOVERED_COLUMNS = 20;
const LABELLED_TERMS = 24;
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
      const missing = column.missing && code === column.levels.length - 1;
      const color = missing ? data.grey : data.palette[code % data.palette.length];
      const symbol = code < data.palette.length ? "circle" : "diamond";
      const rows = every.filter((row) => column.codes[row] === code);
      return { ...trace(rows, { color, symbol }, literal(level)), zorder: -rows.length }; // small classes on top
    });
  } else if (column) {
    const known = every.filter((row) => column.values[row] !== null);
    const gaps = every.filter((row) => column.values[row] === null);
    const scale = { color: pick(column.values, known), colorscale: "Viridis", colorbar: { thickness: 12 } };
    traces = [...(gaps.length ? [trace(gaps, { color: data.grey }, "(missing)")] : []), trace(known, scale)];
  }
  draw("rows", traces, plane(fit, x, y));
}

function drawVariables(fit, x, y) {
  const [across, up] = [fit.correlations[x], fit.correlations[y]];
  const unused = (at) => fit.loadings[at] && !fit.loadings[at][x] && !fit.loadings[at][y];
  const strength = (at) => across[at] ** 2 + up[at] ** 2 - (unused(at) ? 2 : 0);
  const ranked = [...data.terms.keys()].sort((a, b) => strength(b) - strength(a));
  // A label that would cover a stronger one is left to the hover.
  const labelled = [];
  for (const at of ranked.filter((at) => !unused(at))) {
    const room = (other) => 0.016 * (data.terms[at].label.length + data.terms[other].label.length);
    const covers = (other) => Math.abs(up[at] - up[other]) < 0.07 && Math.abs(across[at] - across[other]) < room(other);
    if (labelled.length < LABELLED_TERMS && !labelled.some(covers)) labelled.push(at);
  }
  const traces = Object.entries(KINDS).map(([kind, color]) => {
    const own = ranked.filter((at) => data.terms[at].kind === kind);
    const labels = own.map((at) => literal(data.terms[at].label));
    return {
      x: pick(across, own),
      y: pick(up, own),
      name: kind,
      mode: "markers+text",
      text: own.map((at, i) => (labelled.includes(at) ? labels[i] : "")),
      textposition: "top center",
      textfont: { size: 10, color },
      cliponaxis: false,
      hovertext: labels,
      hoverinfo: "text+x+y",
      marker: { color, size: 7, opacity: own.map((at) => (unused(at) ? 0.2 : 1)) },
    };
  });
  const layout = plane(fit, x, y, [-1.15, 1.15]);
  layout.xaxis.title.text = "correlation with " + layout.xaxis.title.text;
  layout.shapes = [{ type: "circle", x0: -1, x1: 1, y0: -1, y1: 1, line: { color: "#bbb", width: 1 } }];
  draw("variables", traces, layout);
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

menu("x", data.names, 0);
menu("y", data.names, Math.min(1, data.names.length - 1));
menu("hue", ["(none)", ...data.columns.map((column) => column.name)], +data.coloured);
byId("sparsity")?.addEventListener("input", update);
update();
