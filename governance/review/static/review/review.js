// Keyboard review. A key presses a button of the card on screen, whose form names that card's row.
"use strict";

(() => {
  const desk = document.getElementById("desk");
  const help = document.getElementById("help");
  const find = (selector) => desk.querySelector(selector);
  const hasWords = (text) => /\p{L}/u.test(text);
  const DOUBLE_CLICK = { milliseconds: 600, pixels: 6 };
  let busy = false;
  let shownAt = 0;
  let lookup = 0;
  let lastClick = null;

  function setMode(mode) {
    const form = find("#decision");
    if (!form) return;
    // A number stands for a quick reason only in the mode that it was typed in.
    if (form.dataset.mode !== mode && find("#reason") && !hasWords(find("#reason").value)) find("#reason").value = "";
    if (form.dataset.mode !== mode) choose(null);
    form.dataset.mode = mode;
    find(mode === "change" ? "#topic-text" : mode ? "#reason" : "#candidate")?.focus({ preventScroll: !mode });
    find(`[data-panel="${CSS.escape(mode)}"]`)?.scrollIntoView({ block: "nearest" });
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

  function showFailure(text) {
    find("#failure")?.remove();
    const note = Object.assign(document.createElement("p"), { id: "failure", className: "note is-error", role: "alert" });
    note.textContent = text || desk.dataset.failed;
    find("#desk-state").after(note);
  }

  // Undo leaves the card like any other button, so a note that was typed there goes with it.
  function fieldsOf(form, button) {
    const fields = new FormData(form, button);
    if (button.value === "undo" && find("#note")?.value.trim() && find("#decision")) {
      const card = new FormData(find("#decision"));
      for (const name of ["id", "revision", "note", "ask"]) fields.set(name, card.get(name));
    }
    return fields;
  }

  async function send(form, button) {
    busy = true;
    desk.setAttribute("aria-busy", "true");
    try {
      const reply = await fetch(form.getAttribute("action"), {
        method: "POST",
        body: new URLSearchParams(fieldsOf(form, button)),
        headers: { "X-Requested-With": "fetch" },
        redirect: "manual",
        signal: AbortSignal.timeout(60000),
      });
      if (reply.ok) show(await reply.text());
      else if (reply.status >= 500) showFailure((await reply.json()).detail);
      else location.reload(); // Signed out, or no longer a reviewer: the page says which, and keeps the text.
    } catch {
      showFailure();
    } finally {
      busy = false;
      desk.removeAttribute("aria-busy");
    }
  }

  // Words that were typed for a rejection are no reason to approve, nor the reverse.
  function lacksReason(button) {
    if (!button.hasAttribute("data-needs-reason")) return false;
    const field = find("#reason");
    const typedFor = field.dataset.typedFor || button.value;
    field.dataset.typedFor = button.value;
    field.form.classList.toggle("lacks-words", Boolean(field.value.trim()) && !hasWords(field.value));
    return !hasWords(field.value) || typedFor !== button.value;
  }

  desk.addEventListener("submit", (event) => {
    const { target: form, submitter: button } = event;
    if (form.method !== "post") return;
    if (busy) return event.preventDefault();
    if (lacksReason(button) || (button.value === "change" && !find("#topic-text").value.trim())) {
      event.preventDefault();
      setMode(button.value);
    } else if (desk.hasAttribute("data-in-place")) {
      event.preventDefault();
      send(form, button);
    }
  });

  desk.addEventListener("click", (event) => {
    if (event.target.closest("[data-help]")) help.showModal();
    const button = event.target.closest("button");
    if (button && event.detail && isSecondClick(event, button)) event.preventDefault();
  });

  // The second click of a double click would land on the next candidate, or on whatever the first brought under
  // the pointer. A browser does not count two taps, or clicks on two elements, as a double click.
  function isSecondClick({ clientX: x, clientY: y, timeStamp: at, detail }, { name, value }) {
    const first = lastClick;
    lastClick = { x, y, at, choice: `${name}=${value}` };
    if (detail > 1) return true;
    return Boolean(first) && first.choice !== lastClick.choice && at - first.at < DOUBLE_CLICK.milliseconds
      && Math.hypot(x - first.x, y - first.y) < DOUBLE_CLICK.pixels;
  }

  const optionsOf = (mode) => [...desk.querySelectorAll(`[data-panel="${CSS.escape(mode)}"] button`)];

  function choose(button) {
    find(".is-chosen")?.classList.remove("is-chosen");
    button?.classList.add("is-chosen");
  }

  desk.addEventListener("input", async ({ target: field }) => {
    if (field.id === "reason") {
      field.dataset.typedFor = field.form.dataset.mode;
      field.form.classList.remove("lacks-words");
      choose(optionsOf(field.form.dataset.mode).find((button) => button.dataset.number === field.value.trim()));
    } else if (field.id === "topic-text") {
      const mine = ++lookup;
      choose(null);
      const reply = await fetch(`${field.dataset.source}?q=${encodeURIComponent(field.value)}`, { redirect: "manual" });
      const html = reply.ok ? await reply.text() : "";
      if (mine !== lookup || !field.isConnected) return;
      find("#topic-matches").innerHTML = html;
      choose(find("button.match[data-suggested]"));
    }
  });

  function keyInField(event) {
    const { target: field, key } = event;
    const mode = field.form.dataset.mode;
    const options = optionsOf(mode);
    const chosen = options.find((button) => button.classList.contains("is-chosen"));
    if ((key === "ArrowDown" || key === "ArrowUp") && options.length) {
      event.preventDefault();
      choose(options.at((options.indexOf(chosen) + (key === "ArrowDown" ? 1 : chosen ? -1 : 0)) % options.length));
    } else if (key === "Enter") {
      event.preventDefault();
      if (event.repeat) return;
      if (!mode || (mode === "change" && field.id === "reason")) return setMode(mode);
      if (chosen && field.value.trim() === chosen.dataset.number) field.value = "";
      (chosen ?? field.form.querySelector(`[name=action][value="${CSS.escape(mode)}"]`))?.click();
    }
  }

  document.addEventListener("keydown", (event) => {
    // While an input method composes, Enter and Escape are its own.
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || event.keyCode === 229) return;
    if (help?.open || !event.target.closest?.("#decision")) return;
    if (event.key === "Escape") setMode("");
    else if (isTyping(event)) keyInField(event);
  });

  onShortcut((key, event) => {
    if (help?.open || event.target.closest?.("details.filters[open]")) return;
    const button = [...desk.querySelectorAll("[data-key]")].find((each) => each.dataset.key === key);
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
