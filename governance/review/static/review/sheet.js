// Marks a sheet by keyboard, and swaps the next sheet in without leaving the page. The form holds all the state.
"use strict";

(() => {
  const main = document.querySelector("main");
  const announcer = document.getElementById("announcer");
  const help = document.getElementById("help");
  const find = (selector) => main.querySelector(selector);
  const rows = () => [...main.querySelectorAll(".sheet-row")];
  const current = () => find(".sheet-row.is-current");
  const markOf = (row) => row.querySelector(".marks :checked")?.value ?? "";
  const radio = (row, mark) => row.querySelector(`.marks [value="${mark}"]`);
  let busy = false;
  let shownAt = 0;

  function say(text) {
    announcer.textContent = text;
  }

  function warn(text, linkText) {
    find("#warning")?.remove();
    const note = Object.assign(document.createElement("p"), { id: "warning", className: "note is-error", role: "alert" });
    note.textContent = text;
    const link = { href: announcer.dataset.home, target: "_blank", textContent: linkText };
    if (linkText) note.append(" ", Object.assign(document.createElement("a"), link));
    (find(".sheet-bar") ?? main).prepend(note);
  }

  // Past the last row is the Decide button, so one key too many marks nothing.
  function moveTo(row, scroll = true) {
    (row ?? find("#commit") ?? find("#skip"))?.focus({ preventScroll: true });
    setCurrent(row);
    if (scroll) row?.scrollIntoView({ block: "nearest" });
  }

  function setCurrent(row) {
    current()?.classList.remove("is-current");
    row?.classList.add("is-current");
  }

  function step(by) {
    const all = rows();
    const from = current() ? all.indexOf(current()) : all.length;
    moveTo(all[Math.max(0, from + by)]);
  }

  function recount() {
    const marks = rows().map((row) => (row.dataset.mark = markOf(row)));
    const count = (mark) => marks.filter((each) => each === mark).length;
    const figures = { yes: count("approve"), no: count("reject"), unmarked: count(""), marked: marks.length - count("") || "" };
    for (const [name, figure] of Object.entries(figures)) find(`.sheet-bar [data-${name}]`)?.replaceChildren(figure);
    find("#warning")?.remove();
  }

  function setMarks(chosen, mark) {
    const possible = chosen.filter((row) => !radio(row, mark).matches(":disabled"));
    for (const row of possible) radio(row, mark).checked = true;
    recount();
    if (possible.length) say(`${radio(possible[0], mark).ariaLabel}. ${find("#tally").textContent}`);
    return possible.length > 0;
  }

  // It moves on even from a row that cannot take the mark, so that the next keys land on the rows they were meant for.
  function markAndMoveOn(mark, reason) {
    const row = current();
    if (!row) return;
    if (!setMarks([row], mark)) warn(row.querySelector(".blocked")?.textContent ?? find(".sheet-note").textContent);
    else if (reason !== undefined) row.querySelector(".why").selectedIndex = reason;
    step(1);
  }

  function start() {
    shownAt = performance.now();
    say(`${find("#said")?.textContent ?? ""} ${find("h1").textContent}`);
    if (!rows().length) return;
    recount();
    const changed = find(".sheet-row.has-changed");
    moveTo(changed ?? rows()[0], Boolean(changed));
  }

  function show(page, address) {
    main.replaceChildren(...page.querySelector("main").childNodes);
    document.title = page.title;
    history.replaceState(null, "", address);
    for (const count of page.querySelectorAll("[data-count]")) {
      document.querySelector(`[data-count="${count.dataset.count}"]`)?.replaceChildren(count.textContent);
    }
    window.scrollTo(0, 0);
    start();
  }

  const parse = async (reply) => new DOMParser().parseFromString(await reply.text(), "text/html");

  // After a sign-in in another tab, the forms need that session's token. The marks stay on screen meanwhile.
  async function renewSession() {
    const page = await parse(await fetch(announcer.dataset.home));
    const isSamePerson = page.getElementById("announcer")?.dataset.person === announcer.dataset.person;
    const token = isSamePerson && page.querySelector("[name=csrfmiddlewaretoken]").value;
    if (token) document.querySelectorAll("[name=csrfmiddlewaretoken]").forEach((field) => { field.value = token; });
    return Boolean(token);
  }

  function ask(address, bodyOf) {
    const post = bodyOf && { method: "POST", body: bodyOf() };
    return fetch(address, { ...post, headers: { "X-Requested-With": "fetch" }, signal: AbortSignal.timeout(60000) });
  }

  async function load(address, bodyOf) {
    busy = true;
    main.setAttribute("aria-busy", "true");
    try {
      for (let attempt = 0; attempt < 2; attempt++) {
        const reply = await ask(address, bodyOf);
        if (reply.status >= 500) return warn((await reply.json()).detail ?? announcer.dataset.failed);
        const page = await parse(reply);
        // A post with an outdated token leads back to the sheet, under a notice that it was not taken.
        const isTaken = reply.ok && page.getElementById("announcer") && !page.getElementById("unsent");
        if (isTaken) return show(page, reply.url);
        if (!await renewSession()) return warn(announcer.dataset.signedOut, announcer.dataset.signIn);
      }
      warn(announcer.dataset.refused);
    } catch {
      warn(announcer.dataset.failed);
    } finally {
      busy = false;
      main.removeAttribute("aria-busy");
    }
  }

  main.addEventListener("submit", (event) => {
    const { target: form, submitter: button } = event;
    if (form.method !== "post") return;
    event.preventDefault();
    if (busy) return;
    if (button?.dataset.rest) {
      setMarks(rows().filter((row) => !markOf(row)), button.dataset.rest);
      if (document.activeElement === button) moveTo(null);
    } else if (form.id === "sheet" && !rows().some(markOf)) {
      warn(announcer.dataset.unmarked);
    } else if (form.id !== "sheet" && rows().some(markOf)) {
      warn(announcer.dataset.marked);
    } else {
      load(form.getAttribute("action"), () => new URLSearchParams(new FormData(form, button)));
    }
  });

  main.addEventListener("click", (event) => {
    const { target } = event;
    const row = target.closest(".sheet-row");
    // The second click of a double click would land on the next sheet, or clear the mark that the first one made.
    if (busy || (event.detail > 1 && target.closest("button, #skip, .marks"))) return event.preventDefault();
    if (row) setCurrent(row);
    if (target.matches(".marks input")) setMarks([row], row.dataset.mark === target.value ? "" : target.value);
    if (target.closest("[data-help]")) help.showModal();
    if (target.closest("#skip")) {
      event.preventDefault();
      if (rows().some(markOf)) warn(announcer.dataset.marked);
      else load(find("#skip").href);
    }
  });

  main.addEventListener("focusin", ({ target }) => target.closest(".sheet-row") && setCurrent(target.closest(".sheet-row")));

  function toggleText() {
    const text = current()?.querySelector("details");
    if (!text) return;
    text.open = !text.open;
    current().scrollIntoView({ block: "nearest" });
  }

  const KEYS = {
    j: () => step(1),
    k: () => step(-1),
    a: () => markAndMoveOn("approve"),
    r: () => markAndMoveOn("reject"),
    1: () => markAndMoveOn("reject", 0),
    2: () => markAndMoveOn("reject", 1),
    3: () => markAndMoveOn("reject", 2),
    4: () => markAndMoveOn("reject", 3),
    x: () => current() && setMarks([current()], ""),
    X: () => setMarks(rows(), ""),
    o: toggleText,
  };

  function actionOf(key, target) {
    if (key === "Enter") return target.matches("a, summary, button:not(#commit)") ? null : () => find("#commit")?.click();
    const button = [...main.querySelectorAll("[data-key]")].find((each) => each.dataset.key === key);
    return button ? () => button.click() : Object.hasOwn(KEYS, key) && rows().length && KEYS[key];
  }

  onShortcut((pressed, event) => {
    if (help.open || event.target.closest("details.filters[open]")) return;
    // Caps Lock must not turn "mark this" into "mark all".
    const isLocked = pressed.length === 1 && event.getModifierState("CapsLock");
    const key = !isLocked ? pressed : event.shiftKey ? pressed.toUpperCase() : pressed.toLowerCase();
    const action = actionOf(key, event.target);
    if (!action) return;
    event.preventDefault();
    // A held key, or one pressed before this sheet appeared, was meant for other rows.
    if (busy || event.timeStamp < shownAt || (event.repeat && key !== "j" && key !== "k")) return;
    action();
  });

  // A list of reasons takes letters as a search, so the keys go back to the rows once one is chosen.
  let isPointing = false;
  main.addEventListener("pointerdown", () => { isPointing = true; });
  main.addEventListener("change", ({ target }) => isPointing && target.matches("#sheet select") && moveTo(current(), false));
  main.addEventListener("keydown", (event) => {
    isPointing = false;
    if (!event.target.matches("#sheet select") || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    moveTo(current());
  });

  // Back may restore a sheet that has since been decided.
  window.addEventListener("pageshow", (event) => event.persisted && location.reload());
  start();
})();
