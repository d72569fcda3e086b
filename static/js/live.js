// Refresh a form's answer while it is filled in. Without this script the form still submits.
for (const form of document.querySelectorAll("[data-live]")) {
  form.addEventListener("input", (event) => {
    if (!event.target.matches("[data-waits]")) form.dispatchEvent(new Event("refine"));
  });

  // An old answer must not pass for the answer to a new question.
  const unreachable = form.querySelector("[data-unreachable]");
  for (const failure of ["htmx:sendError", "htmx:responseError"]) {
    form.addEventListener(failure, () => (unreachable.hidden = false));
  }
  let hasChanged = false; // Since the question was last sent.
  form.addEventListener("refine", () => {
    hasChanged = form.matches("form"); // The chart is a box of forms, each sent on its own.
    form.classList.add("stale");
  });
  form.addEventListener("htmx:beforeRequest", (event) => {
    if (event.target === form) hasChanged = false;
    unreachable.hidden = true;
  });
  // A late answer would also put back a box that has been ticked meanwhile.
  form.addEventListener("htmx:beforeOnLoad", (event) => {
    if (hasChanged && event.target === form) event.preventDefault();
  });
  form.addEventListener("htmx:afterOnLoad", () => form.classList.toggle("stale", hasChanged));
}
