// Keys for what a card offers beside its own decision: the entity's other candidates, a missing topic, and a note.
"use strict";

(() => {
  const desk = document.getElementById("desk");
  let shownAt = 0;
  let isAmongOthers = false;

  desk.addEventListener("submit", ({ submitter }) => { isAmongOthers = submitter?.name === "other"; });
  new MutationObserver(() => {
    shownAt = performance.now();
    if (isAmongOthers) desk.querySelector(".other.is-next")?.scrollIntoView({ block: "nearest" });
  }).observe(desk, { childList: true });

  // A key decides only a row that is on screen. Otherwise it brings the row into view.
  function decideOther(button) {
    const { top, bottom } = button.getBoundingClientRect();
    if (top >= 0 && bottom <= window.innerHeight) button.click();
    else button.closest(".other").focus();
  }

  function moveAmongOthers(by) {
    const others = [...desk.querySelectorAll(".other")];
    const from = others.findIndex((other) => other.classList.contains("is-next"));
    const next = others[Math.min(Math.max(from + by, 0), others.length - 1)];
    for (const other of others) other.classList.toggle("is-next", other === next);
    next?.focus();
  }

  onShortcut((key, event) => {
    if (document.querySelector("dialog[open]") || event.target.closest?.("details.filters[open]")) return;
    // A held key, or one pressed before this card appeared, was meant for another row.
    if (event.repeat || desk.hasAttribute("aria-busy") || event.timeStamp < shownAt) return;
    const opener = desk.querySelector(`[data-opens="${CSS.escape(key)}"]`);
    if (opener) {
      event.preventDefault();
      opener.parentElement.open = true;
      opener.parentElement.querySelector(".field > :is(input, textarea)").focus();
    } else if (key === "j" || key === "k") {
      moveAmongOthers(key === "j" ? 1 : -1);
    } else {
      const button = desk.querySelector(`.is-next [data-other-key="${CSS.escape(key)}"]`);
      if (button) decideOther(button);
    }
  });

  desk.addEventListener("keydown", (event) => {
    const aside = event.target.closest(".aside");
    if (!aside || !isTyping(event) || event.isComposing || event.keyCode === 229) return;
    if (event.key === "Escape") {
      document.getElementById("candidate").focus();
    } else if (event.key === "Enter" && !event.shiftKey) {
      event.preventDefault();
      if (!event.repeat) aside.querySelector("[data-sends]").click();
    }
  });
})();
