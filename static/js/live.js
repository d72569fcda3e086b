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
  form.addEventListener("refine", () => form.classList.add("stale"));
  form.addEventListener("htmx:beforeRequest", () => (unreachable.hidden = true));
  form.addEventListener("htmx:afterOnLoad", () => form.classList.remove("stale"));
}
