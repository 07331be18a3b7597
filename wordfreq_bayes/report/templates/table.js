// Sorts, searches and pages a table. Only one page of rows is in the document, except in print.
const WORDS_PRINTED = 1000; // a novel's words would fill 500 sheets

const byId = (id) => document.getElementById(id);
// Accents are ignored, but not the marks that are vowels in other scripts.
const spelt = (text) => text.normalize("NFKC").toLowerCase().replace(/[’ʼ]/g, "'");
const folded = (text) => spelt(text).normalize("NFD").replace(/[\u0300-\u036f]/g, "");
const asKey = (cell, column) => (column ? parseFloat(cell.replaceAll(",", "")) : cell);
const isMissing = (key) => key === null || key === "" || Number.isNaN(key);
const byName = new Intl.Collator(undefined, { numeric: true }).compare;
const grouped = (count) => count.toLocaleString("en");

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// What is missing comes last, whichever way the rest goes.
function inOrder(a, b, sign) {
  if (isMissing(a) || isMissing(b)) return isMissing(a) - isMissing(b);
  return sign * (typeof a === "string" ? byName(a, b) : a - b);
}

// The very word comes first, then the same but for its accents, and then all that contain it.
function matching(rows, typed) {
  if (!typed) return rows;
  const query = folded(typed);
  if (query.includes("*")) {
    const pieces = query.split(/\*+/).map((piece) => piece.replace(/[\\^$.+?()[\]{}|]/g, "\\$&"));
    const pattern = new RegExp(`^${pieces.join(".*")}$`);
    return rows.filter((row) => pattern.test(folded(row.cells[0])));
  }
  const isSame = (row, form) => form(row.cells[0]) === form(typed);
  const found = rows.filter((row) => row.searched.includes(query));
  const same = found.filter((row) => isSame(row, folded));
  const exact = same.filter((row) => isSame(row, spelt));
  return [...new Set([...exact, ...same, ...found])];
}

function makeSortable(table, { cells, extras, pageRows, isOfWords, words, toLines }) {
  const headings = [...table.querySelectorAll("th")];
  const rows = cells.map((own, at) => ({ cells: own, keys: own.map(asKey), ...extras[at] }));
  rows.forEach((row, at) => {
    const texts = row.keys.filter((key) => typeof key === "string");
    row.searched = folded([...texts, row.name ?? ""].join(" "));
    if (row.page) row.href = encodeURI(row.page);
    if (words[at]) row.href = toLines + encodeURIComponent(words[at]);
  });
  const found = () => matching(rows, byId("search").value.trim());
  let first = 0;
  let sorting = null;

  function tableRow({ cells, href, notes }) {
    const line = element("tr");
    cells.forEach((cell, at) => line.append(element("td", { className: headings[at].className }, cell)));
    const name = line.cells[0];
    if (href) name.replaceChildren(element("a", { href }, cells[0]));
    if (notes) {
      const sign = element("summary", { ariaLabel: `Warnings for ${cells[0]}` }, "⚠");
      name.append(" ", element("details", { className: "notes" }, sign, notes));
    }
    return line;
  }

  function fill(shown) {
    const body = element("tbody");
    shown.forEach((row) => body.append(tableRow(row)));
    table.tBodies[0].replaceWith(body);
    const notice = `These are ${grouped(shown.length)} of ${grouped(rows.length)} rows.`;
    byId("left-out").textContent = shown.length < rows.length ? notice : "";
  }

  function show(from) {
    const all = found();
    const last = Math.min(from + pageRows, all.length);
    first = from;
    fill(all.slice(first, last));
    const position = `${grouped(first + 1)}–${grouped(last)} of ${grouped(all.length)}`;
    byId("position").textContent = last ? position : "No match";
    byId("previous").disabled = first === 0;
    byId("next").disabled = last === all.length;
  }

  function showForPrint() {
    fill(found().slice(0, isOfWords ? WORDS_PRINTED : Infinity));
  }

  function sortBy(column, sign) {
    sorting = [column, sign];
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    headings[column].ariaSort = sign > 0 ? "ascending" : "descending";
    rows.sort((a, b) => inOrder(a.keys[column], b.keys[column], sign));
  }

  headings.forEach((heading, column) => {
    heading.addEventListener("click", () => {
      sortBy(column, heading.ariaSort === "ascending" ? -1 : 1);
      show(0);
    });
  });
  // Back from a word's lines leads to the same place in the table.
  table.addEventListener("click", () => history.replaceState({ first, sorting, typed: byId("search").value }, ""));
  byId("search").addEventListener("input", () => show(0));
  byId("previous").addEventListener("click", () => show(first - pageRows));
  byId("next").addEventListener("click", () => show(first + pageRows));
  // After Back, a browser fills in the box again, but only once the page has loaded.
  addEventListener("pageshow", () => setTimeout(() => byId("search").value && show(first < found().length ? first : 0)));
  addEventListener("beforeprint", showForPrint);
  addEventListener("afterprint", () => show(first));
  matchMedia("print").onchange = ({ matches }) => (matches ? showForPrint() : show(first));
  byId("controls").hidden = rows.length <= 10;
  const before = history.state ?? { first: 0, sorting: null, typed: "" };
  if (before.sorting) sortBy(...before.sorting);
  byId("search").value = before.typed;
  show(before.first);
}
