"use strict";

// Only one page of rows is ever in the document, so a table's length costs little.
const pageLength = 30;
const longestMenu = 100;

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// sortKeys gives each distinct cell of a column a number to sort by.
function sortKeys(column) {
  if (column.values) return column.values;
  const collator = new Intl.Collator("en", { numeric: true });
  const keys = [];
  [...column.texts.keys()]
    .sort((a, b) => collator.compare(column.texts[a], column.texts[b]))
    .forEach((cell, place) => (keys[cell] = place));
  return keys;
}

function browse(root) {
  const columns = JSON.parse(root.querySelector("script").textContent);
  const order = [...columns[0].rows.keys()];
  const chosen = columns.map(() => -1);
  let matches = order;
  let first = 0;

  const controls = add(root, "div", { className: "controls" });
  const search = add(controls, "input", { type: "search", placeholder: "Filter by words", ariaLabel: "Filter by words", oninput: filter });
  const previous = add(controls, "button", { textContent: "Previous", onclick: () => show(first - pageLength) });
  const next = add(controls, "button", { textContent: "Next", onclick: () => show(first + pageLength) });
  const status = add(controls, "span", { role: "status" });
  const table = add(add(root, "div", { className: "scroll" }), "table");
  const head = add(table, "thead");
  const titles = add(head, "tr");
  const menus = add(head, "tr");
  const body = add(table, "tbody");

  columns.forEach((column, c) => {
    const title = add(titles, "th", { className: column.class });
    add(title, "button", { textContent: column.title, onclick: () => sort(column, title) });
    const cell = add(menus, "td");
    if (column.values || column.texts.length < 2 || column.texts.length > longestMenu) return;
    const menu = add(cell, "select", { ariaLabel: column.title });
    ["all", ...column.texts].forEach((text) => add(menu, "option", { textContent: text }));
    menu.onchange = () => {
      chosen[c] = menu.selectedIndex - 1;
      filter();
    };
  });

  function sort(column, title) {
    const sign = title.ariaSort === "ascending" ? -1 : 1;
    for (const other of titles.children) other.ariaSort = null;
    title.ariaSort = sign > 0 ? "ascending" : "descending";
    const keys = sortKeys(column);
    order.sort((a, b) => {
      const x = keys[column.rows[a]], y = keys[column.rows[b]];
      // An undefined number is last in both directions.
      return x === null || y === null ? (x === null) - (y === null) : sign * (x - y);
    });
    filter();
  }

  function filter() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const hits = words.map((word) => columns.map((column) => column.texts.map((text) => text.toLowerCase().includes(word))));
    matches = order.filter((row) =>
      columns.every((column, c) => chosen[c] < 0 || column.rows[row] === chosen[c]) &&
      hits.every((hit) => columns.some((column, c) => hit[c][column.rows[row]])));
    show(0);
  }

  function show(from) {
    first = from;
    const rows = matches.slice(first, first + pageLength);
    body.replaceChildren();
    for (const row of rows) {
      const line = add(body, "tr");
      for (const column of columns) {
        const cell = add(line, "td", { className: column.class, textContent: column.texts[column.rows[row]] });
        if (column.class === "category") cell.dataset.category = cell.textContent;
      }
    }
    previous.disabled = first === 0;
    next.disabled = first + pageLength >= matches.length;
    status.textContent = rows.length ? `Rows ${first + 1}–${first + rows.length} of ${matches.length}` : "No row matches";
  }

  show(0);
}

document.querySelectorAll(".browser").forEach(browse);

function openSection(hash) {
  const fold = document.getElementById(hash.slice(1))?.querySelector("details");
  if (fold) fold.open = true;
}

document.querySelectorAll("nav a").forEach((link) => (link.onclick = () => openSection(link.hash)));
addEventListener("hashchange", () => openSection(location.hash));
openSection(location.hash);

addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll("details:not([open])");
  closed.forEach((fold) => (fold.open = true));
  addEventListener("afterprint", () => closed.forEach((fold) => (fold.open = false)), { once: true });
});
