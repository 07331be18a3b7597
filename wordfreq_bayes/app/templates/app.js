
// A list of values follows the list of columns that it names.
const valuesOf = new Map(JSON.parse(byId("values")?.textContent ?? "[]"));
for (const list of document.querySelectorAll("[data-values-of]")) {
  const columns = byId(list.dataset.valuesOf);
  const fill = (chosen) => {
    const isOfTexts = !columns.value && columns.id === "by";
    const values = columns.value || isOfTexts ? valuesOf.get(columns.value) : [];
    const offered = [...new Set([...(values ?? []), chosen])].filter(Boolean);
    list.replaceChildren(list.options[0], ...offered.map((value) => new Option(value, value)));
    list.value = chosen;
  };
  columns.addEventListener("change", () => fill(""));
  addEventListener("pageshow", () => setTimeout(() => fill(list.value)));
  fill(list.value);
}

async function follow(working) {
  const bar = working.querySelector("progress");
  for (;;) {
    const state = await (await fetch(working.dataset.progress)).json();
    if (state.has_ended) return;
    const stage = state.label || "Working";
    if (byId("stage").textContent !== stage) byId("stage").textContent = stage;
    byId("seconds").textContent = `${Math.round(state.seconds)} s`;
    if (state.label && state.total) bar.value = state.done / state.total;
    else bar.removeAttribute("value");
  }
}

if (byId("working")) {
  // Once the user has sent a form, the end of this work must not take them back here.
  let isLeaving = false;
  addEventListener("beforeunload", () => (isLeaving = true));
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  follow(byId("working")).then(
    () => isLeaving || location.reload(),
    () => isLeaving || (byId("stage").textContent = "The app has ended. Start it again."),
  );
}

// Each file of a dropped folder is named by its path within the drop.
async function filesIn(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = entry.createReader();
  const files = [];
  for (;;) {
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!some.length) return files;
    files.push(...(await Promise.all(some.map(filesIn))).flat());
  }
}

function takeTexts(form) {
  const inputs = [byId("files"), byId("folder")];
  const forgetFiles = () => inputs.forEach((input) => (input.value = ""));
  const refuse = (message) => {
    Object.assign(byId("refusal"), { textContent: message, hidden: false });
    forgetFiles();
  };
  form.addEventListener("submit", (event) => {
    const files = inputs.flatMap((input) => [...input.files]);
    const bytes = files.reduce((sum, file) => sum + file.size, new Blob([byId("pasted").value]).size);
    if (bytes > form.dataset.bytes || files.length > form.dataset.files) {
      event.preventDefault();
      refuse(form.dataset.tooMuch);
    }
    byId("sending").hidden = event.defaultPrevented;
  });
  const rest = () => {
    byId("sending").hidden = true;
    forgetFiles();
  };
  addEventListener("pageshow", rest);
  byId("stop").addEventListener("click", () => {
    window.stop();
    rest();
  });
  inputs.forEach((input) => input.addEventListener("change", () => input.files.length && form.requestSubmit()));

  const holdsFiles = (event) => event.dataTransfer.types.includes("Files") && event.target !== byId("table");
  addEventListener("dragover", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  addEventListener("drop", async (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dragging");
    form.closest("details")?.setAttribute("open", "");
    const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
    const entries = items.map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
    try {
      const files = await Promise.all(entries.map((each) => (each instanceof File ? each : filesIn(each))));
      const dropped = new DataTransfer();
      files.flat().forEach((file) => dropped.items.add(file));
      byId("files").files = dropped.files;
      form.requestSubmit();
    } catch {
      refuse("The browser could not read what was dropped. Use one of the buttons.");
    }
  });
}

if (byId("bring")) takeTexts(byId("bring"));
