// Draws each figure as it nears the screen. Plotly is large, so it is fetched only then.
let plotly;

function load(src) {
  plotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src, onerror: reject });
    script.onload = () => resolve(window.Plotly);
    document.head.append(script);
  });
  return plotly;
}

function linkOf(event) {
  return event.points.map((point) => point.customdata).find(Boolean);
}

async function draw(plot) {
  nearby.unobserve(plot);
  if (plot.dataset.state) return;
  plot.dataset.state = "drawing";
  const Plotly = await load(plot.dataset.plotly);
  plot.replaceChildren();
  await Plotly.newPlot(plot, JSON.parse(plot.nextElementSibling.textContent));
  plot.on("plotly_hover", (event) => plot.classList.toggle("on-link", Boolean(linkOf(event))));
  plot.on("plotly_unhover", () => plot.classList.remove("on-link"));
  plot.on("plotly_click", (event) => linkOf(event) && location.assign(linkOf(event)));
  plot.dataset.state = "drawn";
}

const nearby = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => draw(entry.target)),
  { rootMargin: "600px" },
);
document.querySelectorAll(".plot").forEach((plot) => nearby.observe(plot));
