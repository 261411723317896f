// Suggests topics while one types. Without it, the field still takes a code or a whole name.
"use strict";

for (const input of document.querySelectorAll("input[data-topics]")) {
  const list = document.createElement("datalist");
  list.id = `${input.id}-topics`;
  input.after(list);
  input.setAttribute("list", list.id);
  let timer;

  async function suggest(text) {
    const reply = await fetch(`${input.dataset.topics}&q=${encodeURIComponent(text)}`);
    const { topics } = await reply.json();
    if (input.value !== text) return;
    // A browser hides an option that lacks the typed letters, which would undo accent-blind matching.
    const shown = (label) => (label.toLowerCase().includes(text.toLowerCase()) ? label : `${label} (${text})`);
    list.replaceChildren(...topics.map((topic) => new Option(shown(topic.label), topic.code)));
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => suggest(input.value).catch(() => list.replaceChildren()), 150);
  });
}
