// Draws the figures near the screen first. Plotly is large, so the page never waits for it.

// Unless an element has this id, Plotly adds styles for maps, which the security policy refuses.
const MAP_STYLES = "9f215cf04c5486422605d13261cb87401f4e7763b6296af81e98efbc0130da53";
const plots = document.querySelectorAll(".plot");
let plotly;

function load(src) {
  plotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src, onerror: reject });
    script.onload = () => resolve(window.Plotly);
    document.head.append(Object.assign(document.createElement("template"), { id: MAP_STYLES }), script);
  });
  return plotly;
}

function linkOf(event) {
  return event.points.map((point) => point.customdata).find(Boolean);
}

// False if a page's own script takes the event over.
function announce(plot, name, detail) {
  return plot.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, cancelable: true }));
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
  plot.on("plotly_click", (event) => {
    const link = linkOf(event);
    if (link && announce(plot, "figure-link", link)) location.assign(link);
  });
  plot.dataset.state = "drawn";
  announce(plot, "figure-drawn");
}

const nearby = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => draw(entry.target)),
  // All of these are drawn before the browser paints any, so the margin is small.
  { rootMargin: "50px" },
);
plots.forEach((plot) => nearby.observe(plot));

// The rest follow one by one, so that the page prints whole. A hidden one has no width to fill yet.
for (const plot of plots) {
  await new Promise((resolve) => setTimeout(resolve, 50));
  if (plot.offsetWidth) await draw(plot);
}
