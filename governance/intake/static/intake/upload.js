// Runs a dry run without leaving the page, so that the file stays chosen for the import itself.
"use strict";

const form = document.getElementById("upload");
const working = document.getElementById("working");
let plainly = false;

async function dryRun(button) {
  const reply = await fetch(form.action, { method: "POST", body: new FormData(form, button) });
  const page = new DOMParser().parseFromString(await reply.text(), "text/html");
  const fresh = page.getElementById("result");
  if (!fresh?.children.length) throw new Error("no result");
  const result = document.getElementById("result");
  result.replaceChildren(...fresh.children);
  result.focus();
}

form.addEventListener("submit", async (event) => {
  working.textContent = working.dataset.text;
  if (plainly || event.submitter?.name !== "dry_run") return;
  event.preventDefault();
  try {
    await dryRun(event.submitter);
    working.textContent = "";
  } catch {
    // The whole page can show a field's error, or ask for a new sign-in.
    plainly = true;
    form.requestSubmit(event.submitter);
  }
});

window.addEventListener("pageshow", () => { working.textContent = ""; plainly = false; });
