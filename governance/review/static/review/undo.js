// `u` on a page that shows a receipt and has no keys of its own.
"use strict";

onShortcut((key, event) => {
  if (key === "u" && !event.repeat) document.querySelector("#receipt button")?.click();
});
