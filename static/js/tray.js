// Remember ticked datasets from page to page. Without this script a page's own ticks still submit.
const MOST = 12;
const tray = document.getElementById("compare-tray");
const compared = [...document.querySelectorAll("[data-compared]")];
let ticked = new Map();

function load() {
  try {
    ticked = new Map(JSON.parse(localStorage.getItem("compare")));
  } catch {
    // Storage is off, so the ticks last for this page only.
  }
}

function save() {
  try {
    localStorage.setItem("compare", JSON.stringify([...ticked]));
  } catch {
    // As above.
  }
}

function address() {
  return `${tray.action}?${new URLSearchParams([...ticked.keys()].map((s) => ["dataset", s]))}`;
}

function show() {
  for (const tick of document.querySelectorAll(".tick")) {
    tick.checked = ticked.has(tick.value);
    tick.disabled = !tick.checked && ticked.size >= MOST;
  }
  const count = ticked.size < MOST ? `${ticked.size} ticked` : `${MOST} ticked, the most`;
  tray.querySelector("[role=status]").textContent = `${count}: ${[...ticked.values()].join(" · ")}`;
  tray.classList.toggle("filled", ticked.size > 0 && compared.length === 0);
}

document.addEventListener("change", ({ target }) => {
  if (!target.matches(".tick")) return;
  load();
  if (target.checked) ticked.set(target.value, target.dataset.name);
  else ticked.delete(target.value);
  save();
  show();
});
document.addEventListener("click", ({ target }) => {
  if (ticked.delete(target.dataset?.drops)) save();
});
tray.addEventListener("submit", (event) => {
  event.preventDefault();
  location.assign(address());
});
tray.addEventListener("reset", () => {
  ticked.clear();
  save();
  show();
});
for (const event of ["pageshow", "storage"]) {
  addEventListener(event, () => {
    load();
    show();
  });
}
document.addEventListener("htmx:afterSettle", show);
