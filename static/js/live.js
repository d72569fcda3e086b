// Update a form's results while it is being filled in. Without this script the form still submits.
//
//   data-live         on the form. Its hx-trigger listens for the "refine" event sent here.
//   data-no-update    on an input that must not cause an update.
//   data-unreachable  on the message to show when a request fails.
//   class "stale"     is on the form while its results are out of date.
for (const form of document.querySelectorAll("[data-live]")) {
  const failureMessage = form.querySelector("[data-unreachable]");
  let changedSinceRequest = false;

  form.addEventListener("input", (event) => {
    if (!event.target.matches("[data-no-update]")) form.dispatchEvent(new Event("refine"));
  });

  form.addEventListener("refine", () => {
    // On the chart page, data-live is not on a form but on an element around several forms. That
    // element sends no request, so nothing would reset changedSinceRequest. Leave it false there.
    changedSinceRequest = form.matches("form");
    form.classList.add("stale");
  });

  form.addEventListener("htmx:beforeRequest", (event) => {
    if (event.target === form) changedSinceRequest = false;
    failureMessage.hidden = true;
  });

  // Discard a response if the input has changed since its request. Showing it could also untick a
  // box that the user has just ticked.
  form.addEventListener("htmx:beforeOnLoad", (event) => {
    if (changedSinceRequest && event.target === form) event.preventDefault();
  });

  form.addEventListener("htmx:afterOnLoad", () => {
    form.classList.toggle("stale", changedSinceRequest);
  });

  // Say that the update failed, so that the user does not take the old results for new ones.
  for (const eventName of ["htmx:sendError", "htmx:responseError"]) {
    form.addEventListener(eventName, () => {
      failureMessage.hidden = false;
    });
  }
}
