// Keeps a bulk re-analysis's progress up to date, and shows its failures once it has ended.
const box = document.querySelector(".batch");
const note = document.querySelector("#batch-note");
const calm = note.textContent;
const EVERY_MS = 1500;
let shown = "";

async function poll() {
  let text = calm;
  try {
    const response = await fetch(box.dataset.statusUrl);
    const { active, html } = response.redirected ? {} : await response.json();
    if (!active) return location.reload();
    if (html !== shown) box.innerHTML = html;
    shown = html;
  } catch {
    text = "The server cannot be reached just now; still trying.";
  }
  if (note.textContent !== text) note.textContent = text;
  return setTimeout(poll, EVERY_MS);
}

poll();
