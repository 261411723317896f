// Shows the preview as soon as a file or a column is chosen, and keeps the keyboard's place across it.
"use strict";

const form = document.getElementById("upload");
const working = document.getElementById("working");
const FOCUS = "upload-focus";
// Arrow keys change a closed menu at each press, so the preview waits for a pause.
const PAUSE_MS = 700;
let timer;

document.addEventListener("change", (event) => {
  if (event.target.form !== form || !event.target.matches("[type=file], .column-menus select")) return;
  clearTimeout(timer);
  timer = setTimeout(() => {
    if (!form.checkValidity()) return;
    sessionStorage.setItem(FOCUS, document.activeElement.id);
    form.requestSubmit(document.getElementById("preview"));
  }, event.target.type === "file" ? 0 : PAUSE_MS);
});

form.addEventListener("submit", () => {
  clearTimeout(timer);
  working.textContent = working.dataset.text;
});

window.addEventListener("pageshow", () => {
  working.textContent = "";
  document.getElementById(sessionStorage.getItem(FOCUS))?.focus();
  sessionStorage.removeItem(FOCUS);
});
