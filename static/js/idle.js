// Keeps the login alive while someone is at work, and takes the page off the screen when it ends.
(() => {
  const box = document.querySelector("#idle");
  const REPORT_MS = 30_000;
  const WARN_MS = 60_000;
  const RETRY_MS = 5_000;
  const tokens = () => document.querySelectorAll("[name=csrfmiddlewaretoken]");
  const covered = () => document.body.classList.contains("covered");
  let asked = Date.now();
  let deadline = asked + 1000 * box.dataset.timeoutS;
  let active = false;
  let unsaved = Boolean(document.querySelector(".errors:not([hidden])"));

  // The server knows of other tabs: of work there, of a logout, and of a new login.
  async function ask(report) {
    asked = Date.now();
    const options = report ? { method: "POST", headers: { "X-CSRFToken": tokens()[0].value } } : {};
    try {
      const response = await fetch(box.dataset.url, { ...options, signal: AbortSignal.timeout(RETRY_MS) });
      if (report && response.status === 403) return ask(false);
      const { user, left_s: leftS, csrf } = await response.json();
      deadline = String(user) === box.dataset.user ? Date.now() + 1000 * leftS : 0;
      // A new login changes the token, and the forms here must still be accepted.
      tokens().forEach((input) => { input.value = csrf; });
    } catch {
      active ||= report;
    }
    return show();
  }

  function show() {
    const left = deadline - Date.now();
    const ending = left <= 0 && !covered();
    box.hidden = left > WARN_MS;
    document.body.classList.toggle("covered", left <= 0);
    if (!ending) return;
    box.querySelector(".card").focus();
    if (!unsaved) location.replace(`${box.dataset.loginUrl}?next=${encodeURIComponent(location.pathname + location.search)}`);
  }

  function tick() {
    const since = Date.now() - asked;
    const near = deadline - Date.now() <= WARN_MS;
    if (since < (near ? RETRY_MS : REPORT_MS) || !(near || active)) return;
    const report = active && !covered();
    active = false;
    ask(report);
  }

  for (const name of ["keydown", "input", "pointerdown", "pointermove", "wheel", "busy"]) {
    document.addEventListener(name, () => { active = true; }, { capture: true, passive: true });
  }
  for (const name of ["input", "change", "drop"]) {
    document.addEventListener(name, ({ target }) => { unsaved ||= target.type !== "search"; }, true);
  }
  document.addEventListener("visibilitychange", () => document.hidden || ask(false));
  addEventListener("pageshow", ({ persisted }) => persisted && ask(false));
  setInterval(tick, 1000);
})();
