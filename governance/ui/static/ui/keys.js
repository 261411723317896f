// Reads one-letter shortcuts, whatever input method is switched on.
"use strict";

// Calls handle(key, event) for each key pressed outside a field. `event` may be over by then.
const onShortcut = (() => {
  const FIELD = "textarea, select, [contenteditable], input:not([type=checkbox], [type=radio], [type=submit])";
  // UniKey and its like swallow a key, and send Backspaces and a rewritten word in a burst this short.
  const REWRITE_MILLISECONDS = 40;
  const TELEX_KEYS = { "\u0301": "s", "\u0300": "f", "\u0309": "r", "\u0303": "x", "\u0323": "j" };
  const CIRCUMFLEX = "\u0302";
  const isPlain = (key) => /^[ -~]$/.test(key);

  function keyAt({ code, shiftKey }) {
    if (/^Key[A-Z]$/.test(code)) return shiftKey ? code[3] : code[3].toLowerCase();
    if (code === "Slash") return shiftKey ? "?" : "/";
    return /^(Digit|Numpad)\d$/.test(code) ? code.at(-1) : "";
  }

  // The key that turned one word into the other: "a" and then "a" give "â"; "á" and then "s" give "as".
  function keyBetween(before, after) {
    if (after.length > before.length && isPlain(after.at(-1))) return after.at(-1);
    const marksBefore = before.normalize("NFD");
    for (const letter of after) {
      const [base, ...marks] = letter.normalize("NFD");
      const added = marks.find((mark) => !marksBefore.includes(mark));
      if (added) return added === CIRCUMFLEX ? base : TELEX_KEYS[added] ?? "";
    }
    return "";
  }

  return (handle) => {
    let word = "";
    let beforeRewrite = null;
    let timer;

    function awaitRewrite(event) {
      clearTimeout(timer);
      timer = setTimeout(() => {
        const key = keyBetween(beforeRewrite, word);
        beforeRewrite = null;
        if (key) handle(key, event);
      }, REWRITE_MILLISECONDS);
    }

    document.addEventListener("keydown", (event) => {
      const { key } = event;
      if (event.ctrlKey || event.metaKey || event.altKey || key === "Shift") return;
      if (event.target.closest?.(FIELD)) {
        word = "";
      } else if (key === "Backspace") {
        beforeRewrite ??= word;
        word = word.slice(0, -1);
        awaitRewrite(event);
      } else if (beforeRewrite !== null && key.length === 1) {
        word += key;
        awaitRewrite(event);
      } else if (["Process", "Unidentified", "Dead"].includes(key) || event.keyCode === 229) {
        // Later, so that a field which the key opens does not also receive it.
        if (keyAt(event)) setTimeout(() => handle(keyAt(event), event));
      } else if (key.length > 1) {
        word = "";
        handle(key, event);
      } else {
        const pressed = isPlain(key) ? key : keyAt(event) || keyBetween(word.slice(-1), key);
        word = (word + key).slice(-40);
        if (pressed) handle(pressed, event);
      }
    });
  };
})();
