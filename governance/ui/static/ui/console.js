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

document.addEventListener("change", (event) => {
  const name = event.target.dataset.checksAll;
  if (!name) return;
  for (const box of event.target.form.querySelectorAll(`input[name="${name}"]`)) box.checked = event.target.checked;
});
