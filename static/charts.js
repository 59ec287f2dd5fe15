// Says a chart's values under the pointer, or at the place that the arrow keys reach. web/charts.py lays them out.
(() => {
  const STEPS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, Home: -Infinity, End: Infinity };

  function measure(chart) {
    const layout = JSON.parse(chart.dataset.layout);
    const image = chart.querySelector("img");
    const size = image.getBoundingClientRect();
    const [left, top, width, height] = image.currentSrc === image.src ? layout.wide : layout.narrow;
    const plot = { left: left * size.width, top: top * size.height, width: width * size.width, height: height * size.height };
    const places = layout.upright
      ? layout.places.map(([part, text]) => ({ text, at: plot.left + part * plot.width }))
      : layout.places.map(([part, text]) => ({ text, at: plot.top + (1 - part) * plot.height })).reverse();
    return { upright: layout.upright, size, plot, places };
  }

  function show(chart, choose) {
    const { upright, size, plot, places } = measure(chart);
    if (!places.length) return;
    const index = Math.max(0, Math.min(places.length - 1, choose(places, size, upright)));
    const { at, text } = places[index];
    const line = upright ? { ...plot, left: at, width: 1 } : { ...plot, top: at, height: 1 };
    const cursor = chart.querySelector(".chart-cursor");
    for (const [side, pixels] of Object.entries(line)) cursor.style[side] = `${pixels}px`;
    cursor.hidden = false;
    chart.dataset.index = index;
    chart.querySelector("output").textContent = text;
  }

  function on(name, act) {
    document.addEventListener(name, (event) => {
      const chart = event.target.closest?.(".chart");
      if (chart) act(chart, event);
    });
  }

  for (const name of ["pointermove", "pointerdown"]) {
    on(name, (chart, event) => show(chart, (places, size, upright) => {
      const pointer = upright ? event.clientX - size.left : event.clientY - size.top;
      const distances = places.map(({ at }) => Math.abs(at - pointer));
      return distances.indexOf(Math.min(...distances));
    }));
  }
  on("focusin", (chart) => show(chart, () => Number(chart.dataset.index ?? 0)));
  on("keydown", (chart, event) => {
    if (!(event.key in STEPS)) return;
    event.preventDefault();
    show(chart, () => Number(chart.dataset.index) + STEPS[event.key]);
  });
})();
