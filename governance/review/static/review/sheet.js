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

  function warn(text) {
    find("#warning")?.remove();
    const note = Object.assign(document.createElement("p"), { id: "warning", className: "note is-error", role: "alert" });
    note.textContent = text;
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

  async function load(address, options = {}) {
    busy = true;
    main.setAttribute("aria-busy", "true");
    try {
      const headers = { "X-Requested-With": "fetch" };
      const reply = await fetch(address, { ...options, headers, signal: AbortSignal.timeout(60000) });
      if (reply.headers.get("Content-Type")?.includes("json")) return warn((await reply.json()).detail);
      const page = new DOMParser().parseFromString(await reply.text(), "text/html");
      if (reply.ok && page.getElementById("announcer")) show(page, reply.url);
      else warn(page.querySelector("main [role=alert]")?.textContent ?? announcer.dataset.failed);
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
      load(form.getAttribute("action"), { method: "POST", body: new URLSearchParams(new FormData(form, button)) });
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

  // An input method hides the letter, and Caps Lock must not turn "mark this" into "mark all".
  function keyOf(event) {
    const [, physical] = event.code.match(/^(?:Key|Digit)(.)$/) ?? [];
    const isHidden = !/^[ -~]$|^Enter$/.test(event.key);
    if (!physical || !(isHidden || event.getModifierState("CapsLock"))) return event.key;
    const letter = isHidden ? physical : event.key;
    return event.shiftKey ? letter.toUpperCase() : letter.toLowerCase();
  }

  function actionOf(event) {
    const key = keyOf(event);
    if (key === "Enter") {
      if (event.target.matches("select")) return () => moveTo(current());
      return event.target.matches("a, summary, button:not(#commit)") ? null : () => find("#commit")?.click();
    }
    const button = [...main.querySelectorAll("[data-key]")].find((each) => each.dataset.key === key);
    return button ? () => button.click() : Object.hasOwn(KEYS, key) && rows().length && KEYS[key];
  }

  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || help.open) return;
    if (event.target.closest("details.filters[open]") || (isTyping(event) && !event.target.closest("#sheet"))) return;
    const action = actionOf(event);
    if (!action) return;
    event.preventDefault();
    // A held key, or one pressed before this sheet appeared, was meant for other rows.
    if (busy || event.timeStamp < shownAt || (event.repeat && action !== KEYS.j && action !== KEYS.k)) return;
    action();
  });

  // Back may restore a sheet that has since been decided.
  window.addEventListener("pageshow", (event) => event.persisted && location.reload());
  start();
})();
