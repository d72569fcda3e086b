// The alloy finder and the mold finder. Their live updates are in live.js.

// Choosing a property in the "add" menu adds a row to the form, which needs a full page load.
// So keep that submit event from reaching htmx.
const addMenu = document.getElementById("add");
document.addEventListener(
  "submit",
  (event) => {
    if (addMenu.value) event.stopPropagation();
  },
  { capture: true },
);

// On a narrow screen the filters start closed, unless they hold a new row or an error.
const filters = document.getElementById("filters");
const narrowScreen = matchMedia("(max-width: 900px)");

function openOrCloseFilters() {
  const needsAttention = filters.querySelector("[autofocus], .field-error:not(:empty)") !== null;
  filters.open = !narrowScreen.matches || needsAttention;
}

narrowScreen.addEventListener("change", openOrCloseFilters);
openOrCloseFilters();
