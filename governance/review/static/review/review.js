// Keyboard review. A key presses a button of the card on screen, whose form names that card's row.
"use strict";

(() => {
  const desk = document.getElementById("desk");
  const help = document.getElementById("help");
  const find = (selector) => desk.querySelector(selector);
  let busy = false;
  let shownAt = 0;
  let lookup = 0;

  function setMode(mode) {
    const form = find("#decision");
    if (!form) return;
    form.dataset.mode = mode;
    find(mode === "change" ? "#topic-text" : mode ? "#reason" : "#candidate")?.focus({ preventScroll: !mode });
  }

  function show(html) {
    desk.innerHTML = html;
    shownAt = performance.now();
    const state = find("#desk-state").dataset;
    history.replaceState(null, "", state.address);
    document.querySelector('[data-count="review"]').textContent = state.waiting;
    document.getElementById("announcer").textContent = state.said;
    document.querySelectorAll("main > .note").forEach((note) => note.remove());
    window.scrollTo(0, 0);
    setMode(find("#decision")?.dataset.mode ?? "");
  }

  function showFailure() {
    find("#failure")?.remove();
    const note = Object.assign(document.createElement("p"), { id: "failure", className: "note is-error", role: "alert" });
    note.textContent = desk.dataset.failed;
    find("#desk-state").after(note);
  }

  async function send(form, button) {
    busy = true;
    desk.setAttribute("aria-busy", "true");
    try {
      const reply = await fetch(form.getAttribute("action"), {
        method: "POST",
        body: new URLSearchParams(new FormData(form, button)),
        headers: { "X-Requested-With": "fetch" },
        redirect: "manual",
        signal: AbortSignal.timeout(60000),
      });
      if (reply.ok) show(await reply.text());
      else if (reply.status >= 500) showFailure();
      else location.reload(); // Signed out, or no longer a reviewer: the page says which.
    } catch {
      showFailure();
    } finally {
      busy = false;
      desk.removeAttribute("aria-busy");
    }
  }

  desk.addEventListener("submit", (event) => {
    const { target: form, submitter: button } = event;
    if (form.method !== "post") return;
    if (busy) return event.preventDefault();
    const lacksReason = button.hasAttribute("data-needs-reason") && !find("#reason").value.trim();
    if (lacksReason || (button.value === "change" && !find("#topic-text").value.trim())) {
      event.preventDefault();
      setMode(button.value);
    } else if (desk.hasAttribute("data-in-place")) {
      event.preventDefault();
      send(form, button);
    }
  });

  desk.addEventListener("click", (event) => {
    if (event.target.closest("[data-help]")) help.showModal();
    // The second click of a double click would land on the next candidate.
    if (event.detail > 1 && event.target.closest("button")) event.preventDefault();
  });

  function choose(button) {
    find(".is-chosen")?.classList.remove("is-chosen");
    button?.classList.add("is-chosen");
  }

  desk.addEventListener("input", async ({ target: field }) => {
    if (field.id === "reason" && field.form.dataset.mode === "reject") {
      choose([...desk.querySelectorAll("[name=quick]")].find((button) => button.dataset.key === field.value.trim()));
    } else if (field.id === "topic-text") {
      const mine = ++lookup;
      choose(null);
      const reply = await fetch(`${field.dataset.source}?q=${encodeURIComponent(field.value)}`, { redirect: "manual" });
      const html = reply.ok ? await reply.text() : "";
      if (mine !== lookup || !field.isConnected) return;
      find("#topic-matches").innerHTML = html;
      choose(find("button.match"));
    }
  });

  function keyInField(event) {
    const { target: field, key } = event;
    const mode = field.form.dataset.mode;
    const options = [...desk.querySelectorAll(field.id === "reason" ? "[name=quick]" : "button.match")];
    const chosen = options.find((button) => button.classList.contains("is-chosen"));
    if ((key === "ArrowDown" || key === "ArrowUp") && (mode === "reject" || mode === "change")) {
      event.preventDefault();
      choose(options.at((options.indexOf(chosen) + (key === "ArrowDown" ? 1 : chosen ? -1 : 0)) % options.length));
    } else if (key === "Enter") {
      event.preventDefault();
      if (event.repeat) return;
      if (!mode || (mode === "change" && field.id === "reason")) return setMode(mode);
      if (chosen && field.value.trim() === chosen.dataset.key) field.value = "";
      (chosen ?? field.form.querySelector(`[name=action][value="${CSS.escape(mode)}"]`))?.click();
    }
  }

  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || help?.open) return;
    const inForm = Boolean(event.target.closest?.("#decision"));
    if (event.key === "Escape" && inForm) return setMode("");
    if (isTyping(event)) return inForm ? keyInField(event) : undefined;
    if (event.target.closest?.("details.filters[open]")) return;
    const button = [...desk.querySelectorAll("[data-key]")].find((each) => each.dataset.key === event.key);
    if (!button) return;
    event.preventDefault();
    // A held key, or one pressed before this card appeared, was meant for another row.
    if (event.repeat || busy || event.timeStamp < shownAt) return;
    if (button.hasAttribute("data-confirm") && document.activeElement !== button) button.focus();
    else button.click();
  });

  // Back may restore a page whose candidate has since been decided.
  window.addEventListener("pageshow", (event) => event.persisted && location.reload());
  if (find("#decision")?.dataset.mode) setMode(find("#decision").dataset.mode);
})();
