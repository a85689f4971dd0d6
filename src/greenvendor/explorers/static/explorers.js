// Connects each explorer's sliders to its table. Nothing is computed here: every number comes
// from the package, at build time. The table's layout is described in explorers/_table.py.
(() => {
  "use strict";

  const isDark = () => document.documentElement.dataset.theme === "dark";

  function heatRows({ x, y, value }) {
    const across = x.length - 1;
    return value.map((shade, cell) => {
      const [column, row] = [cell % across, Math.floor(cell / across)];
      return { x: x[column], x2: x[column + 1], y: y[row], y2: y[row + 1], value: shade };
    });
  }

  function rowsOf(table, shape, kind) {
    const { layer, ...stored } = table.pool[shape];
    const columns = {};
    for (const name in stored) columns[name] = table.pool[stored[name]];
    if (kind === "heat") return heatRows(columns);
    const { x, y, x2, y2, text } = columns;
    return x.map((_, order) => (
      { shape, order, text: text ?? "", x: x[order], y: y[order], x2: x2?.[order], y2: y2?.[order] }
    ));
  }

  // Returns a function that shows a list of shapes, touching only the layers that changed.
  async function startChart(element, table, panel) {
    const spec = { ...table.charts[panel], width: element.clientWidth || 600 };
    const options = { renderer: "canvas", actions: false, tooltip: false, hover: false };
    const { view } = await vegaEmbed(element, spec, options);
    const followTheme = () => view.signal("dark", isDark()).runAsync();
    await followTheme();
    new MutationObserver(followTheme).observe(document.documentElement, {
      attributeFilter: ["data-theme"],
    });
    new ResizeObserver(() => {
      if (element.clientWidth) view.width(element.clientWidth).resize().runAsync();
    }).observe(element);

    const shown = [];
    return (shapes) => {
      table.layers[panel].forEach((kind, layer) => {
        const own = shapes.filter((shape) => table.pool[shape].layer === layer);
        if (shown[layer] === own.join()) return;
        shown[layer] = own.join();
        view.data(`layer${layer}`, own.flatMap((shape) => rowsOf(table, shape, kind)));
      });
      return view.runAsync();
    };
  }

  async function startExplorer(root) {
    const all = (selector) => [...root.querySelectorAll(selector)];
    const table = JSON.parse(root.querySelector(".explorer-table").textContent);
    const inputs = all("input, select");
    const readouts = all("dd");
    root.classList.add("explorer-started");
    const charts = await Promise.all(
      all(".explorer-chart").map((element, panel) => startChart(element, table, panel)),
    );

    async function redraw() {
      let row = 0;
      const at = inputs.map((input) => Number(input.value));
      inputs.forEach((input, control) => {
        const texts = table.controls[control];
        row = row * texts.length + at[control];
        if (input.type !== "range") return;
        input.nextElementSibling.textContent = texts[at[control]];
        input.setAttribute("aria-valuetext", texts[at[control]]);
      });
      const position = table.positions[row];
      position.at(-1).forEach((text, index) => (readouts[index].textContent = table.pool[text]));
      await Promise.all(charts.map((show, panel) => show(position[panel])));
      root.dataset.position = at.join();
      root.dispatchEvent(new Event("redrawn"));
    }

    // A Vega view must finish one run before it starts the next.
    let pending = redraw();
    root.addEventListener("input", () => (pending = pending.then(redraw)));
    await pending;
  }

  document.addEventListener("DOMContentLoaded", () => {
    for (const root of document.querySelectorAll(".explorer")) {
      startExplorer(root).catch((error) => {
        root.classList.remove("explorer-started");
        throw error;
      });
    }
  });
})();
