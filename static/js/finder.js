const add = document.getElementById("add");

// A new requirement changes the form itself, so it takes an ordinary page load.
document.addEventListener("submit", (event) => add.value && event.stopPropagation(), true);

// On a phone the filters start folded, unless they are what the visitor needs next.
const filters = document.getElementById("filters");
const narrow = matchMedia("(max-width: 900px)");
const fold = () => {
  filters.open = !narrow.matches || !!filters.querySelector("[autofocus], .field-error:not(:empty)");
};
narrow.addEventListener("change", fold);
fold();
