// Follows an analysis from queued to done, then opens what came of it.
(() => {
  const card = document.querySelector("[data-status-url]");
  const steps = card.querySelector(".steps");
  const note = card.querySelector("[role=status]");
  const started = Date.now();
  const LONG_MS = 30_000;

  async function poll() {
    const waited = Date.now() - started;
    try {
      const response = await fetch(card.dataset.statusUrl);
      const gone = response.redirected || response.status === 404;
      const { status } = gone ? {} : await response.json();
      steps.dataset.status = status;
      if (status !== "queued" && status !== "running") return location.replace(card.dataset.nextUrl);
      if (status === "queued" && waited > LONG_MS) {
        note.textContent = "Still waiting for a worker. The files are stored, and will be analysed as soon as one is free.";
      }
    } catch {
      note.textContent = "The server cannot be reached just now. The files are stored; still trying.";
    }
    return setTimeout(poll, Math.min(200 + waited / 20, 3000));
  }

  poll();
})();
