// Refresh the results while the form is filled in. Without this script the form still submits.
const form = document.getElementById("finder");
const add = document.getElementById("add");
const unreachable = document.getElementById("unreachable");

form.addEventListener("input", (event) => {
  if (event.target !== add) form.dispatchEvent(new Event("refine"));
});

// A new requirement changes the form itself, so it takes an ordinary page load.
document.addEventListener("submit", (event) => add.value && event.stopPropagation(), true);

// Old results must not pass for the answer to a new search.
for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  form.addEventListener(failure, () => (unreachable.hidden = false));
}
form.addEventListener("htmx:beforeRequest", () => (unreachable.hidden = true));

// On a phone the filters start folded, unless they are what the visitor needs next.
const filters = document.getElementById("filters");
const narrow = matchMedia("(max-width: 900px)");
const fold = () => {
  filters.open = !narrow.matches || !!filters.querySelector("[autofocus], .field-error:not(:empty)");
};
narrow.addEventListener("change", fold);
fold();
