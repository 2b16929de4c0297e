// Joins the chart to the form. The ticks are what is saved; the chart only shows and sets them.
(() => {
  const form = document.getElementById("review");
  const chart = document.getElementById("chart");
  const boxOf = (link) => document.getElementById(link.slice(1));
  let paint = () => {};

  form.addEventListener("change", ({ target: box }) => {
    if (box.type !== "checkbox") return;
    document.getElementById("unsaved").hidden = false;
    if (box.name !== "cycle") return;
    const count = document.getElementById(`used-${box.dataset.side}`);
    if (count) count.textContent = Number(count.textContent) + (box.checked ? 1 : -1);
    paint();
  });

  if (!chart) return;
  chart.hidden = false;

  // Here Enter should show the stretch that was typed.
  form.querySelector(".stretch").addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.type !== "number") return;
    event.preventDefault();
    form.requestSubmit(form.querySelector("[value=zoom]"));
  });

  chart.addEventListener("figure-link", (event) => {
    event.preventDefault();
    const box = boxOf(event.detail);
    box.click();
    const name = `${box.dataset.side} cycle ${box.closest("tr").querySelector("th").textContent}`;
    document.getElementById("said").textContent = `${box.checked ? "Restored" : "Excluded"} ${name}.`;
  });

  chart.addEventListener("figure-drawn", ({ target: plot }) => {
    // The strips come in pairs: the used cycles, then the excluded ones.
    const strips = plot.data.filter((trace) => trace.type === "bar");
    const colours = strips.map((trace) => trace.marker.color);
    paint = () => {
      const painted = strips.map((trace, place) =>
        (trace.customdata ?? []).map((link) => colours[place - (place % 2) + (boxOf(link).checked ? 0 : 1)]),
      );
      window.Plotly.restyle(plot, { "marker.color": painted }, strips.map((trace) => plot.data.indexOf(trace)));
    };
    if (form.querySelector("[name=cycle]:checked:not([checked]), [name=cycle][checked]:not(:checked)")) paint();
    plot.on("plotly_relayout", (change) => {
      if (!("xaxis.range[0]" in change)) return;
      form.elements.start_s.value = change["xaxis.range[0]"].toFixed(2);
      form.elements.end_s.value = change["xaxis.range[1]"].toFixed(2);
    });
  });
})();
