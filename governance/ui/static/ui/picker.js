// Suggests names under a field that takes a code. Without it, the field still takes a code or a whole name.
"use strict";

(() => {
  const list = Object.assign(document.createElement("ul"), { id: "picker-options", className: "picker", role: "listbox" });
  const element = (tag, className, textContent) => Object.assign(document.createElement(tag), { className, textContent });
  const chosen = () => list.querySelector("[aria-selected=true]");
  let field = null;
  let timer;

  function close() {
    clearTimeout(timer);
    list.remove();
    field?.setAttribute("aria-expanded", "false");
    field?.removeAttribute("aria-activedescendant");
  }

  function optionItem(option, index) {
    const item = Object.assign(element("li", "", option.name), { id: `picker-option-${index}`, role: "option" });
    item.append(" ", element("span", "code", option.detail));
    Object.assign(item.dataset, option);
    return item;
  }

  async function suggest(input) {
    const text = input.value;
    const reply = await fetch(`${input.dataset.picker}?q=${encodeURIComponent(text)}`, { redirect: "manual" });
    const { options } = await reply.json();
    if (input.value !== text || document.activeElement !== input) return;
    close();
    if (!options.length) return;
    list.replaceChildren(...options.map(optionItem));
    list.ariaLabel = input.labels[0]?.textContent ?? input.ariaLabel;
    input.after(list);
    input.setAttribute("aria-expanded", "true");
  }

  function suggestSoon() {
    clearTimeout(timer);
    timer = setTimeout(() => suggest(field).catch(close), 150);
  }

  function pick(item) {
    const { code, name } = item.dataset;
    close();
    field.value = code;
    field.parentElement.querySelector(".picked")?.remove();
    if (name !== code) field.after(element("div", "help picked", name));
  }

  function move(step) {
    const items = [...list.children];
    const from = items.indexOf(chosen());
    const item = items.at((from < 0 && step < 0 ? -1 : from + step) % items.length);
    for (const each of items) each.ariaSelected = each === item;
    field.setAttribute("aria-activedescendant", item.id);
    item.scrollIntoView({ block: "nearest" });
  }

  document.addEventListener("focusin", ({ target }) => {
    close();
    field = target.dataset?.picker ? target : null;
    if (!field) return;
    Object.assign(field, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
    field.setAttribute("aria-controls", list.id);
    if (!field.value) suggestSoon();
  });
  document.addEventListener("focusout", close);
  document.addEventListener("input", ({ target }) => {
    if (target !== field) return;
    field.parentElement.querySelector(".picked")?.remove();
    for (const item of list.children) item.ariaSelected = false;
    suggestSoon();
  });

  // Captured, so that a key that the list takes reaches none of the page's shortcuts.
  document.addEventListener("keydown", (event) => {
    if (event.target !== field || !list.isConnected || event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") move(event.key === "ArrowDown" ? 1 : -1);
    else if (event.key === "Enter" && chosen()) pick(chosen());
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }, true);

  list.addEventListener("mousedown", (event) => event.preventDefault()); // The field keeps the focus.
  list.addEventListener("click", (event) => event.target.closest("li") && pick(event.target.closest("li")));
})();
