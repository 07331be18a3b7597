// Sorts, searches and pages the table. Only one page of rows is ever in the document.
const byId = (id) => document.getElementById(id);
// Accents are ignored, but not the marks that are vowels in other scripts.
const spelt = (text) => text.normalize("NFKC").toLowerCase().replace(/[’ʼ]/g, "'");
const folded = (text) => spelt(text).normalize("NFD").replace(/[\u0300-\u036f]/g, "");
const asKey = (cell, column) => (column ? parseFloat(cell.replaceAll(",", "")) : cell);
const table = byId("texts");
const pageRows = Number(table.dataset.pageRows);
const [shown, extras] = JSON.parse(byId("rows").textContent);
const rows = shown.map((cells, at) => ({ cells, keys: cells.map(asKey), ...extras[at] }));
const names = new Intl.Collator(undefined, { numeric: true });
for (const row of rows) {
  const texts = row.keys.filter((key) => typeof key === "string");
  row.words = folded([...texts, row.name ?? ""].join(" "));
}
let first = 0;

function tableRow({ cells, page, notes }) {
  const line = document.createElement("tr");
  const name = document.createElement(page ? "a" : "span");
  name.textContent = cells[0];
  if (page) name.href = encodeURI(page);
  line.insertCell().append(name, notes ? " ⚠" : "");
  line.cells[0].title = notes ?? "";
  cells.slice(1).forEach((cell) => (line.insertCell().textContent = cell));
  return line;
}

// The very word comes first, then the same but for its accents, and then all that contain it.
function matching(typed) {
  if (!typed) return rows;
  const query = folded(typed);
  const isSame = (row, form) => form(row.cells[0]) === form(typed);
  const found = rows.filter((row) => row.words.includes(query));
  const same = found.filter((row) => isSame(row, folded));
  const exact = same.filter((row) => isSame(row, spelt));
  return [...new Set([...exact, ...same, ...found])];
}

function show(from) {
  const found = matching(byId("search").value.trim());
  const last = Math.min(from + pageRows, found.length);
  first = from;
  table.tBodies[0].replaceChildren(...found.slice(first, last).map(tableRow));
  byId("position").textContent = last ? `${first + 1}–${last} of ${found.length}` : "No match";
  byId("previous").disabled = first === 0;
  byId("next").disabled = last === found.length;
}

table.querySelectorAll("th").forEach((heading, column, headings) => {
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const order = typeof rows[0].keys[column] === "string" ? names.compare : (a, b) => a - b;
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    rows.sort((a, b) => sign * order(a.keys[column], b.keys[column]));
    show(0);
  });
});
byId("search").addEventListener("input", () => show(0));
byId("previous").addEventListener("click", () => show(first - pageRows));
byId("next").addEventListener("click", () => show(first + pageRows));
// After Back, a browser fills in the box again, but only once the page has loaded.
window.addEventListener("pageshow", () => setTimeout(() => show(first)));
byId("controls").hidden = rows.length <= 10;
show(0);
