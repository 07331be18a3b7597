{% include "table.js" %}

if (byId("texts")) makeSortable(byId("texts"), JSON.parse(byId("rows").textContent));

// A table that is wider than its place says so, and the arrow keys can scroll it.
for (const frame of document.querySelectorAll(".scroll")) {
  const watcher = new ResizeObserver(() => {
    const isWide = frame.scrollWidth > frame.clientWidth + 1;
    frame.classList.toggle("wide", isWide);
    frame.tabIndex = isWide ? 0 : -1;
  });
  watcher.observe(frame);
  watcher.observe(frame.firstElementChild);
}

for (const link of document.querySelectorAll(".contents a")) {
  link.addEventListener("click", () => (byId(link.hash.slice(1)).open = true));
}
