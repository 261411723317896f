// Fills in the form that a session's end kept from being sent. It sends nothing.
"use strict";

(() => {
  const { path, fields } = JSON.parse(document.getElementById("unsent-form").textContent);
  const sent = (name) => fields.filter(([each]) => each === name).map(([, value]) => value);
  const controlsOf = (form) => [...form.querySelectorAll("input[name], textarea[name], select[name]")];

  // Hidden fields name the row and the version that a form is about. Text typed for another must not land in this one.
  function isTheSame(form) {
    const action = new URL(form.getAttribute("action") ?? "", location.href);
    const hidden = controlsOf(form).filter(({ type, name }) => type === "hidden" && name !== "csrfmiddlewaretoken");
    return form.getAttribute("method")?.toLowerCase() === "post" && decodeURIComponent(action.pathname) === path
      && hidden.every(({ name, value }) => sent(name).includes(value))
      && controlsOf(form).some(({ type, name }) => type !== "hidden" && sent(name).length);
  }

  const form = [...document.forms].find(isTheSame);
  if (!form) return;
  for (const control of controlsOf(form)) {
    const values = sent(control.name);
    if (control.type === "checkbox" || control.type === "radio") control.checked = values.includes(control.value);
    else if (!values.length || ["hidden", "file"].includes(control.type)) continue;
    else if (control.options) for (const option of control.options) option.selected = values.includes(option.value);
    else control.value = values[0];
  }
  form.closest("details")?.setAttribute("open", "");
  document.getElementById("unsent-fields")?.remove();
})();
