// Drag and drop, and a progress bar, for a form that also works without them.
(() => {
  const form = document.querySelector("form[data-upload]");
  const zone = form.querySelector(".drop");
  const input = zone.querySelector("input");
  const button = form.querySelector("button.primary");
  const sending = form.querySelector(".sending");
  const errors = form.querySelector(".errors");
  const MAX_BYTES = 2 ** 30;
  const MAX_FILES = 500;
  const KEPT = "Your files are still chosen here.";
  const JUNK = /^(\.|~\$|__MACOSX$|thumbs\.db$|desktop\.ini$)/i;
  let files = [];

  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const same = (a, b) => a.name === b.name && a.size === b.size && a.lastModified === b.lastModified;

  function choose(chosen) {
    files = chosen.filter((file, index) => chosen.findIndex((other) => same(file, other)) === index);
    const transfer = new DataTransfer();
    files.forEach((file) => transfer.items.add(file));
    input.files = transfer.files;
    zone.querySelector(".chosen").replaceChildren(...files.map(listed));
  }

  function listed(file) {
    const remove = make("button", { type: "button", className: "link", textContent: "Remove" });
    remove.ariaLabel = `Remove ${file.name}`;
    remove.onclick = () => {
      choose(files.filter((other) => other !== file));
      input.focus();
    };
    const item = make("li");
    item.append(make("span", { textContent: file.name }), remove);
    return item;
  }

  function refuse(problems) {
    errors.querySelector("ul").replaceChildren(...problems.map(({ field, text }) => {
      const item = make("li");
      item.append(field ? make("a", { href: `#${field}`, textContent: text }) : text);
      return item;
    }));
    errors.hidden = button.disabled = false;
    sending.hidden = true;
    errors.focus();
  }

  function showProgress(percent) {
    document.dispatchEvent(new Event("busy")); // Holds off the idle timeout.
    sending.querySelector("progress").value = percent;
    sending.querySelector("span").textContent = percent < 100 ? `Uploading, ${percent}%` : "Storing…";
  }

  function finish({ status, response, responseURL }) {
    if (response?.url) return location.assign(response.url);
    if (response?.errors) return refuse(response.errors);
    let text = `The server did not take the upload (error ${status}). ${KEPT} Try again.`;
    if (status === 0) text = `The connection was lost. ${KEPT} Try again.`;
    else if (status === 403 || responseURL !== form.action) text = "You are no longer logged in, so nothing was stored. Reload the page, log in, and choose the files again.";
    return refuse([{ text }]);
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const large = files.find((file) => file.size > MAX_BYTES);
    if (large) return refuse([{ text: `${large.name} is larger than 1 GB. Export the walk alone, or in parts.` }]);
    if (files.length > MAX_FILES) return refuse([{ text: `These are over ${MAX_FILES} files. Choose those of one visit.` }]);
    const request = new XMLHttpRequest();
    request.open("POST", form.action);
    request.setRequestHeader("Accept", "application/json");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => showProgress(Math.floor((100 * loaded) / total));
    request.onloadend = () => finish(request);
    errors.hidden = button.disabled = true;
    sending.hidden = false;
    showProgress(0);
    return request.send(new FormData(form));
  });

  // A folder is dropped as an entry, whose files have to be asked for, a batch at a time.
  async function filesIn(entry) {
    if (JUNK.test(entry.name)) return [];
    if (entry.isFile) return [{ file: await new Promise((done, fail) => entry.file(done, fail)), folders: entry.fullPath.split("/").slice(1, -1) }];
    const reader = entry.createReader();
    const found = [];
    for (;;) {
      const batch = await new Promise((done, fail) => reader.readEntries(done, fail));
      if (!batch.length) return found;
      found.push(...(await Promise.all(batch.map(filesIn))).flat());
    }
  }

  // Folders say which walk or leg a file is of. Those that all share are often the patient's name.
  function namedByFolder(found) {
    const inFolders = found.filter(({ folders }) => folders.length);
    let shared = 0;
    while (inFolders[0]?.folders[shared] && inFolders.every(({ folders }) => folders[shared] === inFolders[0].folders[shared])) shared += 1;
    return found.map(({ file, folders }) => new File([file], [...folders.slice(shared), file.name].join(" - "), { lastModified: file.lastModified }));
  }

  // Anywhere on the page: a near miss would otherwise make the browser open the file.
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", async (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.remove("over");
    const dropped = [...event.dataTransfer.items].filter((item) => item.kind === "file").map((item) => {
      const entry = item.webkitGetAsEntry();
      return entry?.isDirectory ? filesIn(entry) : [{ file: item.getAsFile(), folders: [] }];
    });
    choose([...files, ...namedByFolder((await Promise.all(dropped)).flat())]);
    button.focus();
  });

  input.addEventListener("change", () => choose([...files, ...input.files]));
  zone.classList.add("scripted");
  choose([...input.files]);
})();
