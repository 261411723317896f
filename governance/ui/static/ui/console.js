// Conveniences for every page. Each page also works without them.
"use strict";

document.documentElement.classList.add("scripted");

function isTyping(event) {
  return event.isComposing || Boolean(event.target.closest?.(
    "textarea, select, [contenteditable], input:not([type=checkbox], [type=radio], [type=submit])"));
}

document.addEventListener("keydown", (event) => {
  const search = document.getElementById("search");
  if (event.key === "/" && search && !isTyping(event) && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    search.select();
  } else if (event.key === "Escape") {
    document.querySelectorAll("details.filters[open]").forEach((panel) => { panel.open = false; });
    if (event.target === search) search.blur();
  }
});

// Keeps empty filters out of the address.
document.addEventListener("formdata", (event) => {
  if (!event.target.matches("[data-drop-empty]")) return;
  for (const [name, value] of [...event.formData]) {
    if (value === "") event.formData.delete(name);
  }
}, true);

// Ticking rows: all at once, or a range with Shift. The action bar counts them.
(() => {
  const boxesOf = (all) => [...all.form.querySelectorAll(`input[name="${all.dataset.checksAll}"]`)];
  let lastTicked = null;

  function recount(all) {
    const boxes = boxesOf(all);
    const ticked = boxes.filter((box) => box.checked).length;
    all.checked = ticked === boxes.length;
    all.indeterminate = ticked > 0 && !all.checked;
    const counter = all.form.querySelector("[data-ticked]");
    if (counter) counter.textContent = `(${ticked})`;
  }

  document.addEventListener("click", ({ target: box, shiftKey }) => {
    const all = box.type === "checkbox" && box.form?.querySelector("[data-checks-all]");
    if (!all) return;
    const boxes = boxesOf(all);
    const ends = [boxes.indexOf(lastTicked), boxes.indexOf(box)];
    let range = [];
    if (box === all) range = boxes;
    else if (shiftKey && !ends.includes(-1)) range = boxes.slice(Math.min(...ends), Math.max(...ends) + 1);
    for (const each of range) each.checked = box.checked;
    lastTicked = box;
    // Whoever ticks a row means the ticked rows, not all that match.
    box.form.querySelector('[name=select_across][value="0"]')?.click();
    recount(all);
  });
  window.addEventListener("pageshow", () => document.querySelectorAll("[data-checks-all]").forEach(recount));
})();

document.addEventListener("click", ({ target }) => {
  if (target.matches(".menu-toggle")) target.ariaExpanded = target.ariaExpanded !== "true";
});

// A browser breaks a line at any hyphen, so a code inside a sentence is kept whole. One too long for a phone is not.
(() => {
  const code = /((?<![\w-])(?=[\w-]{3,28}(?![\w-]))[A-Z][A-Z0-9_]*(?:-[A-Z0-9_]+)+(?![\w-]))/;
  const span = (properties) => Object.assign(document.createElement("span"), properties);
  const walker = document.createTreeWalker(document.querySelector("main") ?? document.body, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts) {
    if (!code.test(text.data) || text.parentElement.closest("option, textarea, script, svg, pre")) continue;
    const parts = text.data.split(code);
    const sentence = span();
    sentence.append(...parts.map((part, index) => index % 2 ? span({ className: "whole", textContent: part }) : part));
    text.replaceWith(sentence);
  }
})();

// On a phone, a table that would scroll sideways is stacked instead. The stylesheet undoes it on a wider screen.
(() => {
  const phone = matchMedia("(max-width: 720px)");

  function stack(table) {
    const headings = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.trim());
    for (const row of table.querySelectorAll(":scope > tbody > tr")) {
      const lead = row.cells[row.cells[0]?.querySelector(":scope > input") ? 1 : 0];
      for (const cell of row.cells) {
        const isBlank = ["", "—"].includes(cell.textContent.trim()) && !cell.querySelector("input, button, svg");
        if (cell === lead) cell.classList.add("is-lead");
        else if (isBlank) cell.classList.add("is-blank");
        else if (headings[cell.cellIndex]) cell.dataset.heading = headings[cell.cellIndex];
      }
    }
    table.classList.add("is-stacked");
  }

  function stackWideTables() {
    for (const table of phone.matches ? document.querySelectorAll(":is(.card, .compact) > table") : []) {
      const isPlain = table.tHead?.rows.length === 1 && !table.querySelector("[colspan], [rowspan]");
      if (isPlain && table.parentElement.scrollWidth > table.parentElement.clientWidth) stack(table);
    }
  }

  phone.addEventListener("change", stackWideTables);
  stackWideTables();
})();
